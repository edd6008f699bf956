// The backend interface in terms of an executor. Each backend is this template and its executor.
#pragma once

#include "backend.hpp"
#include "candidates/curve.hpp"
#include "cluster/affinity.hpp"
#include "cluster/lloyd.hpp"
#include "cost/choose_cost.hpp"
#include "cost/staged_geometry.hpp"
#include "rounds/contraction.hpp"
#include "rounds/rounds.hpp"
#include "routing/generic_router.hpp"
#include "search/problems.hpp"

namespace gputsp::detail {

[[nodiscard]] inline Ranges upload(Memory& memory, const Lists& lists) {
    return {Buffer<int>::upload(memory, lists.items), Buffer<int>::upload(memory, lists.offsets)};
}

template <class Executor, class Cost>
class GenericWorkspace final : public Workspace {
public:
    GenericWorkspace(Executor& executor, StagedGeometry geometry, const Cost& cost,
                     std::span<const Link> fixed, const Deadline& deadline)
        : executor_(executor),
          deadline_(deadline),
          opened_at_(deadline.elapsed()),
          geometry_(std::move(geometry)),
          state_(make_state(executor, cost, geometry_.view(), fixed, deadline)),
          has_candidates_(!deadline.was_noticed()) {}

    [[nodiscard]] int cities() const override { return state_.graph.size(); }

    [[nodiscard]] Layout layout() const override {
        // A group beyond this is cut in any case, and the map's regions have enough of it.
        constexpr int kLargestScattered = 2000;
        if (state_.has_many_fixed) return Layout::many_fixed;
        if (state_.groups.are_scattered && cities() / state_.groups.count <= kLargestScattered)
            return Layout::scattered_groups;
        return state_.groups.count <= 1 && state_.graph.cost.is_geometric() ? Layout::plain
                                                                            : Layout::other;
    }
    [[nodiscard]] std::vector<City> stops_of_cities() const override {
        return state_.graph.sources.download();
    }

    void set_candidates(std::span<const City> candidates) override {
        state_.graph.candidates = Buffer<City>::upload(executor_, candidates);
        state_.dont_look = filled(executor_, cities(), std::uint8_t{0});
    }

    void solve_clusters(int count, const SearchPlan& plan, bool by_patches) override {
        // Clusters that the deadline left without a greedy tour would be far worse than the curve.
        if (has_candidates_ && deadline_.remaining() > (deadline_.elapsed() - opened_at_) / 5) {
            return detail::solve_clusters(executor_, state_, count, plan, by_patches, deadline_);
        }
        state_.cycles.items =
            order_along_curve<Cost>(executor_, state_.graph.sites.data(), cities());
    }

    void merge() override {
        state_.cycles =
            merge_cycles(executor_, state_.edges(nullptr), std::move(state_.cycles), deadline_);
        is_weighed_ = false;
    }

    [[nodiscard]] bool contract(double radius_in_clearances) override {
        if (!has_candidates_ || layout() != Layout::plain) return false;
        auto level = contract_cities(executor_, state_, radius_in_clearances, deadline_);
        if (level) levels_.push_back(std::move(*level));
        return level.has_value();
    }

    void expand(Round round) override {
        round.gap = static_cast<Weight>(contraction_tuning::kGapInRadii * levels_.back().radius);
        expand_cities(executor_, state_, std::move(levels_.back()));
        levels_.pop_back();
        make_tour(round);
    }

    void solve_groups(Round round) override {
        if constexpr (std::is_same_v<Cost, GeneralCost>)
            state_.cycles.items = order_by_group(executor_, state_.graph, state_.groups.count);
        round.search.has_whole_groups = true;
        make_tour(round);
    }

    void load(std::span<const City> stops) override {
        assert(visits_each_once(stops, geometry_.view().size));
        load_stops(executor_, state_, stops);
        is_weighed_ = false;
    }

    void join(const Lists& cycles) override {
        const std::vector<City> city_of =
            inverse(executor_, state_.graph.sources, geometry_.view().size).download();
        Lists own;
        for (int cycle = 0; cycle < cycles.count(); ++cycle) {
            for (const City stop : cycles[cycle]) {
                if (city_of[stop] != kNoCity) own.items.push_back(city_of[stop]);
            }
            // Both edges of a cycle of two would seem fixed, so the next one takes it in.
            if (std::ssize(own.items) > own.offsets.back() + 2) own.close();
        }
        if (own.count() == 0) own.close();
        own.offsets.back() = cities();
        state_.cycles = merge_cycles(executor_, state_.edges(state_.fixed.data()),
                                     upload(executor_, own), deadline_);
        is_weighed_ = false;
    }

