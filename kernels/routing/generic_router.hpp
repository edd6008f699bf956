// The router of any executor. On the host it works on the caller's arrays, and on a device on
// copies.
#pragma once

#include <memory>

#include "cost/staged_geometry.hpp"
#include "routing/models.hpp"
#include "routing/sweep.hpp"

namespace gputsp::detail::routing {

template <class Executor, class Model>
class GenericRouter final : public Router {
public:
    GenericRouter(Executor& executor, const Network& network)
        : executor_(executor),
          lengths_(executor, {.matrix = network.ruler.lengths}),
          times_(executor, {.matrix = network.ruler.times}),
          network_(network) {
        network_.ruler.lengths = lengths_.view().matrix;
        network_.ruler.times = times_.view().matrix;
        network_.for_each_column(
            [&](auto& column) { column.items = stage(column.items, column.size, columns_); });
    }

    void run(Sweep& sweep, const Deadline& deadline) override {
        Copies copies;
        const auto in = [&](auto& array) { return stage(array.data(), std::ssize(array), copies); };
        SweepTask task{{in(sweep.jobs), in(sweep.items), in(sweep.routes), in(sweep.slots),
                        in(sweep.urgencies), in(sweep.best_items), in(sweep.best_routes)},
                       network_,
                       static_cast<int>(sweep.jobs.size())};
        task.network.style = sweep.style;
        for (const RoutingJob& job : sweep.jobs) {
            task.most_items = std::max(task.most_items, job.items);
            task.most_routes = std::max(task.most_routes, job.routes);
            task.most_rounds = std::max(task.most_rounds, job.rounds);
        }
        executor_.template sweep_routes<Model>(task, deadline);
        fetch(sweep.items, task.items);
        fetch(sweep.routes, task.routes);
        fetch(sweep.urgencies, task.urgencies);
        fetch(sweep.best_items, task.best_items);
        fetch(sweep.best_routes, task.best_routes);
    }

private:
    using Copies = std::vector<Buffer<std::byte>>;

    /// Where the executor finds the items; null if there are none.
    template <class T>
    T* stage(T* items, std::int64_t count, Copies& copies) {
        if (count == 0) return nullptr;
        if (!executor_.is_on_device()) return items;
        copies.push_back(
            Buffer<std::byte>::upload(executor_, std::as_bytes(std::span(items, count))));
        return reinterpret_cast<T*>(copies.back().data());
    }

    template <class T>
    void fetch(std::vector<T>& array, const T* staged) {
        if (!array.empty() && staged != array.data())
            executor_.copy_out(array.data(), staged, array.size() * sizeof(T));
    }

    Executor& executor_;
    StagedGeometry lengths_, times_;
    Copies columns_;
    Network network_;
};

template <class Executor>
std::unique_ptr<Router> make_router(Executor& executor, const Network& network) {
    return with_model(network, [&]<class Model>(Model) -> std::unique_ptr<Router> {
        return std::make_unique<GenericRouter<Executor, Model>>(executor, network);
    });
}

}  // namespace gputsp::detail::routing
