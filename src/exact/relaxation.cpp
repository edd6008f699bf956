#include "exact/relaxation.hpp"

#include <cfloat>
#include <gputsp/error.hpp>

#include "base/text.hpp"

namespace gputsp::detail {
namespace {

int coefficient(const Cut& cut, Edge edge) {
    return static_cast<int>(std::ranges::count_if(cut.sets, [&](const std::vector<City>& set) {
        return std::ranges::binary_search(set, edge.a) && std::ranges::binary_search(set, edge.b);
    }));
}

}  // namespace

/// The duals, with those of the cuts forced to the sign that makes them valid.
struct Relaxation::Duals {
    std::vector<double> rows;
    long double constant = 0;
};

Relaxation::Relaxation(const Cycle& cycle, double longest, double scale)
    : cycle_(cycle), longest_(longest), scale_(scale) {
    const Geometry& geometry = cycle.geometry;
    std::vector<int> group_sizes;
    for (City stop = 0; stop < geometry.size; ++stop) {
        group_sizes.resize(std::max<std::size_t>(group_sizes.size(), geometry.group(stop) + 1));
        if (geometry.group(stop) != kAnywhere) ++group_sizes[geometry.group(stop)];
    }
    group_rows_ = group_sizes.size() > 1 ? static_cast<int>(group_sizes.size()) : 0;
    Sparse rows;
    for (int row = 0; row < first_cut_row(); ++row) {
        const double edges = row < geometry.size ? 2 : group_sizes[row - geometry.size] - 1;
        rows.close(edges, edges);
    }
    program_.add_rows(rows);
}

int Relaxation::first_cut_row() const { return cycle_.geometry.size + group_rows_; }

double Relaxation::cost_of(Edge edge) const {
    return std::min(cycle_.geometry.distance(edge.a, edge.b), longest_) * scale_;
}

int Relaxation::group_row(Edge edge) const {
    const Geometry& geometry = cycle_.geometry;
    return group_rows_ > 0 && geometry.group(edge.a) == geometry.group(edge.b)
               ? geometry.size + geometry.group(edge.a)
               : -1;
}

void Relaxation::add_edges(std::span<const Edge> edges) {
    Sparse columns;
    std::vector<double> costs;
    for (const Edge edge : edges) {
        columns.add(edge.a, 1);
        columns.add(edge.b, 1);
        columns.add(group_row(edge), group_row(edge) < 0 ? 0 : 1);
        for (int row = 0; row < std::ssize(rows_); ++row)
            columns.add(first_cut_row() + row, coefficient(rows_[row].cut, edge));
        columns.close(is_fixed(edge) ? 1 : 0, 1);
        costs.push_back(cost_of(edge));
        edges_.push_back(edge);
    }
    program_.add_columns(columns, costs);
}

int Relaxation::add_cuts(std::vector<Cut> cuts) {
    Sparse rows;
    std::vector<int> ends;
    ends.reserve(edges_.size());
    for (const Edge edge : edges_) ends.push_back(edge.a);
    const Lists leaving = Lists::by_label(ends, cycle_.geometry.size);
    std::vector<int> counts(edges_.size());
    std::vector<bool> inside(cycle_.geometry.size);
    for (Cut& cut : cuts) {
        if (std::ranges::find(rows_, cut, &Row::cut) != rows_.end()) continue;
        for (const std::vector<City>& set : cut.sets) {
            for (const City stop : set) inside[stop] = true;
            for (const City stop : set) {
                for (const int edge : leaving[stop]) counts[edge] += inside[edges_[edge].b] ? 1 : 0;
            }
            for (const City stop : set) inside[stop] = false;
        }
        for (int edge = 0; edge < edge_count(); ++edge)
            rows.add(edge, std::exchange(counts[edge], 0));
        rows.close(-DBL_MAX, cut.limit);
        rows_.push_back({std::move(cut)});
    }
    program_.add_rows(rows);
    return rows.count();
}

void Relaxation::drop_idle_cuts() {
    constexpr int kLongestIdle = 10;
    std::vector<int> idle;
    for (int row = 0; row < std::ssize(rows_); ++row) {
        if (rows_[row].idle > kLongestIdle) idle.push_back(first_cut_row() + row);
    }
    program_.drop_rows(idle);
    std::erase_if(rows_, [](const Row& row) { return row.idle > kLongestIdle; });
}

void Relaxation::drop_costly_edges(double ceiling) {
    const double room = ceiling - bound();
    const std::vector<double> costs = reduced_costs();
    std::vector<int> costly;
    std::vector<Edge> kept;
    for (int edge = 0; edge < edge_count(); ++edge) {
        if (costs[edge] > room && !is_fixed(edges_[edge])) {
            costly.push_back(edge);
        } else {
            kept.push_back(edges_[edge]);
        }
    }
    program_.drop_columns(costly);
    edges_ = std::move(kept);
}

void Relaxation::limit(int edge, double least, double most) {
    program_.least_values()[edge] = least;
    program_.most_values()[edge] = most;
}

void Relaxation::hold(int edge, bool value) {
    limit(edge, value ? 1 : 0, value ? 1 : 0);
    held_.push_back(edge);
}

void Relaxation::free_edges() {
    for (const int edge : std::exchange(held_, {})) limit(edge, 0, 1);
}

Relaxation::Outcome Relaxation::solve(const Deadline& deadline) {
    using Status = LinearProgram::Status;
    constexpr int kPivotsBetweenChecks = 1000;
    Status status = Status::out_of_pivots;
    while (status == Status::out_of_pivots) {
        if (deadline.has_passed()) return Outcome::stopped;
        status = program_.pivot(kPivotsBetweenChecks);
    }
    if (status == Status::infeasible) return Outcome::infeasible;
    if (status != Status::optimal)
        throw Error(text("the LP solver failed with status ", static_cast<int>(status)));
    const std::span activities = program_.activities().subspan(first_cut_row());
    for (int row = 0; row < std::ssize(rows_); ++row) {
        const bool is_slack = activities[row] < rows_[row].cut.limit - 1e-4;
        rows_[row].idle = is_slack ? rows_[row].idle + 1 : 0;
    }
    return Outcome::solved;
}

double Relaxation::probe(int edge, bool value) {
    const std::vector<unsigned char> basis = program_.basis();
    limit(edge, value ? 1 : 0, value ? 1 : 0);
    const bool is_infeasible = program_.pivot(30) == LinearProgram::Status::infeasible;
    const double objective = is_infeasible ? HUGE_VAL : program_.objective();
    limit(edge, 0, 1);
    program_.set_basis(basis);
    return objective;
}

std::span<const double> Relaxation::values() const { return program_.values(); }

std::vector<Arc> Relaxation::support() const {
    const std::span shares = values();
    std::vector<Arc> arcs;
    for (int edge = 0; edge < edge_count(); ++edge) {
        if (shares[edge] > 1e-7) arcs.push_back({edges_[edge].a, edges_[edge].b, shares[edge]});
    }
    return arcs;
}

Relaxation::Duals Relaxation::duals() const {
    const std::span prices = program_.duals();
    const std::span limits = program_.row_limits();
    Duals duals{{prices.begin(), prices.end()}};
    for (int row = 0; row < std::ssize(prices); ++row) {
        if (row >= first_cut_row()) duals.rows[row] = std::min(0.0, duals.rows[row]);
        duals.constant += static_cast<long double>(duals.rows[row]) * limits[row];
    }
    return duals;
}

std::vector<double> Relaxation::reduced_costs() const {
    return program_.reduced_costs(duals().rows);
}

double Relaxation::bound() const {
    long double bound = duals().constant;
    const std::vector<double> costs = reduced_costs();
    const std::span least = program_.least_values();
    const std::span most = program_.most_values();
    for (int edge = 0; edge < edge_count(); ++edge)
        bound += costs[edge] * (costs[edge] < 0 ? most : least)[edge];
    return static_cast<double>(bound);
}

std::vector<Relaxation::Priced> Relaxation::price(double limit) const {
    const int size = cycle_.geometry.size;
    const Duals prices = duals();
    std::vector<std::vector<std::pair<const std::vector<City>*, double>>> sets_with(size);
    for (int row = 0; row < std::ssize(rows_); ++row) {
        const double dual = prices.rows[first_cut_row() + row];
        for (const std::vector<City>& set : rows_[row].cut.sets) {
            for (const City stop : std::span(set).first(dual < 0 ? set.size() : 0))
                sets_with[stop].emplace_back(&set, dual);
        }
    }
    std::vector<std::vector<City>> in_use(size);
    for (const Edge edge : edges_)
        in_use[std::min(edge.a, edge.b)].push_back(std::max(edge.a, edge.b));
    std::vector<Priced> found;
    for (City a = 0; a < size; ++a) {
        std::vector<double> credit(prices.rows.begin(), prices.rows.begin() + size);
        for (const auto& [set, dual] : sets_with[a]) {
            for (const City b : *set) credit[b] += dual;
        }
        for (const City b : in_use[a]) credit[b] = -HUGE_VAL;
        for (City b = a + 1; b < size; ++b) {
            const int group = group_row({a, b});
            const double cost =
                cost_of({a, b}) - prices.rows[a] - credit[b] - (group < 0 ? 0 : prices.rows[group]);
            if (cost < limit) found.push_back({{a, b}, cost});
        }
    }
    std::ranges::stable_sort(found, {}, &Priced::reduced_cost);
    return found;
}

}  // namespace gputsp::detail
