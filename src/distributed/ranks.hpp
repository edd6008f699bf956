// The project's whole use of MPI. It is all in this header, since the command needs it too and the
// library hides its symbols.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <array>
#include <gputsp/error.hpp>
#include <memory>
#include <numeric>
#include <span>
#include <thread>
#include <utility>

#include "base/clock.hpp"
#include "base/text.hpp"

namespace gputsp::detail {

/// Throws `InvalidInput` unless MPI lets the process run threads, and lets this one use MPI.
inline void check_threading() {
    int level = 0;
    int is_main = 0;
    MPI_Query_thread(&level);
    MPI_Is_thread_main(&is_main);
    if (level < MPI_THREAD_FUNNELED) {
        throw InvalidInput(
            "the solver runs threads, so it needs MPI_THREAD_FUNNELED from MPI_Init_thread, and "
            "MPI gave only MPI_THREAD_SINGLE");
    }
    if (level < MPI_THREAD_SERIALIZED && is_main == 0)
        throw InvalidInput(
            "below MPI_THREAD_SERIALIZED, only the thread that initialised MPI may use it");
}

/// Items in the order of the ranks that they go to or came from.
template <class Item>
struct Parcels {
    std::vector<Item> items;
    std::vector<int> counts;  ///< By rank.
};

/// A communicator of its own. All of its ranks make each call together, but for `rank` and `size`.
class Ranks {
public:
    explicit Ranks(MPI_Comm given) : Ranks(copy_of(given), std::make_shared<Family>()) {
        require(MPI_Comm_set_errhandler(own_, MPI_ERRORS_RETURN));
    }

    [[nodiscard]] int rank() const { return ask(MPI_Comm_rank); }
    [[nodiscard]] int size() const { return ask(MPI_Comm_size); }

    /// Those that name the same part.
    [[nodiscard]] Ranks split(int part) const {
        MPI_Comm some = MPI_COMM_NULL;
        require(MPI_Comm_split(own_, part, 0, &some));
        return {some, family_};
    }

    [[nodiscard]] Ranks on_this_node() const {
        MPI_Comm some = MPI_COMM_NULL;
        require(MPI_Comm_split_type(own_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &some));
        return {some, family_};
    }

    /// Each rank's value. A rank sleeps while it waits here, and leaves its cores to the others.
    template <class Value>
    [[nodiscard]] std::vector<Value> collect(const Value& own) const {
        static_assert(std::is_trivially_copyable_v<Value> && !std::is_same_v<Value, bool>);
        std::vector<Value> all(size());
        MPI_Request request = MPI_REQUEST_NULL;
        require(MPI_Iallgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, own_,
                               &request));
        await(request);
        return all;
    }

    /// In the order of the ranks, so that it rounds alike everywhere.
    template <class Value>
    [[nodiscard]] Value sum(Value own) const {
        const std::vector<Value> all = collect(own);
        return std::accumulate(all.begin(), all.end(), Value{});
    }

    /// The sum over the ranks before each, and then over all.
    [[nodiscard]] std::vector<std::int64_t> offsets(std::int64_t own) const {
        std::vector<std::int64_t> sums{0};
        for (const std::int64_t count : collect(own)) sums.push_back(sums.back() + count);
        return sums;
    }

    template <class Value>
    [[nodiscard]] bool all_have(const Value& own) const {
        return std::ranges::count(collect(own), own) == size();
    }

    /// Replaces each count by its sum.
    void add_up(std::span<std::int64_t> counts) const {
        MPI_Request request = MPI_REQUEST_NULL;
        require(MPI_Iallreduce(MPI_IN_PLACE, counts.data(), static_cast<int>(counts.size()),
                               MPI_INT64_T, MPI_SUM, own_, &request));
        await(request);
    }

    [[nodiscard]] std::string broadcast(std::string words, int from) const {
        words.resize(collect(words.size())[from]);
        require(MPI_Bcast(words.data(), static_cast<int>(words.size()), MPI_CHAR, from, own_));
        return words;
    }

    template <class Item>
    [[nodiscard]] Parcels<Item> exchange(const Parcels<Item>& sent) const {
        static_assert(std::is_trivially_copyable_v<Item>);
        Parcels<Item> received{{}, std::vector<int>(size())};
        MPI_Request request = MPI_REQUEST_NULL;
        require(MPI_Ialltoall(sent.counts.data(), 1, MPI_INT, received.counts.data(), 1, MPI_INT,
                              own_, &request));
        await(request);
        const std::vector<int> starts = starts_of(received.counts);
        received.items.resize(starts.back());
        MPI_Datatype type = MPI_DATATYPE_NULL;
        require(MPI_Type_contiguous(sizeof(Item), MPI_BYTE, &type));
        require(MPI_Type_commit(&type));
        require(MPI_Alltoallv(sent.items.data(), sent.counts.data(), starts_of(sent.counts).data(),
                              type, received.items.data(), received.counts.data(), starts.data(),
                              type, own_));
        require(MPI_Type_free(&type));
        return received;
    }

