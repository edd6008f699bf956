# The Python package. Under pip it carries the library and the command; otherwise it is laid out in
# the build folder, for the tests.

find_package(Python 3.11 COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
gputsp_require(Python_FOUND "Python 3.11 or newer with its headers" python3-dev)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "GPUTSP_PYTHON needs nanobind: ${Python_EXECUTABLE} -m pip install nanobind")
endif()

set(sources core/convert.cpp core/module.cpp core/problems.cpp core/results.cpp core/task.cpp)
if(GPUTSP_CUDA)
  # nanobind's flags are not for nvcc.
  add_library(gputsp_gather OBJECT core/gather.cu ../kernels/cuda/device.cpp)
  gputsp_configure(gputsp_gather)
  target_link_libraries(gputsp_gather PUBLIC ${gputsp_cudart})
  list(APPEND sources core/device.cpp)
else()
  list(APPEND sources core/no_device.cpp)
endif()
nanobind_add_module(_core STABLE_ABI NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
gputsp_configure(_core)
target_link_libraries(_core PRIVATE gputsp_io gputsp::gputsp $<TARGET_NAME_IF_EXISTS:gputsp_gather>)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY gputsp
  INSTALL_RPATH $ORIGIN/lib INSTALL_RPATH_USE_LINK_PATH ON)

if(SKBUILD)
  # A wheel has no links, and another copy of the library may be in the process.
  set_property(TARGET gputsp PROPERTY VERSION)
  set_property(TARGET gputsp PROPERTY SOVERSION)
  set_target_properties(gputsp PROPERTIES OUTPUT_NAME gputsp-python)
  set_target_properties(gputsp_command PROPERTIES INSTALL_RPATH $ORIGIN/../lib)
  install(TARGETS _core DESTINATION gputsp)
  install(TARGETS gputsp DESTINATION gputsp/lib)
  install(TARGETS gputsp_command DESTINATION gputsp/bin)
  install(PROGRAMS command.py DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME gputsp)
  if(gputsp_clp_name)
    install(PROGRAMS ${gputsp_clp_file} DESTINATION gputsp/lib RENAME ${gputsp_clp_name})
  endif()
else()
  file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} gputsp/*.py* gputsp/py.typed)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/gputsp)
  foreach(file IN LISTS files)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${CMAKE_CURRENT_BINARY_DIR}/${file} SYMBOLIC)
  endforeach()
endif()
