// The settings of CUB and Thrust. The build includes this file ahead of every CUDA source.
#pragma once

// An application may use the same algorithms with other settings. In a namespace of their own, the
// linker cannot take its copies for the library's.
#define THRUST_CUB_WRAPPED_NAMESPACE gputsp

// With programmatic dependent launch, a kernel starts before the one ahead of it has ended, and
// must wait for it by itself. PTX for compute capability 7.5 has no such wait, yet a newer GPU
// may run it. The merge sort of CCCL 3.0.1 also reads before it waits.
#define CCCL_DISABLE_PDL

#include <cuda/std/version>

// Older versions have no public switch.
#if __has_include(<cuda/std/__cccl/cuda_capabilities.h>) && CCCL_VERSION < 3000002
#include <cuda/std/__cccl/cuda_capabilities.h>
#undef _CCCL_HAS_PDL
#define _CCCL_HAS_PDL 0  // NOLINT(bugprone-reserved-identifier): CCCL's own name
#endif
