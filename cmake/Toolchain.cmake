# The languages, and the flags that all of the project's own targets share.

if(GPUTSP_CUDA)
  if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
    # Machine code for each family from Turing on that this nvcc knows, and PTX for the oldest and
    # the newest.
    if(nvcc_version VERSION_GREATER_EQUAL 13.0)
      set(newest 90-real 100-real 110-real 120)
    elseif(nvcc_version VERSION_GREATER_EQUAL 12.8)
      set(newest 90-real 100-real 120)
    else()
      set(newest 90)
    endif()
    set(others 80-real ${newest})
    if(GPUTSP_LOCAL_GPUS)
      execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
        OUTPUT_VARIABLE gpus ERROR_QUIET)
      execute_process(COMMAND ${CMAKE_CUDA_COMPILER} --list-gpu-code OUTPUT_VARIABLE codes)
      string(REPLACE . "" gpus "${gpus}")
      string(REGEX MATCHALL "[0-9]+" gpus "${gpus}")
      set(others "")
      foreach(gpu IN LISTS gpus)
        if(gpu GREATER 75 AND codes MATCHES "sm_${gpu}\n" AND NOT ${gpu}-real IN_LIST others)
          list(APPEND others ${gpu}-real)
        endif()
      endforeach()
    endif()
    set(CMAKE_CUDA_ARCHITECTURES 75 ${others} CACHE STRING "CUDA architectures")
  endif()
  enable_language(CUDA)
  if(CMAKE_VERSION VERSION_LESS 3.25.2)  # It does not know that nvcc has C++20.
    set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
    set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
    list(APPEND CMAKE_CUDA_COMPILE_FEATURES cuda_std_20)
  endif()
  find_package(CUDAToolkit 12 REQUIRED)
  if(NOT CMAKE_CUDA_RUNTIME_LIBRARY)
    set(CMAKE_CUDA_RUNTIME_LIBRARY Shared)
  endif()
  string(TOLOWER ${CMAKE_CUDA_RUNTIME_LIBRARY} runtime)
  set(gputsp_cudart CUDA::cudart)
  if(runtime STREQUAL static)
    set(gputsp_cudart CUDA::cudart_static)
  endif()
endif()

# Ends the configuration unless `found` names a true variable.
function(gputsp_require found what package)
  if(NOT ${found})
    message(FATAL_ERROR "gputsp needs ${what}, which was not found. On Debian and Ubuntu it is the package "
      "${package}, and scripts/install-packages installs all that the build needs.")
  endif()
endfunction()

function(gputsp_configure target)
  set_target_properties(${target} PROPERTIES
    CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF CUDA_STANDARD 20
    CXX_VISIBILITY_PRESET hidden CUDA_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/kernels)
  if(GPUTSP_UNITY)
    # A folder's files share their headers, so compiling them as one halves the build's time.
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    # Highway's files include themselves, and Eigen is slow enough to be kept apart. A benchmark
    # replaces the threads' file.
    list(FILTER sources EXCLUDE REGEX "kernels/(cpu|cuda|eax)/|base/parallel|cluster/factor|support/")
    foreach(source IN LISTS sources)
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(GET folder FILENAME group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP "in_${group}")
    endforeach()
  endif()
  # No fused multiply-add, so that every processor and the device round alike.
  set(cxx_flags -ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    list(APPEND cxx_flags -Wno-restrict)  # GCC bug 105329: false alarms in std::string.
  endif()
  set(cuda_flags --fmad=false --extended-lambda --expt-relaxed-constexpr -lineinfo --threads=0
    -include ${PROJECT_SOURCE_DIR}/kernels/cuda/cccl.cuh
    -Xcompiler=-ffp-contract=off,-Wall,-Wextra)
  target_compile_options(${target} PRIVATE
    "$<$<COMPILE_LANGUAGE:CXX>:${cxx_flags}>" "$<$<COMPILE_LANGUAGE:CUDA>:${cuda_flags}>")
endfunction()

# For a library that is installed.
function(gputsp_make_public target)
  set_target_properties(${target} PROPERTIES LINKER_LANGUAGE CXX VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR} INSTALL_RPATH_USE_LINK_PATH ON)
  if(BUILD_SHARED_LIBS)
    # Hidden visibility does not cover the standard library's templates.
    target_link_options(${target} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  endif()
endfunction()
