// Any real array in a device's memory, as the doubles in a row that the library takes.
#pragma once

#include <cuda_runtime_api.h>

#include <cstdint>

namespace gputsp::python {

struct StridedArray {
    const char* data;
    char kind;  ///< As NumPy's: 'f', 'i', 'u' or 'b'; or 'B' for bfloat16.
    int item_bytes;
    std::int64_t shape[3];
    std::int64_t strides[3];  ///< In bytes.
};

/// Queues the copy on the stream. A whole number that no double holds becomes NaN.
void gather(const StridedArray& array, double* target, cudaStream_t stream);

}  // namespace gputsp::python
