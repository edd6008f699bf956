// Ruin and recreate by string removals. With one short string it is a relocation, and with two an
// exchange.
//
// Invariant: an iteration ends with every customer on a route and every route within its counts of
// stops, or is undone.
// Source: Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
// problems".
#include "vrp/recreate.hpp"

namespace gputsp::detail {

// Its steps are too small to be worth a call each. With a sanitizer's checks in each, one such
// function would take minutes to compile.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
[[gnu::flatten]]
#endif
void ruin_and_recreate(Subproblem& subproblem, int count, const Deadline& deadline,
                       const std::function<void()>& accepted) {
    Trial trial(subproblem);
    Ruiner ruiner(subproblem, trial);
    Recreator recreator(subproblem, trial);
    Removal removal;
    for (int i = 1; i <= count && (i % 256 != 0 || !deadline.has_passed()); ++i) {
        trial.begin();
        ruiner.ruin(removal);
        const bool is_kept =
            recreator.recreate(removal, subproblem.draw_tolerance()) && trial.keeps_counts();
        is_kept ? accepted() : trial.undo();
    }
    assert(subproblem.is_sound());
}

}  // namespace gputsp::detail
