// The numbers by which a TSPLIB file names its stops.
#pragma once

#include <unordered_map>
#include <vector>

#include "io/text/source.hpp"

namespace gputsp::io {

/// A number, and where it stands. A section may name stops before they are known.
struct Mention {
    std::int64_t id;
    const Source* source;
    std::string_view place;

    [[noreturn]] void fail(const Message& cause) const { source->fail_at(place, cause); }
};

class StopIds {
public:
    /// The next stop's. Returns false if another has it.
    bool add(std::int64_t id) {
        const int stop = count_++;
        if (are_positions() && id == stop + 1) return true;
        for (int earlier = static_cast<int>(stops_.size()); earlier < stop; ++earlier)
            stops_[earlier + 1] = earlier;
        return stops_.emplace(id, stop).second;
    }

    /// The first so many stops are numbered from 1.
    void add_positions(int count) { count_ = count; }

    [[nodiscard]] bool are_positions() const { return stops_.empty(); }

    /// Of `size` stops. Throws `InvalidInput` if there is none.
    [[nodiscard]] int stop_of(const Mention& mention, int size) const {
        if (are_positions() && mention.id >= 1 && mention.id <= size)
            return static_cast<int>(mention.id - 1);
        const auto found = stops_.find(mention.id);
        if (found == stops_.end()) mention.fail(text("there is no stop ", mention.id));
        return found->second;
    }

    /// Empty if they are positions.
    [[nodiscard]] std::vector<std::int64_t> by_stop() const {
        std::vector<std::int64_t> ids(stops_.size());
        for (const auto& [id, stop] : stops_) ids[stop] = id;
        return ids;
    }

private:
    int count_ = 0;
    /// Only recorded from the first id that is not its stop's position.
    std::unordered_map<std::int64_t, int> stops_;
};

}  // namespace gputsp::io