    void refine(Round round, const TourOffer& offer) override {
        const double length = estimate();
        if (round.regions == 1 && round.enough > 0) {
            round.search.enough_gain =
                static_cast<Weight>(std::ceil((length - round.enough) * state_.graph.cost.scale));
        }
        const auto offer_links = [&](const std::function<Buffer<Link>()>& relink) {
            offer([&] {
                const auto joined = join_links(executor_, state_, relink(), deadline_);
                return stops_of(joined ? joined->first.items : state_.cycles.items).download();
            });
        };
        if (has_candidates_)
            run_round(executor_, state_, round, deadline_, offer ? offer_links : LinksOffer());
    }

    [[nodiscard]] double estimate() override {
        if (!std::exchange(is_weighed_, true))
            state_.total = weigh(executor_, state_.view(state_.cycles.items));
        return static_cast<double>(state_.total.weight - state_.total.penalties +
                                   state_.total.duals) /
               state_.graph.cost.scale;
    }

    [[nodiscard]] double exact_length() override {
        return measure_stops(executor_, geometry_.view(), stops_of(state_.cycles.items).data());
    }

    [[nodiscard]] std::vector<City> tour() override {
        return stops_of(state_.cycles.items).download();
    }

    void write_tour(City* stops) override {
        write_stops(executor_, state_.cycles.items, state_.graph.sources.data(), state_.copies,
                    stops);
    }

private:
    /// As in the clusters, the fixed edges wait for the repair.
    void make_tour(const Round& round) {
        is_weighed_ = false;
        Buffer<Link> fixed = std::exchange(state_.fixed, {});
        refine(round, {});
        state_.fixed = std::move(fixed);
    }

    [[nodiscard]] Buffer<City> stops_of(const Buffer<City>& tour) {
        Buffer<City> buffer(executor_, geometry_.view().size);
        write_stops(executor_, tour, state_.graph.sources.data(), state_.copies, buffer.data());
        assert(visits_each_once(buffer.download(), buffer.size()));
        return buffer;
    }

    Executor& executor_;
    const Deadline& deadline_;
    double opened_at_;
    StagedGeometry geometry_;
    TourState<Cost> state_;
    std::vector<Contraction<Cost>> levels_;
    bool has_candidates_;
    bool is_weighed_ = false;  ///< Whether the state's total is that of its tour.
};

template <class Executor>
class GenericBackend : public ComputeBackend {
public:
    template <class... Arguments>
    explicit GenericBackend(Arguments&&... arguments)
        : executor_(std::forward<Arguments>(arguments)...) {}

    [[nodiscard]] Executor& executor() { return executor_; }

    [[nodiscard]] BackendProfile profile() const override { return {executor_.is_wide()}; }
    [[nodiscard]] Memory& memory() override { return executor_; }
    [[nodiscard]] std::string device_name() const override { return executor_.device_name(); }
    [[nodiscard]] double clock() override { return executor_.clock(); }

    [[nodiscard]] std::unique_ptr<Workspace> open(const Geometry& geometry,
                                                  std::span<const Link> fixed,
                                                  const Deadline& deadline) override {
        StagedGeometry staged(executor_, geometry);
        return std::visit(
            [&]<class Cost>(const Cost& cost) -> std::unique_ptr<Workspace> {
                return std::make_unique<GenericWorkspace<Executor, Cost>>(
                    executor_, std::move(staged), cost, fixed, deadline);
            },
            choose_cost(executor_, staged.view()));
    }

    [[nodiscard]] std::unique_ptr<routing::Router> open(const routing::Network& network) override {
        return routing::make_router(executor_, network);
    }

    [[nodiscard]] std::vector<City> first_at_each_site(const Geometry& geometry,
                                                       std::span<const Link> fixed) override {
        const StagedGeometry staged(executor_, geometry);
        const auto links = Buffer<Link>::upload(executor_, fixed);
        return detail::first_at_each_site(executor_, staged.view(), links.data()).download();
    }

