cmake_minimum_required(VERSION 3.25)
project(ptxsim LANGUAGES CXX CUDA)

find_package(CUDAToolkit 13 REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)

add_library(ptxsim SHARED
  src/access.cpp
  src/collective.cpp
  src/convert.cpp
  src/fatbin.cpp
  src/floating.cpp
  src/grid.cpp
  src/integer.cpp
  src/link.cpp
  src/memory.cpp
  src/module.cpp
  src/report.cpp
  src/runtime_device.cpp
  src/runtime_kernels.cpp
  src/runtime_memory.cpp
  src/runtime_streams.cpp
  src/streams.cpp)
target_compile_features(ptxsim PRIVATE cxx_std_20)
# Simulated arithmetic must round exactly as its PTX instruction says.
target_compile_options(ptxsim PRIVATE -O3 -fno-math-errno -ffp-contract=off -frounding-math
  -Wall -Wextra -Wpedantic -Wshadow)
# The simulator's loops over lanes vectorise.
set(PTXSIM_PROCESSOR native CACHE STRING "The processor that the simulator is built for, as -march names it")
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=${PTXSIM_PROCESSOR} PTXSIM_HAS_PROCESSOR)
if(PTXSIM_HAS_PROCESSOR)
  target_compile_options(ptxsim PRIVATE -march=${PTXSIM_PROCESSOR})
endif()
# Preloading needs the runtime's functions exported, whatever a parent project's default.
set_target_properties(ptxsim PROPERTIES CXX_VISIBILITY_PRESET default)
target_include_directories(ptxsim SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_link_libraries(ptxsim PRIVATE ${ZSTD_LIBRARY})

if(PROJECT_IS_TOP_LEVEL)
  enable_testing()
endif()
add_subdirectory(test)
