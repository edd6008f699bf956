// A linear program, solved by Clp's dual simplex method. Clp and the libraries behind it take
// longer to load than a small tour takes to find, so they are loaded only when a program is made.
#pragma once

#include <memory>
#include <span>
#include <vector>

namespace gputsp::detail {

/// Rows or columns, with their bounds.
struct Sparse {
    std::vector<int> starts{0};
    std::vector<int> indices;
    std::vector<double> values, lower, upper;

    void add(int index, double value) {
        if (value == 0) return;
        indices.push_back(index);
        values.push_back(value);
    }
    void close(double least, double most) {
        starts.push_back(static_cast<int>(indices.size()));
        lower.push_back(least);
        upper.push_back(most);
    }
    [[nodiscard]] int count() const { return static_cast<int>(lower.size()); }
};

/// It minimises. The spans are valid until the next change.
class LinearProgram {
public:
    /// Throws `Error` if Clp cannot be loaded.
    LinearProgram();

    void add_rows(const Sparse& rows);
    void add_columns(const Sparse& columns, std::span<const double> costs);
    void drop_rows(std::span<const int> rows);
    void drop_columns(std::span<const int> columns);

    [[nodiscard]] std::span<double> least_values() const;
    [[nodiscard]] std::span<double> most_values() const;
    [[nodiscard]] std::span<const double> row_limits() const;

    /// With Clp's numbers.
    enum class Status { optimal, infeasible, unbounded, out_of_pivots, failed };
    [[nodiscard]] Status pivot(int most_pivots);

    [[nodiscard]] double objective() const;
    [[nodiscard]] std::span<const double> values() const;
    [[nodiscard]] std::span<const double> activities() const;
    [[nodiscard]] std::span<const double> duals() const;
    [[nodiscard]] std::vector<double> reduced_costs(std::span<const double> duals) const;

    [[nodiscard]] std::vector<unsigned char> basis() const;
    void set_basis(std::span<const unsigned char> basis);

private:
    [[nodiscard]] std::size_t rows() const;
    [[nodiscard]] std::size_t columns() const;

    std::shared_ptr<void> library_;
    std::shared_ptr<void> model_;
};

}  // namespace gputsp::detail
