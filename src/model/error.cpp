#include "base/message.hpp"

namespace gputsp {
namespace {

std::optional<std::int64_t> first_mention(const detail::Message& message, std::string_view noun) {
    const std::vector<std::int64_t> indices = message.mentioned(noun);
    return indices.empty() ? std::nullopt : std::optional(indices[0]);
}

}  // namespace

std::vector<std::int64_t> Error::stops() const {
    return detail::Message(*this).mentioned(detail::kStopNoun);
}

std::optional<std::int64_t> Error::route() const {
    return first_mention(*this, detail::kRouteNoun);
}

std::optional<std::int64_t> Error::problem() const {
    return first_mention(*this, detail::kProblemNoun);
}

std::string Error::message(int first) const { return detail::Message(*this).in({first}); }

}  // namespace gputsp
