#include "task.hpp"

#include "convert.hpp"
#include "io/checkpoint.hpp"

namespace gputsp::python {
namespace {

/// A task on an input's problem, whose errors have the stops' names. Its thread may outlive the
/// input.
template <class Call>
Task task_of(const io::Input& input, const Settings& settings, Call call) {
    const auto named = std::make_shared<const io::Input>(
        io::Input{.problem = input.problem,
                  .table = input.id_column ? input.table : std::nullopt,
                  .id_column = input.id_column});
    return {settings, [named, call = std::move(call)](const Options& options) {
                return named->with_names([&] { return call(named->problem, options); });
            }};
}

/// A checkpoint with its own copy of the input. Only its last write is told of, since no other
/// thread may warn.
struct Saving {
    io::Input input;
    io::Checkpoint file;
    std::string failure;

    Saving(io::Input given, const std::string& path, const std::string& initial)
        : input(std::move(given)), file(path, input, initial, [](const std::string&) {}) {}
};

/// Python's handle. The task's thread shares only what is not Python's.
struct Checkpoint {
    std::shared_ptr<Saving> saving;

    Checkpoint(const io::Input& input, const nb::bytes& path, const std::vector<nb::bytes>& inputs,
               const nb::bytes& initial) {
        io::check_checkpoint(path.c_str(), to_paths(inputs));
        saving = std::make_shared<Saving>(input, path.c_str(), initial.c_str());
    }
};

Task solve_task(const io::Input& input, const Settings& settings, const Checkpoint* checkpoint) {
    const auto kept = checkpoint != nullptr ? checkpoint->saving : nullptr;
    return task_of(input, settings, [kept](const Problem& problem, Options options) {
        if (kept) options.on_improvement = std::bind_front(&io::Checkpoint::offer, &kept->file);
        Solution solution = solve(problem, options);
        if (kept) kept->failure = kept->file.finish(solution);
        return solution;
    });
}

}  // namespace

Task::Task(Settings settings, Work work)
    : state_(std::make_shared<State>(std::move(settings), std::move(work))) {
    state_->settings.options.interrupt = &state_->is_interrupted;
    state_->settings.options.context = state_->settings.context.get();
}

// The thread shares the state. A forked process has the task without the thread, and cannot join.
Task::~Task() {
    if (!thread_.joinable()) return;
    interrupt();
    thread_.detach();
}

void Task::State::run() {
    try {
        outcome.set_value(std::exchange(work, {})(settings.options));
    } catch (...) {
        outcome.set_exception(std::current_exception());
    }
    const std::scoped_lock lock(mutex);
    is_done = true;
    changed.notify_all();
}

void Task::run() { state_->run(); }

void Task::start(bool keeps_events) {
    if (keeps_events) {
        state_->settings.options.on_progress = [&state = *state_](const Progress& progress) {
            const std::scoped_lock lock(state.mutex);
            state.events.emplace_back(progress.stage, progress.length, progress.seconds);
            state.changed.notify_all();
        };
    }
    thread_ = std::thread(&State::run, state_);
}

std::pair<bool, std::vector<Task::Event>> Task::wait(double seconds) {
    if (!thread_.joinable()) return {true, {}};
    State& state = *state_;
    std::unique_lock lock(state.mutex);
    state.changed.wait_for(lock, std::chrono::duration<double>(seconds),
                           [&] { return state.is_done || !state.events.empty(); });
    return {state.is_done, std::exchange(state.events, {})};
}

Outcome Task::finish() {
    if (thread_.joinable()) {
        const Unlocked unlocked;
        thread_.join();
    }
    if (!state_->is_done) throw Error("the search had not begun");
    return state_->outcome.get_future().get();
}

void bind_tasks(nb::module_& module) {
    nb::class_<Settings>(module, "Settings").def_static("of", [](const nb::dict& options) {
        return Settings{FromPython::from<Options>(options)};
    });
    nb::class_<Task>(module, "Task")
        .def("run", &Task::run, WithoutLock())
        .def("start", &Task::start)
        .def("wait", &Task::wait, WithoutLock())
        .def("interrupt", &Task::interrupt);

    nb::class_<Checkpoint>(module, "Checkpoint")
        .def(nb::init<const io::Input&, const nb::bytes&, const std::vector<nb::bytes>&,
                      const nb::bytes&>())
        .def("failure", [](const Checkpoint& own) { return to_str(own.saving->failure); });

    module.def("awaits_checkpoint", [](const nb::bytes& initial, const nb::bytes& checkpoint) {
        return io::awaits_checkpoint(initial.c_str(), checkpoint.c_str());
    });
    module.def("solve", solve_task, nb::arg(), nb::arg(), nb::arg().none());
    module.def("solve_batch", [](Problems& batch, const Settings& settings) {
        return Task(settings, [members = std::move(batch.members)](const Options& options) {
            return solve_batch(members, options);
        });
    });
    module.def("cluster", [](const io::Input& input, const Settings& settings) {
        return task_of(input, settings, &cluster);
    });
    module.def("merge", [](const io::Input& input, nb::handle cycles, const Settings& settings) {
        return task_of(input, settings,
                       [lists = FromPython::from<std::vector<std::vector<int>>>(cycles)](
                           const Problem& problem, const Options& options) {
                           return merge(problem, lists, options);
                       });
    });
}

}  // namespace gputsp::python
