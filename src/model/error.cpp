#include "base/message.hpp"

namespace gputsp {
namespace {

std::optional<std::int64_t> first_mention(const detail::Message& message, std::string_view noun) {
    const std::vector<std::int64_t> indices = message.mentioned(noun);
    return indices.empty() ? std::nullopt : std::optional(indices[0]);
}

}  // namespace

std::vector<std::int64_t> InvalidInput::stops() const {
    return detail::Message(*this).mentioned(detail::kStopNoun);
}

std::optional<std::int64_t> InvalidInput::route() const {
    return first_mention(*this, detail::kRouteNoun);
}

std::optional<std::int64_t> InvalidInput::problem() const {
    return first_mention(*this, detail::kProblemNoun);
}

std::string InvalidInput::message(int first) const { return detail::Message(*this).in({first}); }

}  // namespace gputsp
