#include "cpu/sweep_routes.hpp"

namespace gputsp::detail {

template void HostExecutor::sweep_routes<routing::ShippingModel>(const routing::SweepTask&,
                                                                 const Deadline&);

}  // namespace gputsp::detail