    void search_lists(const Geometry& geometry, Lists& tours,
                      std::span<const std::uint8_t> fixed_after, const SearchPlan& plan,
                      const Deadline& deadline) override {
        if (tours.items.empty()) return;
        std::vector<std::uint8_t> flags(tours.items.size(), kActive);
        for (std::size_t slot = 0; slot < fixed_after.size(); ++slot)
            flags[slot] |= fixed_after[slot] != 0 ? kFixedEdge : 0;
        const auto offsets = Buffer<int>::upload(executor_, tours.offsets);
        const Batch batch{Buffer<City>::upload(executor_, tours.items),
                          Buffer<std::uint8_t>::upload(executor_, flags),
                          {offsets.data(), tours.count(), tours.largest()}};
        const Buffer<int> stops = solve_slots(geometry, batch, plan, deadline);
        look_up(executor_, stops, batch.cities.data());
        tours.items = stops.download();
    }

    [[nodiscard]] Buffer<City> solve_problems(const Problems& problems, const SearchPlan& plan,
                                              const Deadline& deadline) override {
        if (deadline.has_passed()) return sequence(executor_, problems.geometry.size);
        const PackedProblems packed = pack_problems(executor_, problems);
        const Buffer<int> slots =
            solve_slots(CommonFrame(executor_, problems).view(), packed.batch, plan, deadline);
        Buffer<City> stops(executor_, problems.geometry.size);
        write_stops(executor_, slots, packed.batch.cities.data(), packed.copies, stops.data());
        return stops;
    }

    std::vector<Join> join_cycles(const Geometry& geometry, Lists& cycles,
                                  std::span<const int> partners, JoinRule rule,
                                  const Deadline& deadline) override {
        if (cycles.count() == 0) return {};
        const Ranges ranges = upload(executor_, cycles);
        const auto partner_buffer = Buffer<int>::upload(executor_, partners);
        Buffer<Join> joins;
        with_sites(geometry, [&]<class Cost>(const Cost& cost, const auto* sites) {
            const CycleEdges<Cost> edges{cost, sites, nullptr, ranges.items.data(), rule};
            joins = best_joins(executor_, edges, ranges, partner_buffer.data(), &deadline);
            const Ranges merged = apply_joins(executor_, edges, ranges, joins.data());
            cycles = {merged.items.download(), merged.offsets.download()};
        });
        return joins.download();
    }

    [[nodiscard]] std::vector<City> merge_cycles(const Geometry& geometry, const Lists& cycles,
                                                 JoinRule rule, const Deadline& deadline) override {
        if (cycles.count() < 2 || deadline.is_overdue()) return cycles.items;
        std::vector<City> tour;
        with_sites(geometry, [&]<class Cost>(const Cost& cost, const auto* sites) {
            const CycleEdges<Cost> edges{cost, sites, nullptr, nullptr, rule};
            tour = detail::merge_cycles(executor_, edges, upload(executor_, cycles), deadline,
                                        /*may_be_slow=*/true)
                       .items.download();
        });
        return tour;
    }

    [[nodiscard]] std::vector<int> run_lloyd(const Cloud& points, Cloud& centers,
                                             int most_iterations,
                                             const Deadline& deadline) override {
        return detail::run_lloyd(executor_, points, centers, most_iterations, deadline);
    }

    [[nodiscard]] Exemplars propagate_affinity(const Cloud& points,
                                               const AffinitySettings& settings,
                                               const Deadline& deadline) override {
        return detail::propagate_affinity(executor_, points, settings, deadline);
    }

private:
    /// The batch's slots in their new order.
    [[nodiscard]] Buffer<int> solve_slots(const Geometry& geometry, const Batch& batch,
                                          const SearchPlan& plan, const Deadline& deadline) {
        Buffer<int> slots;
        with_sites(geometry, [&](const auto& cost, const auto* sites) {
            slots = solve_alone(executor_, cost, sites, batch, plan, deadline);
        });
        return slots;
    }

    template <class Work>
    void with_sites(const Geometry& geometry, const Work& work) {
        const StagedGeometry staged(executor_, geometry);
        std::visit(
            [&](const auto& cost) {
                work(cost, make_sites(executor_, cost, staged.view()).data());
            },
            choose_cost(executor_, staged.view()));
    }

    Executor executor_;
};

}  // namespace gputsp::detail
