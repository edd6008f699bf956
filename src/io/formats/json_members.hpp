// The members of a JSON file beside its stops or its costs. One that states a constraint is
// honoured or refused.
#pragma once

#include "io/input.hpp"
#include "io/text/json.hpp"

namespace gputsp::io {

class OtherMembers {
public:
    void add(std::string_view key, JsonValue value);

    /// Throws `InvalidInput` for a constraint that is neither read nor ignored.
    void heed(const Source& source, const Ignored& ignored, Input& input) const;

private:
    std::vector<std::string> constraints_;
    bool starts_at_first_ = false;
};

}  // namespace gputsp::io
