# libgputsp. Tests link gputsp_internal, which has the same objects and hides nothing.

find_package(TBB QUIET)
gputsp_require(TBB_FOUND oneTBB libtbb-dev)
find_package(hwy QUIET)
gputsp_require(hwy_FOUND Highway libhwy-dev)
find_package(Eigen3 3.4 QUIET NO_MODULE)
gputsp_require(Eigen3_FOUND "Eigen 3.4" libeigen3-dev)
find_path(SPECTRA_INCLUDE_DIR Spectra/SymEigsSolver.h)
gputsp_require(SPECTRA_INCLUDE_DIR Spectra libspectra-dev)
find_package(PkgConfig QUIET)
gputsp_require(PKG_CONFIG_FOUND pkg-config pkg-config)
pkg_check_modules(GPUTSP_CLP QUIET clp)
gputsp_require(GPUTSP_CLP_FOUND Clp coinor-libclp-dev)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} src/*.cpp kernels/*.cpp)
list(FILTER sources EXCLUDE REGEX "^(src/io|kernels/cuda)/")
add_library(gputsp_objects OBJECT ${sources})
gputsp_configure(gputsp_objects)
target_compile_definitions(gputsp_objects PRIVATE GPUTSP_VERSION="${PROJECT_VERSION}")
target_include_directories(gputsp_objects SYSTEM PRIVATE ${SPECTRA_INCLUDE_DIR} ${GPUTSP_CLP_INCLUDE_DIRS})
target_link_libraries(gputsp_objects PRIVATE TBB::tbb hwy::hwy Eigen3::Eigen)

set(gputsp_dependencies TBB::tbb hwy::hwy ${CMAKE_DL_LIBS})
# A shared Clp is loaded when the exact solver needs it, by the name that holds its major version.
file(REAL_PATH "${pkgcfg_lib_GPUTSP_CLP_Clp}" gputsp_clp_file)
if(gputsp_clp_file MATCHES "^(.*)/(.*\\.so\\.[0-9]+)[.0-9]*$")
  set(gputsp_clp_name ${CMAKE_MATCH_2})
  set(clp_folder ${CMAKE_MATCH_1})
  if(SKBUILD)  # The package has a copy beside the library.
    set(clp_folder $ORIGIN)
  endif()
  set_source_files_properties(src/exact/linear_program.cpp PROPERTIES
    COMPILE_DEFINITIONS GPUTSP_CLP_FILE="${clp_folder}/${gputsp_clp_name}")
else()
  list(APPEND gputsp_dependencies ${GPUTSP_CLP_LINK_LIBRARIES})
endif()
if(GPUTSP_CUDA)
  file(GLOB cuda_sources CONFIGURE_DEPENDS kernels/cuda/*.cu)
  add_library(gputsp_cuda_objects OBJECT ${cuda_sources} kernels/cuda/device.cpp kernels/cuda/device_memory.cpp)
  target_link_libraries(gputsp_cuda_objects PRIVATE ${gputsp_cudart})
  list(APPEND gputsp_dependencies ${gputsp_cudart})
else()
  add_library(gputsp_cuda_objects OBJECT kernels/cuda/absent.cpp)
endif()
gputsp_configure(gputsp_cuda_objects)
set(objects $<TARGET_OBJECTS:gputsp_objects> $<TARGET_OBJECTS:gputsp_cuda_objects>)

add_library(gputsp_internal INTERFACE)
target_link_libraries(gputsp_internal INTERFACE ${objects} ${gputsp_dependencies})
add_dependencies(gputsp_internal gputsp_objects gputsp_cuda_objects)

add_library(gputsp ${objects})
add_library(gputsp::gputsp ALIAS gputsp)
target_compile_features(gputsp PUBLIC cxx_std_20)
target_include_directories(gputsp PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gputsp PRIVATE ${gputsp_dependencies})
set_target_properties(gputsp PROPERTIES LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} INSTALL_RPATH_USE_LINK_PATH ON)
if(BUILD_SHARED_LIBS)
  # Hidden visibility does not cover the standard library's templates.
  target_link_options(gputsp PRIVATE LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
endif()
