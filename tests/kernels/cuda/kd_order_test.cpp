// The device's k-d order, through the first tour that it gives: the cities in that order.
#include "support/kernels.hpp"

namespace gputsp::test {
namespace {

class KernelKdOrder : public KernelTest {};
GPUTSP_ON_CUDA(KernelKdOrder);

/// Around the sizes that one block takes in floats and in doubles, and with ties along each axis.
TEST_P(KernelKdOrder, ItIsTheOneThatRecursiveSelectionFinds) {
    with_backend([](detail::ComputeBackend& backend) {
        for (const int size : {1, 8, 9, 17, 100, 1024, 1025, 2048, 2049, 4100}) {
            const auto stops =
                stops_of(size % 2 == 0 ? lattice(size / 2, 2) : scatter_whole(size, size, 5000),
                         size / 1000 == 1 ? Metric::manhattan : Metric::tsplib_euc);
            const auto order_on = [&](detail::ComputeBackend& own) {
                const detail::Deadline deadline;
                return own.open(stops.view(), {}, deadline)->stops_of_cities();
            };
            EXPECT_EQ(order_on(backend), order_on(*detail::make_cpu_backend())) << size;
        }
    });
}

/// Parts of very different sizes stop at different levels, and the candidates need their boxes.
TEST_P(KernelKdOrder, PartsOfAnySizesAreOrderedAtOnce) {
    const detail::Lists given = lists_of({3, 4300, 40, 2100, 1, 700});
    const auto stops = stops_of(scatter_whole(given.offsets.back(), 1), Metric::tsplib_euc);
    const auto greedy_on = [&](detail::ComputeBackend& backend) {
        detail::Lists tours = given;
        backend.search_lists(stops.view(), tours, {},
                             {.construct = true, .moves = detail::Moves::none}, detail::Deadline());
        return tours.items;
    };
    with_backend([&](detail::ComputeBackend& backend) {
        EXPECT_EQ(greedy_on(backend), greedy_on(*detail::make_cpu_backend({.is_wide = true})));
    });
}

}  // namespace
}  // namespace gputsp::test
