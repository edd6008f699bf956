// A team is the set of threads that work on one small tour: one CPU thread, the lanes of a
// warp, or a block. All members run the same control flow on the same values, and share out only
// the loops. Every helper here gives the same result for a team of any size.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "base/portable.hpp"

namespace gputsp::detail {

/// Of the members whose condition holds: those of lower rank, and all.
struct Count {
    int before, all;
};

struct SoloTeam {
    static constexpr int kSize = 1;

    [[nodiscard]] GPUTSP_INLINE static int rank() { return 0; }
    /// Orders the members' memory accesses before it against those after it.
    GPUTSP_INLINE static void sync() {}
    [[nodiscard]] GPUTSP_INLINE static bool any(bool condition) { return condition; }
    /// A bit for each member whose condition holds.
    [[nodiscard]] GPUTSP_INLINE static unsigned vote(bool condition) { return condition ? 1 : 0; }
    /// Orders the accesses as `sync` does.
    [[nodiscard]] GPUTSP_INLINE static Count count(bool condition) {
        return {0, condition ? 1 : 0};
    }
    /// Whether no member of lower rank has this value.
    [[nodiscard]] GPUTSP_INLINE static bool is_first(int) { return true; }
    template <class T>
    [[nodiscard]] GPUTSP_INLINE static T greatest(T value) {
        return value;
    }
    template <class T>
    [[nodiscard]] GPUTSP_INLINE static T total(T value) {
        return value;
    }
    /// The value of the member with that rank.
    template <class T>
    [[nodiscard]] GPUTSP_INLINE static T from(int, T value) {
        return value;
    }
};

/// Shares `body(i)` for i in [0, count) among the team.
template <class Team, class Body>
GPUTSP_INLINE void share(int count, const Body& body) {
    Team::sync();
    GPUTSP_ROLLED
    for (int i = Team::rank(); i < count; i += Team::kSize) body(i);
    Team::sync();
}

/// Has one member run `body`.
template <class Team, class Body>
GPUTSP_INLINE void once(const Body& body) {
    Team::sync();
    if (Team::rank() == 0) body();
    Team::sync();
}

/// Has one member compute a number, and gives it to all.
template <class Team, class Body>
GPUTSP_INLINE auto once_for_all(const Body& body) {
    decltype(body()) result{};
    once<Team>([&] { result = body(); });
    return Team::from(0, result);
}

/// These two are for a number that several members may change at once, and no other team does.
template <class Team, class T>
GPUTSP_INLINE void lower_to(T& target, T value) {
    if constexpr (Team::kSize == 1) {
        target = lesser(target, value);
    } else {
        atomic_min(target, value);
    }
}

template <class Team>
GPUTSP_INLINE void add_to(int& target, int value) {
    if constexpr (Team::kSize == 1) {
        target += value;
    } else {
        atomic_add(target, value);
    }
}

/// Bit i is `holds(i)`, for i in [0, Count).
template <class Team, int Count, class Predicate>
GPUTSP_INLINE unsigned bits_where(const Predicate& holds) {
    if constexpr (Team::kSize >= Count) {
        return Team::vote(holds(Team::rank() % Count)) & ((1U << Count) - 1);
    } else {
        unsigned bits = 0;
        for (int i = 0; i < Count; ++i) bits |= static_cast<unsigned>(holds(i)) << i;
        return bits;
    }
}

/// The sum of the whole numbers `term(i)` for i in [0, count).
template <class Team, class Term>
GPUTSP_INLINE auto sum_of(int count, const Term& term) {
    decltype(term(0)) total = 0;
    share<Team>(count, [&](int i) { total += term(i); });
    return Team::total(total);
}

/// The greatest of -1 and `term(i)` for i in [0, count).
template <class Team, class Term>
GPUTSP_INLINE int greatest_of(int count, const Term& term) {
    int most = -1;
    share<Team>(count, [&](int i) { most = greater(most, term(i)); });
    return Team::greatest(most);
}

template <class Key>
struct Best {
    Key key;
    int index;
};

/// The first i in [0, count) with the greatest `key_of(i)`, or -1 if none exceeds `floor`.
template <class Team, class Key, class KeyOf>
GPUTSP_INLINE Best<Key> best_of(int count, Key floor, const KeyOf& key_of) {
    Best<Key> best{floor, -1};
    share<Team>(count, [&](int i) {
        const Key key = key_of(i);
        best.index = key > best.key ? i : best.index;
        best.key = greater(best.key, key);
    });
    const Key top = Team::greatest(best.key);
    return {top, -Team::greatest(best.key == top ? -best.index : INT32_MIN)};
}

/// Writes to `out`, in order, each item for which `make(i, item)` returns true, and returns how
/// many there are. `out` has room for one more, or for all. It may be the array that item i is made
/// from.
template <class Team, class Item, class Make>
GPUTSP_INLINE int compact(int count, Item* out, const Make& make) {
    int kept = 0;
    Team::sync();
    GPUTSP_ROLLED
    for (int first = 0; first < count; first += Team::kSize) {
        Item item{};
        const bool is_kept = first + Team::rank() < count && make(first + Team::rank(), item);
        const Count now = Team::count(is_kept);
        // One thread writes every item, since a branch would be dearer.
        if (Team::kSize == 1 || is_kept) out[kept + now.before] = item;
        kept += now.all;
    }
    Team::sync();
    return kept;
}

/// Marks `item_at(i)` for i in [0, count). Calls `put(k, item)` for the k-th that was not marked
/// before, and returns how many those are.
template <class Team, class ItemAt, class Put>
GPUTSP_INLINE int mark_new(int count, const ItemAt& item_at, bool* is_marked, const Put& put) {
    int added = 0;
    Team::sync();
    GPUTSP_ROLLED
    for (int first = 0; first < count; first += Team::kSize) {
        const int item = item_at(lesser(first + Team::rank(), count - 1));
        const bool is_new = Team::is_first(item) && !is_marked[item];
        const Count now = Team::count(is_new);
        if (is_new) {
            is_marked[item] = true;
            put(added + now.before, item);
        }
        added += now.all;
        Team::sync();
    }
    return added;
}

/// Sorts whole numbers below their type's greatest. A team of lanes ranks a few, and takes more
/// through Batcher's bitonic network.
template <class Team, class Key>
GPUTSP_INLINE void sort(Key* keys, int count) {
    if constexpr (Team::kSize == 1) {
#ifndef __CUDA_ARCH__
        std::sort(keys, keys + count);
#endif
    } else if (count <= Team::kSize) {
        Team::sync();
        const Key own = Team::rank() < count ? keys[Team::rank()] : Key{};
        int rank = 0;
        GPUTSP_ROLLED
        for (int i = 0; i < count; ++i) rank += keys[i] < own + (i < Team::rank() ? 1 : 0) ? 1 : 0;
        share<Team>(count, [&](int) { keys[rank] = own; });
    } else {
        for (int half = 1; half < count; half *= 2) {
            for (int apart = half; apart > 0; apart /= 2) {
                share<Team>((count + apart) / 2, [&](int pair) {
                    const int low = 2 * pair - (pair & (apart - 1));
                    const int high = low ^ (apart == half ? 2 * half - 1 : apart);
                    if (high < count && keys[high] < keys[low]) exchange(keys[low], keys[high]);
                });
            }
        }
    }
}

/// Copies arrays that begin on a multiple of 16 bytes, and have room up to the next.
template <class Team>
GPUTSP_INLINE void copy_blocks(void* target, const void* source, int bytes) {
    struct alignas(16) Block {
        std::uint32_t words[4];
    };
    if constexpr (Team::kSize == 1) {
        memcpy(target, source, bytes);
    } else {
        share<Team>(ceil_div(bytes, 16), [&](int i) {
            static_cast<Block*>(target)[i] = static_cast<const Block*>(source)[i];
        });
    }
}

/// Zeroes such an array.
template <class Team>
GPUTSP_INLINE void clear_blocks(void* target, int bytes) {
    if constexpr (Team::kSize == 1) {
        memset(target, 0, bytes);
    } else {
        share<Team>(ceil_div(bytes, 8), [&](int i) { static_cast<std::uint64_t*>(target)[i] = 0; });
    }
}

/// A team's working memory for one call.
struct TeamMemory {
    std::byte* small;  ///< A few kilobytes, which a device always has in shared memory.
    std::byte* hot;    ///< This part is there too, if it leaves room for enough teams and the work
                       ///< says `kHasHotMemory`.
    std::byte* other;
};

/// Each is a multiple of 64.
struct TeamBytes {
    std::size_t small = 0, hot = 0, other = 0;
};

/// Whether tours are so large and so few that work with only long loops is better done by a block
/// for each. Such work has `suits_block()`, and names its `kBlockWarps`.
[[nodiscard]] inline bool are_few_and_large(int tours, int cities) {
    return cities >= 500 && tours <= 2048;
}

/// Work whose teams are done in microseconds, and need only so much small memory.
template <class Work>
concept BriefWork = requires { Work::kSmallBytes; };

/// Lays arrays out in a block of memory. From a null block it only counts their bytes.
class Arena {
public:
    GPUTSP_INLINE explicit Arena(std::byte* block = nullptr) : block_(block) {}

    template <class T>
    [[nodiscard]] GPUTSP_INLINE T* take(int count) {
        T* const items = block_ == nullptr ? nullptr : reinterpret_cast<T*>(block_ + bytes_);
        bytes_ += (count * sizeof(T) + 63) / 64 * 64;
        return items;
    }
    [[nodiscard]] GPUTSP_INLINE std::size_t bytes() const { return bytes_; }

private:
    std::byte* block_;
    std::size_t bytes_ = 0;
};

}  // namespace gputsp::detail
