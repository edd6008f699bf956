"""A model of a GPU's time, from the simulator's counters. Nothing here is measured.

docs/cuda.md states the assumptions. src/api/choose_backend.cpp has the same ones in a coarser form.
"""

import math
from dataclasses import dataclass
from typing import Any

CYCLES_PER_INSTRUCTION = 10  # Of one warp, which waits for each result and for memory.
LAUNCH_SECONDS = 4e-6
WAIT_SECONDS = 10e-6


@dataclass(frozen=True)
class Gpu:
    name: str
    multiprocessors: int
    hertz: float
    # Of each multiprocessor:
    shared_bytes: int
    most_warps: int
    most_blocks: int
    issues_per_cycle: int
    reserved_bytes: int  # Of the shared memory, for each block.

    def resident_warps(self, warps_per_block: int, shared_bytes: int, registers: int) -> int:
        blocks = min(
            self.most_blocks,
            self.most_warps // warps_per_block,
            self.shared_bytes // max(1, shared_bytes + self.reserved_bytes),
            65536 // (32 * warps_per_block * 8 * math.ceil(registers / 8)),
        )
        return max(1, blocks) * warps_per_block

    def seconds(self, report: dict[str, Any], registers: dict[str, int]) -> float:
        """`registers` are those of the kernels whose names have these words; others have 64."""
        total: float = WAIT_SECONDS * report["stream_syncs"]
        for kernel in report["kernels"]:
            used = max((n for word, n in registers.items() if word in kernel["name"]), default=64)
            fp64_share = kernel["fp64_instructions"] / max(1, kernel["warp_instructions"])
            for _, warps_per_block, shared_bytes, work, span in kernel["each_launch"]:
                warps = self.resident_warps(warps_per_block, shared_bytes, used)
                cycles_each = max(
                    CYCLES_PER_INSTRUCTION / warps, 1 / self.issues_per_cycle, 16 * fp64_share
                )
                cycles = max(
                    span * CYCLES_PER_INSTRUCTION, work * cycles_each / self.multiprocessors
                )
                total += LAUNCH_SECONDS + cycles / self.hertz
        return total


GPUS = [
    Gpu("T4", 40, 1.59e9, 64 << 10, 32, 16, 2, 0),
    Gpu("RTX 4090", 128, 2.52e9, 100 << 10, 48, 24, 4, 1024),
]
