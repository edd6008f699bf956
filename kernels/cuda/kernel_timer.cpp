#include "cuda/kernel_timer.hpp"

#include <cxxabi.h>

#include <filesystem>

#include "base/text.hpp"

namespace gputsp::detail {
namespace {

/// As in "rounds.hpp: solve_clusters".
std::string spell(KernelName kernel) {
    const std::string_view name = kernel.name;
    if (kernel.file == nullptr) return std::string(name);
    return text(std::filesystem::path(kernel.file).filename().string(), ": ",
                name.substr(0, name.find('<')));
}

}  // namespace

std::string plain_name(const std::type_info& type) {
    const std::unique_ptr<char, void (*)(void*)> readable(
        abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr), std::free);
    std::string name = readable ? readable.get() : type.name();
    constexpr std::string_view kNamespace = "gputsp::detail::";
    for (std::size_t at = 0; (at = name.find(kNamespace)) != std::string::npos;)
        name.erase(at, kNamespace.size());
    return name;
}

KernelTotals KernelTimer::during(const std::function<void()>& work) {
    totals_ = std::make_unique<KernelTotals>();
    try {
        work();
        while (!pending_.empty()) read_oldest();
    } catch (...) {
        *this = {};
        throw;
    }
    return *std::exchange(totals_, nullptr);
}

void KernelTimer::read_oldest() {
    const Pending& oldest = pending_.front();
    KernelTotal& total = (*totals_)[spell(oldest.name)];
    total.seconds += seconds_between(oldest.before, oldest.after);
    ++total.launches;
    pending_.pop_front();
}

}  // namespace gputsp::detail
