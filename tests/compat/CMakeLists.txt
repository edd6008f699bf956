# Programs written against a release. They see only the public headers and the library itself.

function(gputsp_add_released_program release source)
  cmake_path(GET source STEM name)
  set(target compat-${release}-${name})
  add_executable(${target} ${release}/${source})
  target_link_libraries(${target} PRIVATE gputsp::gputsp)
  set_target_properties(${target} PROPERTIES CUDA_STANDARD 20 CUDA_RUNTIME_LIBRARY Shared)
  add_test(NAME Compatibility.${release}.${name} COMMAND ${ARGN} $<TARGET_FILE:${target}>)
endfunction()

foreach(source IN ITEMS declarations.cpp examples/tour.cpp examples/salesmen.cpp examples/groups.cpp
    examples/batch.cpp)
  gputsp_add_released_program(0.1.0 ${source})
endforeach()
if(GPUTSP_CUDA)
  gputsp_add_released_program(0.1.0 examples/device_points.cu ${on_device})
endif()
gputsp_add_script_test(Compatibility.0.1.0.command 0.1.0/test_command.py)
