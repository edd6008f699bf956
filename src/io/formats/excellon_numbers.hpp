// What the digits of an Excellon coordinate mean.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace gputsp::io {

class ExcellonNumbers {
public:
    /// What the user declares, as in "inch,2:4,TZ", overrules the file. Throws `InvalidInput`.
    explicit ExcellonNumbers(std::string_view declared);

    /// Heeds a line in capitals that states a unit or a format, comments too. Returns whether it
    /// is such a command, or such a comment before the first number. Throws `InvalidInput` if it
    /// changes what `value_of` has relied on.
    bool learn(std::string_view line);

    /// Throws `InvalidInput` if the file does not tell.
    [[nodiscard]] double value_of(std::string_view digits);

    [[nodiscard]] const char* unit() const { return is_metric() == true ? "mm" : "inches"; }
    /// What was assumed, if anything.
    [[nodiscard]] const std::string& note() const { return note_; }

private:
    struct Places {
        int whole, fraction;
        bool operator==(const Places&) const = default;
    };
    /// The zeros that the file keeps.
    enum class Zeros { unknown, leading, trailing };

    [[nodiscard]] std::optional<bool> is_metric() const {
        return declared_.is_metric ? declared_.is_metric : is_metric_;
    }
    void learn_format(std::string_view word);
    bool learn_comment(std::string_view line);
    /// As stated, or as is usual for the unit.
    [[nodiscard]] Places places() const;
    /// From two digits with a colon or a point between them.
    [[nodiscard]] static std::optional<Places> counts_in(std::string_view word);

    struct Declared {
        std::optional<bool> is_metric;
        std::optional<Places> places;
        std::optional<Zeros> zeros;
    };

    Declared declared_;
    std::optional<bool> is_metric_;
    std::optional<Places> places_;
    Zeros zeros_ = Zeros::unknown;
    bool is_in_use_ = false;
    std::string note_;
};

}  // namespace gputsp::io
