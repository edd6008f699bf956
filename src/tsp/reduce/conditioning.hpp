// The search weighs edges in whole numbers of one scale. Distances that such weights cannot resolve
// are solved through a copy in which they can: a common offset is taken off, "no link" entries are
// brought down to where they only dwarf every tour, and tiny distances are scaled up. A missing
// link gets a length that dwarfs every tour, which needs no copy of the entries.
//
// Invariant: the copy's distances keep their order, and no tour is shorter than its length in
// the copy restores to. So a bound stays a bound.
// Source: this library's own.
#pragma once

#include "model/stops.hpp"

namespace gputsp::detail {

class Conditioning {
public:
    /// Null if the stops need none. An offset is taken off only if `may_shift`, which needs an
    /// objective that counts the same number of edges in every solution.
    [[nodiscard]] static std::shared_ptr<const Conditioning> of(const Stops& stops, bool may_shift);

    [[nodiscard]] const std::shared_ptr<const Stops>& stops() const { return stops_; }
    [[nodiscard]] bool shifts() const { return offset_ > 0; }
    [[nodiscard]] bool bends() const { return knee_ != HUGE_VAL; }

    /// What a length of so many edges is at most in the copy.
    [[nodiscard]] double convert(double length, int edges = 1) const;

    /// The fleet with its lengths in the copy's unit. Only if it neither `shifts` nor `bends` do
    /// routes keep their limits and durations exactly as they do in the problem.
    [[nodiscard]] Fleet convert(Fleet fleet) const;

    /// The least that a length of so many edges in the copy can stand for.
    [[nodiscard]] double restore(double length, int edges) const;
    [[nodiscard]] Point restore(Point at) const;

    /// Whether routes of this length in the copy use a missing link.
    [[nodiscard]] bool needs_missing(double length) const {
        return length >= stops_->matrix.missing;
    }

    /// Whether a tour that is optimal in the copy, with this length there, is optimal.
    [[nodiscard]] bool keeps_proof(double length) const { return length < proven_below_; }

private:
    void fit_matrix(const Stops& stops, bool may_shift);
    void copy_matrix(const Stops& stops);
    void copy_points(const Stops& stops);

    std::shared_ptr<const Stops> stops_;
    double offset_ = 0;
    double knee_ = HUGE_VAL;  ///< Beyond it, distances grow by their logarithm.
    int exponent_ = 0;
    Vector3 origin_;
    double proven_below_ = HUGE_VAL;
    double rounding_ = 0;  ///< By so much each of the problem's own distances may fall short.
};

}  // namespace gputsp::detail
