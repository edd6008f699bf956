// Nearest insertion: the free stop that lengthens the route least goes in next. Each free stop
// remembers its best edge. When that edge is split, the route is searched again only once the
// stop's price is the least of all.
//
// Invariant: a free stop's price is never above that of its cheapest insertion.
// Source: Agárdi and Kovács, "Clustering-based optimisation of multiple traveling salesman
// problem".
#include "methods/solve/part.hpp"

namespace gputsp::detail {

std::vector<City> solve_by_nearest_insertion(const Part& part) {
    struct Offer {
        City stop;
        City after;  ///< `kNoCity` while the price is only a bound.
        double price;
    };
    const int size = part.geometry.size;
    const QuickDistance distance(part.geometry);
    const City first = part.is_path ? 0 : Random(part.seed).below(size);
    const City last = part.is_path ? size - 1 : first;
    std::vector<City> next(size, last);
    std::vector<double> lengths(size, part.is_path ? distance(first, last) : 0);
    std::vector<City> placed{first};
    std::vector<Offer> offers;
    for (City stop = 0; stop < size; ++stop) {
        if (stop != first && stop != last) offers.push_back({stop, kNoCity, -HUGE_VAL});
    }
    const auto try_edge = [&](Offer& offer, City from) {
        const double price =
            distance(from, offer.stop) + distance(offer.stop, next[from]) - lengths[from];
        if (price <= offer.price) offer = {offer.stop, from, price};
    };

    while (!offers.empty()) {
        const bool is_late = part.deadline.has_passed();
        Offer& best =
            is_late ? offers.back() : *std::ranges::min_element(offers, {}, &Offer::price);
        if (best.after == kNoCity && !is_late) {
            best.price = HUGE_VAL;
            for (const City from : placed) try_edge(best, from);
            continue;
        }
        const City stop = best.stop;
        const City from = best.after == kNoCity ? first : best.after;
        best = offers.back();
        offers.pop_back();
        placed.push_back(stop);
        next[stop] = std::exchange(next[from], stop);
        lengths[from] = distance(from, stop);
        lengths[stop] = distance(stop, next[stop]);
        for (Offer& offer : std::span(offers).first(is_late ? 0 : offers.size())) {
            if (offer.after == from) offer.after = kNoCity;
            try_edge(offer, from);
            try_edge(offer, stop);
        }
    }
    std::vector<City> route{first};
    while (std::ssize(route) < size) route.push_back(next[route.back()]);
    return route;
}

}  // namespace gputsp::detail
