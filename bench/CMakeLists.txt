find_package(benchmark REQUIRED)

add_executable(gputsp-kernel-bench kernels.cpp)
gputsp_configure(gputsp-kernel-bench)
target_link_libraries(gputsp-kernel-bench PRIVATE gputsp_internal benchmark::benchmark_main)

add_executable(gputsp-device-schedule device_schedule.cpp)
gputsp_configure(gputsp-device-schedule)
target_link_libraries(gputsp-device-schedule PRIVATE gputsp_internal gputsp_io)

add_executable(gputsp-native-call native_call.cpp)
gputsp_configure(gputsp-native-call)
target_link_libraries(gputsp-native-call PRIVATE gputsp::gputsp)

# The command, with a model of many cores in place of its threads.
file(GLOB command_sources CONFIGURE_DEPENDS ../apps/gputsp/*.cpp)
add_executable(gputsp-modelled-cores modelled_cores.cpp ${command_sources})
gputsp_configure(gputsp-modelled-cores)
target_link_libraries(gputsp-modelled-cores PRIVATE gputsp_app_common gputsp::gputsp)
