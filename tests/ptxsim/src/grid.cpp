// The scheduler. The lanes of a warp that stand at its lowest instruction run together, which
// reconverges them as hardware does; warps take turns in a shuffled order between barriers.

#include "grid.hpp"

#include <limits>
#include <random>

#include "settings.hpp"

namespace ptxsim {
namespace {

constexpr std::uint64_t kTimeSlice = 100'000;  // lets one warp spin on another's flag

class Grid {
public:
    Grid(const Program& program, const Launch& launch)
        : program_(program),
          launch_(launch),
          threads_(launch.block.x * launch.block.y * launch.block.z),
          warps_((threads_ + kWarpSize - 1) / kWarpSize) {
        block_.counters = &Report::instance().kernels[program.name];
        block_.check_races = setting("PTXSIM_RACES", 1) != 0;
        block_.launched_at = block_.clock = last_clock + 1;
        block_.parameters = launch.parameters;

        shared_extents_ = program.shared_variables;
        if (launch.dynamic_shared_bytes > 0)
            shared_extents_.push_back({kDynamicSharedOffset, launch.dynamic_shared_bytes});
        const Extent last = shared_extents_.empty() ? Extent{} : shared_extents_.back();
        block_.shared.resize(last.offset + last.bytes);
        block_.shared_history.resize(block_.shared.size());
        block_.shared_is_declared.resize(block_.shared.size());
        for (const Extent& extent : shared_extents_)
            std::fill_n(block_.shared_is_declared.begin() + extent.offset, extent.bytes, true);

        for (unsigned index = 0; Warp& warp : warps_) {
            warp.block = &block_;
            warp.index = index++;
            warp.frame_bytes = program.frame_bytes;
            warp.local.resize(kWarpSize * program.frame_bytes);
            warp.rows.resize(program.rows);
            for (const auto& [bits, row] : program.literals) warp.rows[row].fill(bits);
        }
    }

    void run() {
        Counters& counters = *block_.counters;
        std::uint64_t longest_warp = 0;
        const std::uint64_t work_before = counters.warp_instructions;
        try {
            for (index_.z = 0; index_.z < launch_.grid.z; ++index_.z)
                for (index_.y = 0; index_.y < launch_.grid.y; ++index_.y)
                    for (index_.x = 0; index_.x < launch_.grid.x; ++index_.x) {
                        run_block();
                        for (const Warp& warp : warps_) {
                            longest_warp = std::max(longest_warp, warp.executed);
                            counters.warp_instructions += warp.executed;
                        }
                        ++counters.blocks;
                    }
        } catch (const Fault& fault) {
            std::string message = fault.what() + ("\n  in block " + std::to_string(index_.x));
            if (current_)
                message += " at " + program_.module->position(*current_->source) + ", " +
                           std::string(current_->source->text);
            throw Fault(message);
        }
        ++counters.launches;
        counters.each_launch.push_back(
            {std::uint64_t{launch_.grid.x} * launch_.grid.y * launch_.grid.z, warps_.size(),
             program_.static_shared_bytes + launch_.dynamic_shared_bytes,
             counters.warp_instructions - work_before, longest_warp});
        counters.critical_path += longest_warp;
        last_clock = block_.clock;
    }

private:
    static std::mt19937_64 seeded_generator() noexcept {
        return std::mt19937_64(setting("PTXSIM_SEED", 1));
    }

    static inline std::uint64_t last_clock = 0;
    static inline std::mt19937_64 random = seeded_generator();

    std::uint64_t special(std::string_view name, unsigned thread) const {
        const dim3 size = launch_.block;
        const auto axis = [&](dim3 v) {
            return name.back() == 'x' ? v.x : name.back() == 'y' ? v.y : v.z;
        };
        if (name.starts_with("%tid."))
            return axis({thread % size.x, thread / size.x % size.y, thread / size.x / size.y});
        if (name.starts_with("%ntid.")) return axis(size);
        if (name.starts_with("%ctaid.")) return axis(index_);
        if (name.starts_with("%nctaid.")) return axis(launch_.grid);
        if (name == "%warpid") return thread / kWarpSize;
        if (name == "%dynamic_smem_size") return launch_.dynamic_shared_bytes;
        const Mask self = Mask{1} << thread % kWarpSize;
        if (name == "%laneid") return thread % kWarpSize;
        if (name == "%lanemask_eq") return self;
        if (name == "%lanemask_lt") return self - 1;
        if (name == "%lanemask_le") return self | (self - 1);
        if (name == "%lanemask_ge") return ~(self - 1);
        if (name == "%lanemask_gt") return ~(self | (self - 1));
        throw Fault("unsupported special register " + std::string(name));
    }

    void start_block() {
        block_.started_at = block_.barrier_at = ++block_.clock;
        block_.acquired = false;
        for (const Extent& extent : shared_extents_) {
            std::fill_n(&block_.shared[extent.offset], extent.bytes, kPoison);
            if (block_.check_races)
                std::fill_n(&block_.shared_history[extent.offset], extent.bytes, History{});
        }
        for (Warp& warp : warps_) {
            const unsigned first = warp.index * kWarpSize;
            warp.live =
                lanes_where(~Mask{0}, [&](unsigned lane) { return first + lane < threads_; });
            warp.pc.fill(0);
            warp.executed = 0;
            warp.synced_at = block_.clock;
            std::ranges::fill(warp.local, kPoison);
            for (const auto& [name, row] : program_.specials)
                for (unsigned lane = 0; lane < kWarpSize; ++lane)
                    warp.rows[row][lane] = special(name, first + lane);
        }
    }

    static Mask runnable(const Warp& warp) {
        return warp.live & ~warp.at_barrier & ~warp.at_collective;
    }

