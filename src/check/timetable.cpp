// A vehicle that sets out at a given time does best to begin each service as soon as it can. It may
// then set out later, to shed waiting, until some service begins at the end of its window. To shed
// more, that stop must take its next window, and so on.
//
// Source: Savelsbergh, "The vehicle routing problem with time windows: minimizing route duration".
#include "check/timetable.hpp"

namespace gputsp::detail {
namespace {

struct Task {
    double travel;  ///< The time to get there.
    std::span<const TimeWindow> windows;
    double service;
};

/// The tasks from one departure on.
struct Drive {
    Timetable table;
    double waiting = 0;
    double slack = HUGE_VAL;   ///< How much later it could set out, within the same windows.
    std::size_t tightest = 0;  ///< The task that limits that.

    /// It drops the windows that it comes too late for.
    Drive(std::span<Task> tasks, double clock) {
        for (Task& task : tasks) {
            table.arrivals.push_back(clock += task.travel);
            while (!task.windows.empty() && clock > task.windows[0].latest * kWindowLeeway)
                task.windows = task.windows.subspan(1);
            if (task.windows.empty()) {
                table.late = static_cast<int>(table.starts.size());
                return;
            }
            waiting += std::max(0.0, task.windows[0].earliest - clock);
            clock = std::max(clock, task.windows[0].earliest);
            if (const double own = waiting + std::max(0.0, task.windows[0].latest - clock);
                own < slack)
                std::tie(slack, tightest) = std::pair(own, table.starts.size());
            table.starts.push_back(clock);
            clock += task.service;
        }
    }
};

Timetable shortest(std::vector<Task> tasks) {
    double departure = tasks[0].windows[0].earliest;
    Drive drive(tasks, departure);
    Timetable best = drive.table;
    while (!drive.table.late && drive.waiting > 0) {
        departure += std::min(drive.slack, drive.waiting);
        std::vector<Task> same = tasks;
        if (Timetable later = Drive(same, departure).table;
            !later.late && later.duration() < best.duration())
            best = std::move(later);
        if (drive.waiting <= drive.slack) break;
        tasks[drive.tightest].windows = tasks[drive.tightest].windows.subspan(1);
        drive = Drive(tasks, departure);
    }
    return best;
}

/// With the break on the leg to this task. The driver may do any part of the leg first, so for the
/// clock the break comes before it, with a window that opens that much earlier.
Timetable with_break(std::vector<Task> tasks, std::size_t next, const Break& rest) {
    const TimeWindow window{rest.window.earliest - tasks[next].travel, rest.window.latest};
    const auto place = static_cast<std::ptrdiff_t>(next);
    tasks.insert(tasks.begin() + place, {0, std::span(&window, 1), rest.duration});
    Timetable table = shortest(std::move(tasks));
    if (table.late) return table;
    table.arrivals.erase(table.arrivals.begin() + place);
    table.starts.erase(table.starts.begin() + place);
    return table;
}

}  // namespace

Timetable find_timetable(const Requests& requests, const VehicleType& type,
                         std::span<const City> stops, std::span<const double> legs) {
    assert(legs.size() == stops.size() + 1);
    const std::span shift(&type.shift, 1);
    std::vector<Task> tasks{{0, shift, 0}};
    for (std::size_t i = 0; i < stops.size(); ++i)
        tasks.push_back({legs[i], requests.windows(stops[i]), requests.service(stops[i])});
    tasks.push_back({legs.back(), shift, 0});
    Timetable best = shortest(tasks);
    if (best.late || !type.terms->driver_break) return best;
    best.misses_break = true;
    for (std::size_t next = 1; next < tasks.size(); ++next) {
        Timetable own = with_break(tasks, next, *type.terms->driver_break);
        if (!own.late && (best.misses_break || own.duration() < best.duration()))
            best = std::move(own);
    }
    return best;
}

}  // namespace gputsp::detail
