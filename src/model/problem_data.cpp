#include "model/problem_data.hpp"

#include "model/enumerator.hpp"

namespace gputsp::detail {

void check_size(std::int64_t size, int most) {
    if (size < 1) throw InvalidInput("a problem needs at least one stop");
    if (size > most) throw InvalidInput(text(size, " stops are more than the limit of ", most));
}

void check_points(std::int64_t size, Metric metric) {
    check_size(size, Problem::kMaxStops);
    check_enumerator(metric, Metric::dimacs, "metric");
    if (metric == Metric::matrix)
        throw InvalidInput("the metric 'matrix' needs a matrix, not points");
}

void check_third_axis(Metric metric) {
    if (is_spherical(metric) || metric == Metric::tsplib_att)
        throw InvalidInput("this metric has no third coordinate");
}

void check_shape(const Shape& shape, int size) {
    if (shape.start) check_stop(*shape.start, size, "the start");
    if (shape.end) check_stop(*shape.end, size, "the end");
    if (shape.end && !shape.open) throw InvalidInput("only an open route has an end of its own");
    if (shape.end && shape.end == shape.start && size > 1) {
        throw invalid_input("an open route cannot start and end at ", the_stop(*shape.end),
                            "; that is a closed tour");
    }
}

}  // namespace gputsp::detail