    /// Sends each item to the rank `destination(index)`. Those of one sender keep their order.
    template <class Item, class Destination>
    [[nodiscard]] std::vector<Item> deal(std::vector<Item> items, Destination destination) const {
        Parcels<Item> sent{std::vector<Item>(items.size()), std::vector<int>(size())};
        std::vector<int> ranks(items.size());
        for (std::size_t i = 0; i < items.size(); ++i) ++sent.counts[ranks[i] = destination(i)];
        std::vector<int> next = starts_of(sent.counts);
        for (std::size_t i = 0; i < items.size(); ++i) sent.items[next[ranks[i]]++] = items[i];
        items = std::vector<Item>();
        return exchange(sent).items;
    }

    /// On the first rank, which answers with `exchange` and the same counts.
    template <class Item>
    [[nodiscard]] Parcels<Item> gather(std::vector<Item> items) const {
        std::vector<int> counts(size());
        counts[0] = static_cast<int>(items.size());
        return exchange(Parcels<Item>{std::move(items), std::move(counts)});
    }

    /// Does `work`. If it throws an `Error` on some ranks, all throw one of the first's type and
    /// message. Work that communicates must do so on all ranks before it throws on any.
    template <class Work>
    void agree(const Work& work) const {
        Failure own = Failure::none;
        std::string message;
        try {
            work();
        } catch (const Error& error) {
            own = failure_of(error);
            message = error.what();
        }
        const std::vector<Failure> failures = collect(own);
        const auto first = std::ranges::find_if(
            failures, [](Failure failure) { return failure != Failure::none; });
        if (first == failures.end()) return;
        message = broadcast(std::move(message), static_cast<int>(first - failures.begin()));
        if (*first == Failure::input) throw InvalidInput(message);
        if (*first == Failure::device_memory) throw OutOfDeviceMemory(message);
        if (*first == Failure::device) throw DeviceError(message);
        throw Error(message);
    }

private:
    enum class Failure : char { none, input, device_memory, device, other };

    /// A communicator and those split from it, which are freed together.
    struct Family {
        std::vector<MPI_Comm> members;

        ~Family() {
            if (std::uncaught_exceptions() > 0)
                return;  // The others may never come to free theirs.
            for (MPI_Comm& member : members) MPI_Comm_free(&member);
        }
    };

    Ranks(MPI_Comm own, std::shared_ptr<Family> family) : own_(own), family_(std::move(family)) {
        family_->members.push_back(own_);
    }

    static MPI_Comm copy_of(MPI_Comm given) {
        MPI_Comm copy = MPI_COMM_NULL;
        require(MPI_Comm_dup(given, &copy));
        return copy;
    }

    static Failure failure_of(const Error& error) {
        if (dynamic_cast<const InvalidInput*>(&error) != nullptr) return Failure::input;
        if (dynamic_cast<const OutOfDeviceMemory*>(&error) != nullptr)
            return Failure::device_memory;
        return dynamic_cast<const DeviceError*>(&error) != nullptr ? Failure::device
                                                                   : Failure::other;
    }

    /// It throws no `Error`, since the ranks can no longer agree on one.
    static void require(int status) {
        if (status == MPI_SUCCESS) return;
        std::array<char, MPI_MAX_ERROR_STRING> words{};
        int length = 0;
        MPI_Error_string(status, words.data(), &length);
        throw std::runtime_error(text("MPI failed: ", words.data()));
    }

    [[nodiscard]] int ask(int (*question)(MPI_Comm, int*)) const {
        int answer = 0;
        require(question(own_, &answer));
        return answer;
    }

    /// MPI's own wait spins. The naps grow with the wait, so they add little to it.
    static void await(MPI_Request& request) {
        constexpr double kLongestNap = 0.002;
        const double begun = kSteadyClock.seconds();
        for (int is_done = 0;;) {
            // Open MPI looks at the network only once in so many tests.
            for (int test = 0; test < 16 && is_done == 0; ++test)
                require(MPI_Test(&request, &is_done, MPI_STATUS_IGNORE));
            if (is_done != 0) return;
            const double nap = std::min(kLongestNap, (kSteadyClock.seconds() - begun) / 8);
            std::this_thread::sleep_for(std::chrono::duration<double>(nap));
        }
    }

    /// With the total at the end.
    static std::vector<int> starts_of(std::span<const int> counts) {
        std::vector<int> starts{0};
        for (const int count : counts) {
            if (count > INT32_MAX - starts.back())
                throw std::length_error("too much for one MPI message");
            starts.push_back(starts.back() + count);
        }
        return starts;
    }

    MPI_Comm own_;
    std::shared_ptr<Family> family_;
};

/// Where the `part`-th of so many nearly equal parts begins.
[[nodiscard]] inline std::int64_t part_begin(std::int64_t total, int part, int parts) {
    return total / parts * part + total % parts * part / parts;
}

}  // namespace gputsp::detail
