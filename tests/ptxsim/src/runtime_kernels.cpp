// The CUDA runtime's registration and launch functions.

#include <cstring>
#include <memory>
#include <span>

#include "fatbin.hpp"
#include "grid.hpp"
#include "runtime.hpp"

namespace ptxsim {
namespace {

struct Binary {
    const void* fatbin;
    std::unique_ptr<Module> parsed;

    Module& module() {
        if (!parsed) parsed = std::make_unique<Module>(extract_ptx(fatbin));
        return *parsed;
    }
};

// A kernel or variable, known to the host by the address of its stub.
struct Symbol {
    Binary* binary = nullptr;
    std::string name;
    std::optional<Program> linked;
    std::optional<std::size_t> dynamic_shared_limit;

    const Program& program() {
        if (!linked) linked = link(binary->module(), name);
        return *linked;
    }
    std::size_t max_dynamic_shared() {
        return dynamic_shared_limit.value_or(kSharedBytes - program().static_shared_bytes);
    }
};

std::map<const void*, Symbol>& symbols() {
    static auto* registered = new std::map<const void*, Symbol>;
    return *registered;
}

void register_symbol(void** binary, const void* stub, const char* name) {
    api_call([&] { symbols()[stub] = {reinterpret_cast<Binary*>(binary), name, {}, {}}; });
}

template <class Work>
auto naming_faults(const Symbol& kernel, Work work) {
    try {
        return work();
    } catch (const std::exception& fault) {
        throw Fault(fault.what() + ("\n  kernel " + demangle(kernel.name)));
    }
}

template <class Use>
cudaError_t with_kernel(const void* stub, Use use) {
    return api_call([&] {
        const auto found = symbols().find(stub);
        if (found == symbols().end()) return cudaErrorInvalidDeviceFunction;
        if (has_trouble("no-kernels")) return cudaErrorNoKernelImageForDevice;
        return naming_faults(found->second, [&] { return use(found->second); });
    });
}

struct Configuration {
    Launch launch;
    cudaStream_t stream;
};
thread_local std::vector<Configuration> configurations;

}  // namespace

Address symbol_address(const void* symbol) {
    const auto found = symbols().find(symbol);
    return found == symbols().end() ? 0
                                    : found->second.binary->module().address(found->second.name);
}

}  // namespace ptxsim

using namespace ptxsim;

// NOLINTBEGIN(bugprone-reserved-identifier): the code that nvcc generates calls these names.
extern "C" {

void** __cudaRegisterFatBinary(void* fatbin) {
    return reinterpret_cast<void**>(new Binary{fatbin, {}});
}
void __cudaRegisterFatBinaryEnd(void**) {}
void __cudaUnregisterFatBinary(void**) {}
char __cudaInitModule(void**) { return 1; }

void __cudaRegisterFunction(void** binary, const char* stub, char*, const char* name, int, uint3*,
                            uint3*, dim3*, dim3*, int*) {
    register_symbol(binary, stub, name);
}

void __cudaRegisterVar(void** binary, char* stub, char*, const char* name, int, size_t, int, int) {
    register_symbol(binary, stub, name);
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, size_t shared, cudaStream_t stream) {
    configurations.push_back({{grid, block, shared}, stream});
    return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, size_t* shared, void* stream) {
    const Configuration top = configurations.back();
    configurations.pop_back();
    *grid = top.launch.grid;
    *block = top.launch.block;
    *shared = top.launch.dynamic_shared_bytes;
    *static_cast<cudaStream_t*>(stream) = top.stream;
    return cudaSuccess;
}

cudaError_t cudaLaunchKernel(const void* func, dim3 grid, dim3 block, void** args, size_t shared,
                             cudaStream_t stream) {
    return with_kernel(func, [&](Symbol& kernel) {
        const std::uint64_t threads = std::uint64_t{block.x} * block.y * block.z;
        if (threads == 0 || threads > kernel.program().max_threads || block.z > 64 || grid.x == 0 ||
            grid.x > 0x7FFFFFFF || grid.y == 0 || grid.y > 65535 || grid.z == 0 || grid.z > 65535)
            return cudaErrorInvalidConfiguration;
        if (shared > kernel.max_dynamic_shared()) return cudaErrorInvalidValue;
        Launch launch{grid, block, shared,
                      std::vector<unsigned char>(kernel.program().parameter_bytes)};
        for (std::size_t i = 0; const Extent& parameter : kernel.program().parameters)
            std::memcpy(&launch.parameters[parameter.offset], args[i++], parameter.bytes);
        enqueue(stream, [&kernel, launch] {
            naming_faults(kernel, [&] { run_grid(kernel.program(), launch); });
        });
        return cudaSuccess;
    });
}

cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* config, const void* func, void** args) {
    // An attribute can let a kernel overlap the one before it, which no run here would show.
    const cudaError_t error = with_kernel(func, [&](Symbol&) {
        for (const cudaLaunchAttribute& attribute : std::span(config->attrs, config->numAttrs)) {
            if (attribute.id != cudaLaunchAttributeIgnore)
                throw Fault("launch attribute " + std::to_string(attribute.id) +
                            " is not modelled");
        }
        return cudaSuccess;
    });
    if (error != cudaSuccess) return error;
    return cudaLaunchKernel(func, config->gridDim, config->blockDim, args, config->dynamicSmemBytes,
                            config->stream);
}

cudaError_t __cudaGetKernel(cudaKernel_t* kernel, const void* stub) {
    *kernel = static_cast<cudaKernel_t>(const_cast<void*>(stub));
    return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(cudaKernel_t kernel, dim3 grid, dim3 block, void** arguments,
                               size_t shared, cudaStream_t stream) {
    return cudaLaunchKernel(kernel, grid, block, arguments, shared, stream);
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* func) {
    return with_kernel(func, [&](Symbol& kernel) {
        *attributes = {};
        attributes->ptxVersion = attributes->binaryVersion = kernel.binary->module().architecture();
        attributes->maxThreadsPerBlock = static_cast<int>(kernel.program().max_threads);
        attributes->sharedSizeBytes = kernel.program().static_shared_bytes;
        attributes->localSizeBytes = kernel.program().frame_bytes;
        attributes->maxDynamicSharedSizeBytes = static_cast<int>(kernel.max_dynamic_shared());
        return cudaSuccess;
    });
}

cudaError_t cudaFuncSetAttribute(const void* func, cudaFuncAttribute attribute, int value) {
    return with_kernel(func, [&](Symbol& kernel) {
        if (attribute != cudaFuncAttributeMaxDynamicSharedMemorySize) return cudaSuccess;
        if (value < 0 || value + kernel.program().static_shared_bytes > kOptInSharedBytes)
            return cudaErrorInvalidValue;
        kernel.dynamic_shared_limit = value;
        return cudaSuccess;
    });
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks, const void* func,
                                                                   int block, size_t dynamic,
                                                                   unsigned) {
    return with_kernel(func, [&](Symbol& kernel) {
        const std::size_t bytes =
            std::max<std::size_t>(1, dynamic + kernel.program().static_shared_bytes);
        *blocks = std::min(
            {kMaxResidentBlocks, kMaxThreads / block, static_cast<int>(kOptInSharedBytes / bytes)});
        return cudaSuccess;
    });
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, const void* func, int block,
                                                          size_t dynamic) {
    return cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(blocks, func, block, dynamic, 0);
}

}  // extern "C"
// NOLINTEND(bugprone-reserved-identifier)
