// Takes the place of device.cpp in a build without CUDA.
#include "bindings.hpp"

namespace gputsp::python {

void bind_device(nb::module_& module) { module.attr("has_cuda") = false; }

}  // namespace gputsp::python
