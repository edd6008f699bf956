#include <gputsp/distance_matrix.hpp>

#include "problem/problem_data.hpp"

namespace gputsp {

DistanceMatrix::DistanceMatrix(int size) {
    detail::check_size(size, Problem::kMaxMatrixStops);
    triangle_ = std::make_unique<detail::Triangle>(size);
}

DistanceMatrix::DistanceMatrix(DistanceMatrix&& other) noexcept = default;
DistanceMatrix& DistanceMatrix::operator=(DistanceMatrix&& other) noexcept = default;
DistanceMatrix::~DistanceMatrix() = default;

int DistanceMatrix::size() const { return triangle_ ? triangle_->view().size : 0; }

void DistanceMatrix::set_between(int a, int b, double distance) {
    for (const int stop : {a, b}) detail::check_stop(stop, size(), "an end of the distance");
    if (a == b) return;
    if (!(distance >= 0 && distance <= detail::kLargestCoordinate)) {
        throw detail::invalid_input("the distance between ", detail::the_stop(a), " and ",
                                    detail::the_stop(b), " is ", distance,
                                    ", not a number from 0 to 1e300");
    }
    triangle_->set(detail::triangle_index(a, b), distance);
}

double DistanceMatrix::distance(int a, int b) const {
    for (const int stop : {a, b}) detail::check_stop(stop, size(), "an end of the distance");
    return triangle_->view().between(a, b);
}

}  // namespace gputsp
