// The lines of an Excellon program that belong to a change of tools, and must move with it: the
// stop for the change, and the comment that says whether the holes from there on are plated.
#pragma once

#include <gputsp/error.hpp>
#include <map>
#include <string>
#include <string_view>
#include <utility>

namespace gputsp::io {

class ToolChanges {
public:
    /// Returns whether it is such a line. `command` is the line in capitals, without blanks.
    bool take(std::string_view line, std::string_view command) {
        const bool is_plating = command == ";TYPE=PLATED" || command == ";TYPE=NON_PLATED";
        if (is_plating) now_.plating = std::string(line) + '\n';
        if (command == "M06") (now_.after += '\n') += line;
        return is_plating || command == "M06";
    }

    void note_selection() {
        if (!now_.after.empty()) now_.before += std::exchange(now_.after, {}).substr(1) + '\n';
        is_selected_anew_ = true;
    }

    /// Throws `InvalidInput` if such a line sets this cut apart from the tool's others.
    void note_cut(int tool) {
        if (has_cut(tool) && by_tool_.at(tool).plating != now_.plating)
            throw InvalidInput("one tool has both plated and unplated holes");
        // A tool with no such line would come under that of whichever goes before it.
        if (!by_tool_.empty() && by_tool_.begin()->second.plating.empty() && !now_.plating.empty())
            throw InvalidInput("these holes have a ;TYPE line, so the first ones need one too");
        by_tool_.try_emplace(tool, now_);
        if (!std::exchange(is_selected_anew_, false) && !now_.after.empty())
            throw InvalidInput("M06 between the holes of one tool is not supported");
        now_.before.clear();
        now_.after.clear();
    }

    [[nodiscard]] bool has_cut(int tool) const { return by_tool_.contains(tool); }

    /// The line that takes a tool which has cut, with those that go with it.
    [[nodiscard]] std::string around(int tool, const std::string& line) const {
        const Lines& own = by_tool_.at(tool);
        return own.plating + own.before + line + own.after;
    }

private:
    struct Lines {
        std::string plating, before, after;
    };

    Lines now_;
    std::map<int, Lines> by_tool_;
    bool is_selected_anew_ = false;
};

}  // namespace gputsp::io
