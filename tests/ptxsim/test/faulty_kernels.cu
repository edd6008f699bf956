// Launches the kernel with the planted bug that the argument names.

#undef NDEBUG
#include <cassert>
#include <string_view>

__global__ void write_at(int* out, int offset) { out[threadIdx.x + offset] = 1; }

__global__ void shared_overrun(int* out, int offset) {
    __shared__ int tile[64];
    tile[threadIdx.x + offset] = 1;
    __syncthreads();
    out[threadIdx.x] = tile[63 - threadIdx.x];
}

__global__ void read_unsynchronised(int* out, unsigned distance) {
    __shared__ int tile[64];
    tile[threadIdx.x] = static_cast<int>(threadIdx.x);
    out[threadIdx.x] = tile[threadIdx.x ^ distance];
}

__global__ void add_without_atomics(int* out) { out[threadIdx.x] += 1; }

__global__ void divergent_barrier(int* out) {
    if (threadIdx.x < 32) {
        __syncthreads();
        out[threadIdx.x] = 1;
    } else {
        out[threadIdx.x] = __syncthreads_count(1);
    }
}

__global__ void absent_lanes(int* out) {
    if (threadIdx.x % 2 == 0) out[threadIdx.x] = __shfl_xor_sync(~0U, out[threadIdx.x], 1);
    __syncthreads();
    out[threadIdx.x] += 1;
}

__global__ void failed_assertion(int limit) { assert(static_cast<int>(threadIdx.x) < limit); }

__global__ void check_written(const int* values) { assert(values[threadIdx.x] == 1); }

extern "C" [[gnu::weak]] void ptxsim_use_block(void*, std::size_t, std::size_t, cudaStream_t);

// One stream writes, and another reads. All is in order unless `bug` names a mistake.
int pass_between_streams(std::string_view bug, int* values) {
    cudaStream_t writer = nullptr, reader = nullptr;
    cudaStreamCreateWithFlags(&writer, cudaStreamNonBlocking);
    cudaStreamCreateWithFlags(&reader, cudaStreamNonBlocking);
    cudaDeviceSynchronize();
    cudaEvent_t event = nullptr;
    cudaEventCreate(&event);
    if (bug == "early_event") cudaEventRecord(event, writer);
    write_at<<<1, 64, 0, writer>>>(values, 0);
    if (bug != "early_event") cudaEventRecord(event, writer);
    if (bug != "missing_event_wait") cudaStreamWaitEvent(reader, event);
    check_written<<<1, 64, 0, reader>>>(values);
    if (bug == "early_free") cudaFreeAsync(values, writer);
    return cudaStreamSynchronize(reader);
}

void launch_with_overlap(int* out) {
    cudaLaunchAttribute overlap{};
    overlap.id = cudaLaunchAttributeProgrammaticStreamSerialization;
    overlap.val.programmaticStreamSerializationAllowed = 1;
    const cudaLaunchConfig_t config{dim3(1), dim3(64), 0, nullptr, &overlap, 1};
    cudaLaunchKernelEx(&config, write_at, out, 0);
}

int main(int, char** argv) {
    const std::string_view bug = argv[1];
    int host[64] = {};
    int* out = nullptr;
    cudaMalloc(&out, sizeof host);
    if (bug != "unwritten") cudaMemset(out, 0, sizeof host);
    if (bug == "unwritten") add_without_atomics<<<1, 64>>>(out);
    if (bug == "use_after_free") cudaFree(out);

    if (bug == "none" || bug == "missing_event_wait" || bug == "early_event" || bug == "early_free")
        return pass_between_streams(bug, out);
    if (bug == "launch_attribute") launch_with_overlap(out);
    if (bug == "overrun_in_reused_block") {
        ptxsim_use_block(out, sizeof host, sizeof host - sizeof(int), nullptr);
        write_at<<<1, 64>>>(out, 0);
    }
    if (bug == "stale_read_in_reused_block") {
        write_at<<<1, 64>>>(out, 0);
        ptxsim_use_block(out, sizeof host, sizeof host, nullptr);
        check_written<<<1, 64>>>(out);
    }
    if (bug == "global_overrun") write_at<<<1, 64>>>(out, 1);
    if (bug == "use_after_free") write_at<<<1, 64>>>(out, 0);
    if (bug == "host_pointer") write_at<<<1, 64>>>(host, 0);
    if (bug == "misaligned")
        write_at<<<1, 1>>>(reinterpret_cast<int*>(reinterpret_cast<char*>(out) + 2), 0);
    if (bug == "shared_overrun") shared_overrun<<<1, 64>>>(out, 1);
    if (bug == "missing_barrier") read_unsynchronised<<<1, 64>>>(out, 32);
    if (bug == "missing_syncwarp") read_unsynchronised<<<1, 64>>>(out, 1);
    if (bug == "race_between_blocks") add_without_atomics<<<2, 64>>>(out);
    if (bug == "divergent_barrier") divergent_barrier<<<1, 64>>>(out);
    if (bug == "absent_lanes") absent_lanes<<<1, 64>>>(out);
    if (bug == "failed_assertion") failed_assertion<<<1, 64>>>(63);
    return cudaDeviceSynchronize();
}
