find_package(CLI11 2.1 QUIET)
gputsp_require(CLI11_FOUND "CLI11 2.1" libcli11-dev)

file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(gputsp_app_common STATIC ${common_sources})
gputsp_configure(gputsp_app_common)
target_include_directories(gputsp_app_common PUBLIC .)
target_link_libraries(gputsp_app_common PUBLIC gputsp_io PRIVATE CLI11::CLI11 TBB::tbb)

function(gputsp_add_app target name)
  file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
  add_executable(${target} ${sources})
  gputsp_configure(${target})
  target_link_libraries(${target} PRIVATE gputsp_app_common gputsp::gputsp)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} INSTALL_RPATH_USE_LINK_PATH ON)
  if(BUILD_SHARED_LIBS)  # The loader would search this folder for every library.
    set_target_properties(${target} PROPERTIES INSTALL_RPATH $ORIGIN/../${CMAKE_INSTALL_LIBDIR})
  endif()
endfunction()

gputsp_add_app(gputsp_command gputsp)
gputsp_add_app(gputsp_bench gputsp-bench)
