// Loads, stores and atomics, with their bounds, alignment and race checks and their cost.

#include <cstring>
#include <span>
#include <sstream>

#include "races.hpp"
#include "statement.hpp"

namespace ptxsim {
namespace {

using U64 = std::uint64_t;

struct Place {
    unsigned char* bytes;
    History* history;              // null where no other thread can reach, or races go unchecked
    bool must_be_written = false;  // before it is read
};

[[noreturn]] void bad_address(const char* problem, Address address, unsigned thread) {
    std::ostringstream message;
    message << problem << ": address 0x" << std::hex << address << std::dec << ", thread "
            << thread;
    throw Fault(message.str());
}

Place locate(Warp& warp, unsigned lane, Address address, std::size_t size) {
    Block& block = *warp.block;
    const unsigned thread = warp.index * kWarpSize + lane;
    if (address % size != 0) bad_address("misaligned access", address, thread);

    if (const U64 at = address - kSharedWindow; at < kWindowBytes) {
        if (at + size > block.shared.size() || !block.shared_is_declared[at])
            bad_address("out of bounds in shared memory", at, thread);
        return {&block.shared[at], block.check_races ? &block.shared_history[at] : nullptr};
    }
    if (const U64 at = address - kLocalWindow; at < kWindowBytes) {
        if (at + size > warp.frame_bytes) bad_address("out of bounds in local memory", at, thread);
        return {&warp.local[lane * warp.frame_bytes + at], nullptr};
    }
    if (const U64 at = address - kParameterWindow; at < kWindowBytes) {
        if (at + size > block.parameters.size()) bad_address("beyond the parameters", at, thread);
        return {&block.parameters[at], nullptr};
    }
    static const GlobalMemory& memory = GlobalMemory::instance();
    if (!memory.owns(address)) bad_address("null or host pointer in a kernel", address, thread);
    if (!memory.is_live(address, size)) bad_address("out of bounds or freed", address, thread);
    return {memory.bytes(address), block.check_races ? memory.history(address) : nullptr,
            memory.checks_unwritten()};
}

// Counts one warp-wide request: its 32-byte sectors, or its passes over the 32 shared banks.
void count_request(Counters& counters, std::span<Address> addresses, std::size_t size) {
    const Address first = addresses[0];
    if (first >= kParameterWindow) return;
    if (first >= kLocalWindow) {
        ++counters.local_requests;
        return;
    }
    const bool shared = first >= kSharedWindow;
    for (Address& address : addresses) address /= shared ? 4 : 32;
    std::ranges::sort(addresses);
    const auto distinct = addresses.first(addresses.size() - std::ranges::unique(addresses).size());
    if (!shared) {
        ++counters.global_requests;
        counters.global_sectors += distinct.size();
        return;
    }
    std::array<unsigned, 32> words_in_bank{};
    for (const Address word : distinct)
        for (std::size_t i = 0; i * 4 < size; ++i) ++words_in_bank[(word + i) % 32];
    ++counters.shared_requests;
    counters.shared_passes += std::ranges::max(words_in_bank);
}

// The action that calls `touch(warp, lane, place, accessor)` for the address in each lane.
template <class Touch>
Action access(Statement& s, const Operand& address, std::size_t size, Touch touch) {
    const bool shared = s.take("shared") || s.take("shared::cta");
    for (const char* space : {"global", "local", "const", "param"}) s.take(space);
    const bool atomic = s.name == "atom" || s.name == "red";
    bool ordered = false;
    for (const char* order : {"volatile", "relaxed", "acquire", "release", "acq_rel"})
        ordered |= s.take(order);
    const bool acquires = ordered && !shared && s.name == "ld";

    return [=, base = address.rows[0], offset = address.offset](Warp& warp, Mask mask) {
        warp.block->acquired |= acquires;
        std::array<Address, kWarpSize> addresses{};
        std::size_t count = 0;
        for_lanes(mask, [&](unsigned lane) {
            Address at = warp.rows[base][lane] + offset;
            if (shared) at = kSharedWindow + static_cast<std::uint32_t>(at);
            addresses[count++] = at;
            touch(warp, lane, locate(warp, lane, at, size),
                  Accessor(warp, lane, atomic || ordered));
        });
        count_request(*warp.block->counters, std::span(addresses).first(count), size);
    };
}

void check_written(const Place& place, std::size_t byte) {
    if (place.must_be_written && !place.history[byte].is_written())
        throw Fault("reads global memory that nothing has written");
}

// Storing the value that is already there cannot change any outcome, so it is no race.
void store_bytes(const Place& place, const void* value, std::size_t size, const Accessor& who) {
    const bool changes = std::memcmp(place.bytes, value, size) != 0;
    for (std::size_t i = 0; place.history && i < size; ++i)
        changes ? who.write(place.history[i]) : place.history[i].note_written();
    std::memcpy(place.bytes, value, size);
}

template <class T>
Action load(Statement& s) {
    const std::vector<Row> rows = s.operands[0].rows;
    const std::size_t size = sizeof(T) * rows.size();
    return access(s, s.operands[1], size,
                  [=, used = s.used_bytes](Warp& warp, unsigned lane, Place place, Accessor who) {
                      for (std::size_t i = 0; place.history && i < size; ++i) {
                          if ((used >> i & 1U) == 0) continue;
                          check_written(place, i);
                          who.read(place.history[i]);
                      }
                      for (std::size_t i = 0; i < rows.size(); ++i) {
                          T value;
                          std::memcpy(&value, place.bytes + i * sizeof value, sizeof value);
                          warp.rows[rows[i]][lane] = to_bits(value);
                      }
                  });
}

template <class T>
Action store(Statement& s) {
    const std::vector<Row> rows = s.operands[1].rows;
    const std::size_t size = sizeof(T) * rows.size();
    return access(s, s.operands[0], size,
                  [=](Warp& warp, unsigned lane, Place place, Accessor who) {
                      std::array<T, 8> values{};
                      for (std::size_t i = 0; i < rows.size(); ++i)
                          values[i] = from_bits<T>(warp.rows[rows[i]][lane]);
                      store_bytes(place, values.data(), size, who);
                  });
}

// The new value of an atomic, from the old one and the instruction's one or two operands.
template <class T>
auto take_update(Statement& s) -> T (*)(T, T, T) {
    if (s.take("exch")) return [](T, T a, T) { return a; };
    if (s.take("cas")) return [](T old, T a, T b) { return old == a ? b : old; };
    if (s.take("min")) return [](T old, T a, T) { return std::min(old, a); };
    if (s.take("max")) return [](T old, T a, T) { return std::max(old, a); };
    if constexpr (std::is_floating_point_v<T>) {
        if (s.take("add")) return [](T old, T a, T) { return old + a; };
    } else {
        if (s.take("add")) return [](T old, T a, T) { return T(U64(old) + U64(a)); };
        if (s.take("and")) return [](T old, T a, T) { return T(U64(old) & U64(a)); };
        if (s.take("or")) return [](T old, T a, T) { return T(U64(old) | U64(a)); };
        if (s.take("xor")) return [](T old, T a, T) { return T(U64(old) ^ U64(a)); };
        if (s.take("inc")) return [](T old, T a, T) { return T(old >= a ? 0 : old + 1); };
        if (s.take("dec"))
            return [](T old, T a, T) { return T(old == 0 || old > a ? a : old - 1); };
    }
    throw Fault("unsupported atomic operation");
}

template <class T>
Action atomic(Statement& s) {
    const bool returns = s.name == "atom";
    const std::size_t at = returns ? 1 : 0;
    const Row out = s.row(0), a = s.row(at + 1), b = s.row(s.operands.size() - 1);
    return access(
        s, s.operands[at], sizeof(T),
        [=, update = take_update<T>(s)](Warp& warp, unsigned lane, Place place, Accessor who) {
            check_written(place, 0);
            T old;
            std::memcpy(&old, place.bytes, sizeof old);
            const T next =
                update(old, from_bits<T>(warp.rows[a][lane]), from_bits<T>(warp.rows[b][lane]));
            store_bytes(place, &next, sizeof next, who);
            if (returns) warp.rows[out][lane] = to_bits(old);
        });
}

}  // namespace

Action decode_access(Statement& s) {
    if (s.name == "membar" || s.name == "fence") {
        const bool device_wide = !s.take("cta");
        s.modifiers.clear();
        return [=](Warp& warp, Mask) { warp.block->acquired |= device_wide; };
    }
    if (s.name == "prefetch" || s.name == "nanosleep") {
        s.modifiers.clear();
        return [](Warp&, Mask) {};
    }
    if (s.name == "ld" || s.name == "ldu")
        return with_any(s.type(), [&]<class T>(T) { return load<T>(s); });
    if (s.name == "st") return with_any(s.type(), [&]<class T>(T) { return store<T>(s); });
    if (s.name == "atom" || s.name == "red")
        return with_any(s.type(), [&]<class T>(T) { return atomic<T>(s); });
    return {};
}

}  // namespace ptxsim
