#include <gputsp/distance_matrix.hpp>

#include "model/problem_data.hpp"

namespace gputsp {

void detail::refuse_distance(int from, int to, double distance) {
    throw invalid_input("the distance between ", the_stop(from), " and ", the_stop(to), " is ",
                        distance, ", not a number from 0 to 1e300");
}

DistanceMatrix::DistanceMatrix(int size) {
    detail::check_size(size, Problem::kMaxMatrixStops);
    store_ = std::make_unique<detail::MatrixStore>(size);
}

DistanceMatrix::DistanceMatrix(DistanceMatrix&& other) noexcept = default;
DistanceMatrix& DistanceMatrix::operator=(DistanceMatrix&& other) noexcept = default;
DistanceMatrix::~DistanceMatrix() = default;

int DistanceMatrix::size() const { return store_ ? store_->view().size : 0; }

void DistanceMatrix::set_between(int a, int b, double distance) {
    detail::check_distance(a, b, distance, size());
    if (a == b) return;
    const detail::MatrixView& view = store_->view();
    store_->set(view.index_of(a, b), distance);
    if (view.is_directed) store_->set(view.index_of(b, a), distance);
}

void DistanceMatrix::set_from(int from, int to, double distance) {
    detail::check_distance(from, to, distance, size());
    store_->make_directed();
    if (from != to) store_->set(store_->view().index_of(from, to), distance);
}

double DistanceMatrix::distance(int from, int to) const {
    for (const int stop : {from, to}) detail::check_stop(stop, size(), "an end of the distance");
    return store_->view().between(from, to);
}

}  // namespace gputsp