    void run_block() {
        start_block();
        std::vector<Warp*> order;
        order.reserve(warps_.size());
        for (Warp& warp : warps_) order.push_back(&warp);
        do {
            std::ranges::shuffle(order, random);
            while (std::ranges::any_of(warps_, runnable))
                for (Warp* warp : order)
                    for (const auto end = warp->executed + kTimeSlice;
                         runnable(*warp) && warp->executed < end;)
                        run_lowest_group(*warp);
        } while (release_barrier());
    }

    static Mask holds(const Warp& warp, const Operand& predicate, Mask mask) {
        const Lanes& values = warp.rows[predicate.rows[0]];
        return lanes_where(mask, [&](unsigned lane) {
            return from_bits<bool>(values[lane]) != predicate.negated;
        });
    }

    // Runs the hindmost lanes up to a change of flow, or until they catch up with others.
    void run_lowest_group(Warp& warp) {
        std::uint32_t pc = std::numeric_limits<std::uint32_t>::max(), others = pc;
        for_lanes(runnable(warp), [&](unsigned lane) { pc = std::min(pc, warp.pc[lane]); });
        const Mask group =
            lanes_where(runnable(warp), [&](unsigned lane) { return warp.pc[lane] == pc; });
        for_lanes(runnable(warp) & ~group,
                  [&](unsigned lane) { others = std::min(others, warp.pc[lane]); });

        Counters& counters = *block_.counters;
        Mask enabled = 0;
        do {
            current_ = &program_.code[pc++];
            enabled = current_->guard ? holds(warp, *current_->guard, group) : group;
            ++warp.executed;
            counters.lane_instructions += std::popcount(group);
            counters.fp64_instructions += current_->is_fp64;
            if (current_->flow == Flow::kNext && enabled != 0) current_->action(warp, enabled);
        } while ((current_->flow == Flow::kNext || enabled == 0) && pc != others);
        for_lanes(group, [&](unsigned lane) { warp.pc[lane] = pc; });
        if (enabled != 0) change_flow(warp, *current_, enabled);
    }

    void change_flow(Warp& warp, const Instruction& instruction, Mask lanes) {
        switch (instruction.flow) {
            case Flow::kNext:
                return;
            case Flow::kBarrier:
                warp.at_barrier |= lanes;
                return;
            case Flow::kBranch:
                return for_lanes(lanes, [&](unsigned lane) {
                    const auto& index = instruction.input.rows;
                    warp.pc[lane] = instruction.targets.at(
                        index.empty() ? 0 : static_cast<std::uint32_t>(warp.rows[index[0]][lane]));
                });
            case Flow::kExit:
                warp.live &= ~lanes;
                break;
            case Flow::kCollective:
                warp.at_collective |= lanes;
                break;
        }
        release_collectives(warp);
    }

    // A waiting lane's pc stands one past the instruction that it waits at.
    const Instruction& awaited(const Warp& warp, unsigned lane) const {
        return program_.code[warp.pc[lane] - 1];
    }

    void release_collectives(Warp& warp) {
        for (Mask unchecked = warp.at_collective; unchecked != 0; unchecked &= warp.at_collective) {
            const unsigned lane = std::countr_zero(unchecked);
            unchecked &= unchecked - 1;
            const Instruction& instruction = awaited(warp, lane);
            const Mask members =
                static_cast<Mask>(warp.rows[instruction.input.rows[0]][lane]) & warp.live;
            if ((members >> lane & 1U) == 0)
                throw Fault("a lane is missing from its own member mask");
            // __syncwarp calls meet wherever they stand; the others only at one instruction.
            const Mask arrived = lanes_where(warp.at_collective, [&](unsigned other) {
                return warp.pc[other] == warp.pc[lane] ||
                       (instruction.source->text.starts_with("bar") &&
                        awaited(warp, other).source->text.starts_with("bar"));
            });
            if ((members & ~arrived) != 0) continue;
            instruction.action(warp, members);
            warp.at_collective &= ~members;
        }
    }

    // With no lane left to run: lets the block through its barrier, or finds that it has ended.
    bool release_barrier() {
        const Instruction* barrier = nullptr;
        unsigned waiting = 0, yes = 0;
        for (const Warp& warp : warps_) {
            if (warp.at_collective != 0) {
                current_ = &awaited(warp, std::countr_zero(warp.at_collective));
                throw Fault("deadlock: lanes in the member mask never arrive");
            }
            for_lanes(warp.live, [&](unsigned lane) {
                current_ = &awaited(warp, lane);
                if (barrier && barrier != current_)
                    throw Fault("threads wait at different barriers");
                barrier = current_;
            });
            waiting += std::popcount(warp.live);
            if (barrier && barrier->reduction != Reduction::kNone)
                yes += std::popcount(holds(warp, barrier->input, warp.live));
        }
        if (!barrier) return false;

        const Reduction reduction = barrier->reduction;
        block_.barrier_at = ++block_.clock;
        ++block_.counters->barriers;
        for (Warp& warp : warps_) {
            warp.at_barrier = 0;
            warp.synced_at = block_.clock;
            if (reduction == Reduction::kNone) continue;
            warp.rows[barrier->result].fill(reduction == Reduction::kCount ? yes
                                            : reduction == Reduction::kAll ? yes == waiting
                                                                           : yes > 0);
        }
        return true;
    }

    const Program& program_;
    const Launch& launch_;
    unsigned threads_;
    std::vector<Warp> warps_;
    std::vector<Extent> shared_extents_;
    Block block_;
    dim3 index_;
    const Instruction* current_ = nullptr;
};

}  // namespace

void run_grid(const Program& program, const Launch& launch) { Grid(program, launch).run(); }

}  // namespace ptxsim
