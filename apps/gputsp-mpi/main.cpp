#include <cstdio>

#include "common/process.hpp"
#include "solve_command.hpp"

namespace gputsp::app {
namespace {

/// Only an `Error` is known to all ranks. After any other, the rest would wait for ever.
int run_or_abort(const std::function<int()>& run) {
    try {
        return run();
    } catch (const Error&) {
        throw;
    } catch (const std::exception& error) {
        int rank = 0;
        MPI_Comm_rank(MPI_COMM_WORLD, &rank);
        const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
        std::fprintf(stderr, "gputsp-mpi: rank %d: %s\n", rank,
                     lacks_memory ? "out of memory" : error.what());
        return MPI_Abort(MPI_COMM_WORLD, 1);
    }
}

int run_ranks(int argc, char** argv) {
    const detail::Ranks all(MPI_COMM_WORLD);
    const Command program{.name = "gputsp-mpi",
                          .summary = "Finds one short tour across the ranks of an MPI job.",
                          .examples = "  mpirun -n 8 gputsp-mpi solve --help"};
    Command solve = solve_command(all);
    solve.run = std::bind_front(run_or_abort, solve.run);
    return run_program(
        program, {solve}, argc, argv,
        {all.rank() == 0, [&](const std::function<void()>& work) { all.agree(work); }});
}

}  // namespace
}  // namespace gputsp::app

// NOLINTNEXTLINE(bugprone-exception-escape): run_program catches every Error.
int main(int argc, char** argv) {
    gputsp::app::Process::catch_user_signal();
    int threading = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
    const int status =
        gputsp::app::run_or_abort([&] { return gputsp::app::run_ranks(argc, argv); });
    // mpirun kills all ranks once one has failed, so none leaves before the message is out.
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
    return status;
}
