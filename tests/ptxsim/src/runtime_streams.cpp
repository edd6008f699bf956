// The CUDA runtime's stream and event functions.

#include <chrono>
#include <memory>

#include "runtime.hpp"

// Work that awaits an event keeps to the record that it had then, so each record has its own time.
struct CUevent_st {
    using Clock = std::chrono::steady_clock;

    ptxsim::Ticket ticket = 0;
    std::shared_ptr<Clock::time_point> time;

    [[nodiscard]] ptxsim::Work new_record() {
        time = std::make_shared<Clock::time_point>();
        return [own = time] { *own = Clock::now(); };
    }
};

namespace ptxsim {

void record_all_streams(cudaEvent_t event) {
    event->ticket = enqueue_behind_all(event->new_record());
}

}  // namespace ptxsim

using namespace ptxsim;

extern "C" {

cudaError_t cudaDeviceSynchronize() {
    return api_call([] {
        ++Report::instance().totals.device_syncs;
        finish_all();
    });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags) {
    return api_call([&] {
        const cudaError_t error = start_context();
        if (error == cudaSuccess) *stream = new CUstream_st{(flags & cudaStreamNonBlocking) == 0};
        return error;
    });
}
cudaError_t cudaStreamCreate(cudaStream_t* stream) { return cudaStreamCreateWithFlags(stream, 0); }
cudaError_t cudaStreamDestroy(cudaStream_t stream) {
    return api_call([&] { stream->is_destroyed = true; });
}
cudaError_t cudaStreamQuery(cudaStream_t stream) {
    return api_call([&] { finish(stream); });
}
cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
    return api_call([&] {
        note_stream(stream);
        ++Report::instance().totals.stream_syncs;
        finish(stream);
    });
}
cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned) {
    return api_call([&] { enqueue(stream, [] {}, event->ticket); });
}

cudaError_t cudaLaunchHostFunc(cudaStream_t stream, cudaHostFn_t fn, void* data) {
    return api_call([&] { enqueue(stream, [=] { fn(data); }); });
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
    return api_call([&] { *event = new CUevent_st; });
}
cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned) {
    return cudaEventCreate(event);
}
cudaError_t cudaEventDestroy(cudaEvent_t event) {
    return api_call([&] { delete event; });
}
cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
    return api_call([&] { event->ticket = enqueue(stream, event->new_record()); });
}
cudaError_t cudaEventSynchronize(cudaEvent_t event) {
    return api_call([&] { finish(event->ticket); });
}
cudaError_t cudaEventQuery(cudaEvent_t event) { return cudaEventSynchronize(event); }
cudaError_t cudaEventElapsedTime(float* ms, cudaEvent_t start, cudaEvent_t end) {
    return api_call([&] {
        if (!start->time || !end->time) return cudaErrorInvalidResourceHandle;
        if (is_pending(start->ticket) || is_pending(end->ticket)) return cudaErrorNotReady;
        *ms = std::chrono::duration<float, std::milli>(*end->time - *start->time).count();
        return cudaSuccess;
    });
}

}  // extern "C"
