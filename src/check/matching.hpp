// Which vehicle drives which route, where a list of routes does not say.
//
// Invariant: a route that has a type keeps one, though perhaps another.
// Source: Kuhn, "The Hungarian method for the assignment problem".
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

namespace gputsp::detail {

class Matching {
public:
    static constexpr int kUnmatched = -1;

    /// `options` has the types that suit each route, and `room` each type's vehicles.
    Matching(std::vector<std::vector<int>> options, std::vector<int> room)
        : options_(std::move(options)),
          room_(std::move(room)),
          type_of_(options_.size(), kUnmatched),
          members_(room_.size()),
          reached_by_(room_.size(), kUnmatched) {}

    [[nodiscard]] int type_of(int route) const { return type_of_[route]; }

    /// Finds the route a vehicle, moving others if it must. Returns whether there is one.
    bool add(int route) {
        std::vector<int> reached;
        const auto reach_from = [&](int from) {
            for (const int type : options_[from]) {
                if (reached_by_[type] != kUnmatched) continue;
                reached_by_[type] = from;
                reached.push_back(type);
                if (room_[type] > 0) return true;
            }
            return false;
        };
        bool has_room = reach_from(route);
        for (std::size_t i = 0; i < reached.size() && !has_room; ++i)
            has_room = std::ranges::any_of(members_[reached[i]], reach_from);
        // Types that lead to no room never will, so they stay marked.
        if (!has_room) return false;
        --room_[reached.back()];
        for (int type = reached.back(); type != kUnmatched;) {
            const int mover = reached_by_[type];
            members_[type].push_back(mover);
            type = std::exchange(type_of_[mover], type);
            if (type != kUnmatched) std::erase(members_[type], mover);
        }
        for (const int type : reached) reached_by_[type] = kUnmatched;
        return true;
    }

private:
    std::vector<std::vector<int>> options_;
    std::vector<int> room_;
    std::vector<int> type_of_;
    std::vector<std::vector<int>> members_;  ///< By type.
    std::vector<int> reached_by_;            ///< By type: the route that would move to it.
};

}  // namespace gputsp::detail
