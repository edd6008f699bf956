find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp kernels/*.cpp api/*.cpp io/*.cpp)
add_executable(gputsp-tests ${sources})
gputsp_configure(gputsp-tests)
target_include_directories(gputsp-tests PRIVATE .)
target_link_libraries(gputsp-tests PRIVATE gputsp_internal gputsp_io GTest::gmock GTest::gtest_main)
set_source_files_properties(support/instances.cpp PROPERTIES
  COMPILE_DEFINITIONS GPUTSP_TEST_CUDA=$<BOOL:${GPUTSP_CUDA}>)
target_compile_definitions(gputsp-tests PRIVATE GPUTSP_CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus")
# The references are plain loops, and optimising the tests would take longer than running them.
target_compile_options(gputsp-tests PRIVATE -O1)

foreach(suite IN ITEMS Kernel Problem Tour Control Method Cluster Salesmen Exact Batch Property Read)
  add_test(NAME ${suite} COMMAND gputsp-tests --gtest_filter=${suite}*-*/cuda)
  set_tests_properties(${suite} PROPERTIES LABELS unit FAIL_REGULAR_EXPRESSION " 0 tests from")
endforeach()

function(gputsp_add_script_test name script)
  add_test(NAME ${name} COMMAND ${ARGN} ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/${script})
  set_tests_properties(${name} PROPERTIES LABELS script SKIP_RETURN_CODE 77
    ENVIRONMENT "GPUTSP_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cli")
endfunction()
gputsp_add_script_test(Command cli/test_command.py)
gputsp_add_script_test(Structure cli/test_structure.py)
gputsp_add_script_test(Manual cli/test_manual.py)
gputsp_add_script_test(PublicData cli/test_public_data.py)

if(GPUTSP_CUDA)
  add_subdirectory(ptxsim)
  set(on_device ${CMAKE_CURRENT_SOURCE_DIR}/on_device.sh $<TARGET_FILE:ptxsim>)
  add_executable(gputsp-device-tests device/device_test.cpp support/instances.cpp)
  gputsp_configure(gputsp-device-tests)
  target_include_directories(gputsp-device-tests PRIVATE .)
  target_link_libraries(gputsp-device-tests PRIVATE gputsp::gputsp CUDA::cudart GTest::gmock GTest::gtest_main)

  # bench/cuda_report.py counts this example's traffic.
  add_executable(device_points ../apps/examples/device_points.cu)
  gputsp_configure(device_points)
  target_link_libraries(device_points PRIVATE gputsp::gputsp)

  add_test(NAME cuda.Kernel COMMAND ${on_device} $<TARGET_FILE:gputsp-tests> --gtest_filter=Kernel*/cuda)
  add_test(NAME cuda.Pipeline COMMAND ${on_device} $<TARGET_FILE:gputsp-tests> --gtest_filter=*/cuda-Kernel*)
  add_test(NAME cuda.Device COMMAND ${on_device} $<TARGET_FILE:gputsp-device-tests>)
  add_test(NAME cuda.Simulated COMMAND ${Python3_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/test_simulated.py)
  set_tests_properties(cuda.Kernel cuda.Pipeline cuda.Device cuda.Simulated PROPERTIES LABELS cuda
    ENVIRONMENT "PTXSIM_DEVICES=2;GPUTSP_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PTXSIM=$<TARGET_FILE:ptxsim>")
endif()

add_subdirectory(compat)

if(GPUTSP_FUZZERS)
  # The parsers need problems, but no solver.
  add_library(gputsp_problem STATIC ../kernels/base/parallel.cpp ../src/problem/cycle_problem.cpp
    ../src/problem/depots.cpp ../src/problem/error.cpp ../src/problem/layout.cpp ../src/problem/repair.cpp ../src/problem/problem.cpp
    ../src/problem/stops.cpp)
  gputsp_configure(gputsp_problem)
  target_link_libraries(gputsp_problem PRIVATE TBB::tbb)
  foreach(parser IN ITEMS tsplib table geojson routes)
    add_executable(fuzz-${parser} fuzz/fuzzer.cpp)
    gputsp_configure(fuzz-${parser})
    target_compile_definitions(fuzz-${parser} PRIVATE GPUTSP_PARSER="${parser}")
    target_include_directories(fuzz-${parser} PRIVATE .)
    target_link_libraries(fuzz-${parser} PRIVATE gputsp_io gputsp_problem -fsanitize=fuzzer)
  endforeach()
endif()
