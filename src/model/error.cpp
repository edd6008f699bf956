#include "base/refusal.hpp"

namespace gputsp {
namespace {

std::optional<std::int64_t> first_mention(const detail::Refusal* refusal, std::string_view noun) {
    if (refusal == nullptr) return std::nullopt;
    const std::vector<std::int64_t> indices = refusal->mentioned(noun);
    return indices.empty() ? std::nullopt : std::optional(indices[0]);
}

}  // namespace

std::vector<std::int64_t> InvalidInput::stops() const {
    return refusal_ ? refusal_->mentioned(detail::kStopNoun) : std::vector<std::int64_t>();
}

std::optional<std::int64_t> InvalidInput::route() const {
    return first_mention(refusal_.get(), detail::kRouteNoun);
}

std::optional<std::int64_t> InvalidInput::problem() const {
    return first_mention(refusal_.get(), detail::kProblemNoun);
}

std::string InvalidInput::message(int first) const {
    return refusal_ ? refusal_->message(first) : what();
}

}  // namespace gputsp
