find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS support/*.cpp kernels/*.cpp src/*.cpp)
list(FILTER sources EXCLUDE REGEX "device_test|other_device")
add_executable(gputsp-tests ${sources})
gputsp_configure(gputsp-tests)
# GoogleTest's headers take longer than most tests, so these are compiled in a few large groups.
foreach(source IN LISTS sources)
  if(source MATCHES "tests/(kernels|src/api|src)/")
    string(MAKE_C_IDENTIFIER ${CMAKE_MATCH_1} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "tests_of_${group}")
  endif()
endforeach()
target_include_directories(gputsp-tests PRIVATE .)
target_link_libraries(gputsp-tests PRIVATE gputsp_internal gputsp_io GTest::gmock GTest::gtest_main)
set_source_files_properties(support/instances.cpp PROPERTIES
  COMPILE_DEFINITIONS GPUTSP_TEST_CUDA=$<BOOL:${GPUTSP_CUDA}>)
target_compile_definitions(gputsp-tests PRIVATE GPUTSP_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus")
# The references are plain loops, and optimising the tests would take longer than running them.
target_compile_options(gputsp-tests PRIVATE -O1)

gtest_discover_tests(gputsp-tests TEST_FILTER -*/cuda NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST
  PROPERTIES LABELS unit)

function(gputsp_add_script_test name script)
  add_test(NAME ${name} COMMAND ${ARGN} ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES LABELS script SKIP_RETURN_CODE 77
    ENVIRONMENT "GPUTSP_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/support")
endfunction()
gputsp_add_script_test(Command apps/test_command.py)
gputsp_add_script_test(Outputs apps/test_outputs.py)
gputsp_add_script_test(BatchFiles apps/test_batch_files.py)
gputsp_add_script_test(Costs apps/test_costs.py)
gputsp_add_script_test(Drills apps/test_drills.py)
gputsp_add_script_test(Fleets apps/test_fleets.py)
gputsp_add_script_test(RichFleets apps/test_rich_fleets.py)
gputsp_add_script_test(Readings apps/test_readings.py)
gputsp_add_script_test(Strokes apps/test_strokes.py)
gputsp_add_script_test(Structure project/test_structure.py)
gputsp_add_script_test(RunScript project/test_run_script.py)
gputsp_add_script_test(Manual project/test_manual.py)
gputsp_add_script_test(Bench apps/test_bench.py)
gputsp_add_script_test(PublicData apps/test_public_data.py)
gputsp_add_script_test(Checkpoints apps/test_checkpoints.py)

if(GPUTSP_MPI)
  add_executable(gputsp-mpi-tests distributed/ranks_test.cpp support/instances.cpp)
  gputsp_configure(gputsp-mpi-tests)
  target_include_directories(gputsp-mpi-tests PRIVATE .)
  target_compile_options(gputsp-mpi-tests PRIVATE -O1)
  target_link_libraries(gputsp-mpi-tests PRIVATE gputsp_mpi_objects gputsp::gputsp GTest::gmock)
  add_library(single_thread_mpi MODULE distributed/single_thread_mpi.cpp)
  gputsp_configure(single_thread_mpi)
  target_link_libraries(single_thread_mpi PRIVATE gputsp::mpi)
  gputsp_add_script_test(Ranks apps/test_ranks.py)
  gputsp_add_script_test(Ranks.Library distributed/test_library.py)
endif()

if(GPUTSP_PYTHON)
  function(gputsp_add_python_test name)
    add_test(NAME ${name} COMMAND ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES LABELS python
      ENVIRONMENT "GPUTSP_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
  endfunction()
  gputsp_add_python_test(Python ${Python_EXECUTABLE} -B -m pytest -q)
  gputsp_add_python_test(Python.Style ${Python_EXECUTABLE} -m ruff check --no-cache)
  gputsp_add_python_test(Python.Types ${Python_EXECUTABLE} -m mypy)
endif()

# The simulator stands in for the runtime of CUDA 13.
if(GPUTSP_CUDA AND CUDAToolkit_VERSION_MAJOR GREATER_EQUAL 13)
  add_subdirectory(ptxsim)
  set(on_device ${CMAKE_CURRENT_SOURCE_DIR}/support/on_device.sh $<TARGET_FILE:ptxsim>)
  add_executable(gputsp-device-tests src/api/device_test.cpp support/instances.cpp)
  gputsp_configure(gputsp-device-tests)
  target_include_directories(gputsp-device-tests PRIVATE .)
  target_link_libraries(gputsp-device-tests PRIVATE gputsp::gputsp CUDA::cudart GTest::gmock GTest::gtest_main)

  add_executable(other_device kernels/cuda/other_device.cpp)
  gputsp_configure(other_device)
  target_link_libraries(other_device PRIVATE gputsp::gputsp)

  # bench/cuda_report.py counts these examples' work.
  foreach(example IN ITEMS device_points device_batch)
    add_executable(${example} ../apps/examples/${example}.cu)
    gputsp_configure(${example})
    target_link_libraries(${example} PRIVATE gputsp::gputsp)
  endforeach()

  add_test(NAME cuda.Kernel COMMAND ${on_device} $<TARGET_FILE:gputsp-tests> --gtest_filter=Kernel*/cuda)
  add_test(NAME cuda.Pipeline COMMAND ${on_device} $<TARGET_FILE:gputsp-tests> --gtest_filter=*/cuda-Kernel*:Load*)
  add_test(NAME cuda.Load COMMAND ${on_device} $<TARGET_FILE:gputsp-tests> --gtest_filter=Load*/cuda)
  add_test(NAME cuda.Device COMMAND ${on_device} $<TARGET_FILE:gputsp-device-tests>)
  add_test(NAME cuda.Simulated COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/kernels/cuda/test_simulated.py)
  set_tests_properties(cuda.Kernel cuda.Pipeline cuda.Load cuda.Device cuda.Simulated PROPERTIES LABELS cuda
    ENVIRONMENT "PTXSIM_DEVICES=2;GPUTSP_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PTXSIM=$<TARGET_FILE:ptxsim>;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support")
  if(GPUTSP_PYTHON)
    gputsp_add_python_test(cuda.Python env GPUTSP_HAS_DEVICE=1 PTXSIM_DEVICES=2 ${on_device}
      ${Python_EXECUTABLE} -B -m pytest -q tests/python/test_device.py tests/python/test_gpu_libraries.py)
  endif()
endif()

add_subdirectory(compat)

if(GPUTSP_FUZZERS)
  # The parsers need problems, but no solver.
  file(GLOB problem_sources CONFIGURE_DEPENDS ../src/model/*.cpp ../src/tsp/reduce/*.cpp
    ../src/check/*.cpp ../src/api/problem.cpp)
  add_library(gputsp_problem STATIC ../kernels/base/parallel.cpp ../kernels/base/plain_threads.cpp
    ../kernels/base/core_count.cpp ${problem_sources})
  gputsp_configure(gputsp_problem)
  target_link_libraries(gputsp_problem PRIVATE TBB::tbb)
  foreach(parser IN ITEMS tsplib matrix batch table json xml routes costs links drill array fleet vehicles)
    add_executable(fuzz-${parser} fuzz/fuzzer.cpp)
    gputsp_configure(fuzz-${parser})
    target_compile_definitions(fuzz-${parser} PRIVATE GPUTSP_PARSER="${parser}")
    target_include_directories(fuzz-${parser} PRIVATE .)
    target_link_libraries(fuzz-${parser} PRIVATE gputsp_io gputsp_problem -fsanitize=fuzzer)
  endforeach()
endif()
