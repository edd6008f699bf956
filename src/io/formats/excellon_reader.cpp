// Excellon drill files. Each cut is a stop, and each tool a group. A command whose effect could
// depend on the order of the cuts is refused.
#include <algorithm>
#include <map>
#include <utility>

#include "io/formats/drill_file.hpp"
#include "io/formats/excellon_numbers.hpp"
#include "io/formats/excellon_tools.hpp"
#include "io/formats/readers.hpp"
#include "io/table/columns.hpp"
#include "io/table/records.hpp"
#include "io/table/stops.hpp"
#include "io/text/words.hpp"

namespace gputsp::io {
namespace {

/// In capitals, and without its blanks and any comment after it.
std::string command_in(std::string_view line) {
    line = trim(line);
    std::string command;
    for (const char c : line.starts_with(';') ? line : line.substr(0, line.find(';'))) {
        if (c != ' ' && c != '\t')
            command += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    }
    return command;
}

/// Removes a letter and its number from the front, if it is that letter.
std::optional<std::string_view> take_code(std::string_view& rest, char letter) {
    if (!rest.starts_with(letter)) return std::nullopt;
    const std::string_view number = rest.substr(1, rest.find_first_not_of("+-.0123456789", 1) - 1);
    rest.remove_prefix(1 + number.size());
    return number;
}

bool is_any_of(std::string_view command, std::initializer_list<std::string_view> known) {
    return std::ranges::count(known, command) > 0;
}

bool is_position(std::string_view command) {
    return command.starts_with('X') || command.starts_with('Y') || command.starts_with("G00");
}

class DrillReader {
public:
    DrillReader(const Source& source, std::string_view format)
        : source_(source), numbers_(format) {}

    Input read(const ReadOptions& options) {
        std::string_view rest = source_.contents;
        while (!rest.empty() && !has_ended_) {
            const std::string_view line = take_line(rest);
            try {
                read_line(line, command_in(line));
            } catch (const InvalidInput& error) {
                source_.fail_at(line, error);
            }
        }
        if (is_down_)
            source_.fail_at(source_.end(), "the file ends before the router is lifted by M16");
        if (file_.cuts.empty()) source_.fail_at(source_.end(), "the drill file has no holes");
        for (std::string_view more = rest; !more.empty();) {
            if (const std::string_view line = take_line(more); is_position(command_in(line)))
                source_.fail_at(line, "a hole after the end of the program");
        }
        file_.tail = since_cut_ + std::string(rest);
        return finish(options);
    }

private:
    void read_line(std::string_view line, const std::string& command) {
        const bool sets_numbers = numbers_.learn(command);
        if (command == "G91" || command == "ICI" || command == "ICI,ON")
            throw InvalidInput("incremental coordinates are not supported; export absolute ones");
        if (command == "M48") {
            if (has_taken_tool())
                throw InvalidInput("a header must come before the first tool is taken");
            is_in_header_ = has_header_ = true;
            changes_ = {};
        }
        if (is_in_header_) {
            if (command.starts_with('X') || command.starts_with('Y'))
                throw InvalidInput("a hole within the header, which ends with % or M95");
            is_in_header_ = command != "%" && command != "M95";
            if (command.starts_with('T')) note_diameter(command);
            return keep(line);
        }
        if (is_down_) return continue_rout(line, command);
        if (command.starts_with(";#@!TO"))
            throw InvalidInput("an attribute of the holes that follow would not stay with them");
        // A comment before all else may turn out to stand above a header, so the head keeps it too.
        const bool has_begun = has_header_ || has_taken_tool();
        if ((has_begun || command.starts_with(';')) && changes_.take(line, command)) {
            if (!file_.cuts.empty() || !has_begun) keep(line);
            return;
        }
        // Some readers drill there, and others only move.
        if (!command.empty() && command[0] != ';' && std::exchange(has_hovered_, false) &&
            command != "M15")
            throw InvalidInput(
                "the position before this line comes while the router is up; put G05 before holes");
        if (command.starts_with('T') && command.find_first_of("0123456789") == 1)
            return take_tool(line, command);
        if (is_position(command)) return go_to(command);
        if (command.starts_with('R') && command.find_first_of("XY") != command.npos)
            return repeat(line, command);
        if (command == "M15") return plunge();
        const bool is_remark = command.starts_with(';') || command.starts_with("M47");
        if (is_remark && !sets_numbers && has_taken_tool()) {
            remarks_.append(line) += '\n';
            since_cut_.append(line) += '\n';
            return;
        }
        if (is_any_of(command, {"G05", "G81"})) is_routing_ = false;
        has_ended_ = is_any_of(command, {"M30", "M00"});
        const bool is_for_all =
            file_.cuts.empty() && (command.starts_with("G93") || command.starts_with("FMAT"));
        if (!is_remark && !sets_numbers && !has_ended_ && !is_for_all &&
            !is_any_of(command,
                       {"", "%", "G05", "G81", "G90", "G40", "M16", "M17", "M06", "ICI,OFF"}))
            throw invalid_input("the command ", excerpt(trim(line)), " is not supported");
        keep(line);
    }

    [[nodiscard]] bool has_taken_tool() const { return !file_.tool_lines.empty(); }

    /// For the head or the tail. Between cuts it says nothing that the writer does not say again.
    void keep(std::string_view line) {
        (file_.cuts.empty() ? file_.head : since_cut_).append(line) += '\n';
    }

    /// Returns the tool's number.
    std::int64_t note_diameter(std::string_view command) {
        const std::int64_t number = parse_integer(take_code(command, 'T').value_or("")).value_or(0);
        command.remove_prefix(std::min(command.find('C'), command.size()));
        if (const auto diameter = take_code(command, 'C')) {
            const auto [known, is_new] = diameters_.try_emplace(number, *diameter);
            if (parse_number(known->second) != parse_number(*diameter))
                throw invalid_input("tool T", number, " gets a second diameter");
        }
        return number;
    }

    void take_tool(std::string_view line, const std::string& command) {
        if (command.find_first_of("XY") != command.npos)
            throw InvalidInput("a tool and a position must have a line each");
        const std::int64_t number = note_diameter(command);
        tool_.reset();
        if (number == 0 && !diameters_.contains(0)) return keep(line);
        changes_.note_selection();
        const auto known = std::ranges::find(tool_numbers_, number);
        tool_ = static_cast<int>(known - tool_numbers_.begin());
        if (known == tool_numbers_.end()) {
            tool_numbers_.push_back(number);
            file_.tool_lines.emplace_back(line);
        } else if (std::string& first = file_.tool_lines[*tool_]; !changes_.has_cut(*tool_)) {
            // That line only defined it.
            if (first != line) file_.head += std::exchange(first, line) + '\n';
        } else if (command.find_first_of("FS") != command.npos && command != command_in(first)) {
            throw invalid_input("tool T", number, " gets another feed or speed between its holes");
        }
    }

    /// Takes any X and Y from the front. What is left out stays as it was.
    void move(std::string_view& rest) {
        if (const auto x = take_code(rest, 'X'))
            std::tie(at_.x, spelt_x_) = std::pair(numbers_.value_of(*x), *x);
        if (const auto y = take_code(rest, 'Y'))
            std::tie(at_.y, spelt_y_) = std::pair(numbers_.value_of(*y), *y);
    }

    [[nodiscard]] std::string position() const {
        if (spelt_x_.empty() || spelt_y_.empty())
            throw InvalidInput(
                "this position needs both X and Y, since none before it gives the other");
        return text('X', spelt_x_, 'Y', spelt_y_);
    }

    void begin_cut(const std::string& line, bool is_routed) {
        if (!tool_) throw InvalidInput("a cut before any tool is taken with a line such as T1");
        changes_.note_cut(*tool_);
        file_.cuts.push_back({*tool_, std::exchange(remarks_, {}) + line + '\n', is_routed});
        starts_.push_back(at_);
        ends_.push_back(at_);
        since_cut_.clear();
    }

    void go_to(std::string_view rest) {
        const bool is_move = take_any(rest, std::array{std::string_view("G00")});
        has_hovered_ = is_routing_ && !is_move;
        is_routing_ |= is_move;
        move(rest);
        if (!is_routing_) begin_cut(position(), false);
        if (!is_routing_ && take_any(rest, std::array{std::string_view("G85")})) {
            move(rest);
            std::string& lines = file_.cuts.back().lines;
            lines.insert(lines.size() - 1, "G85" + position());
            ends_.back() = at_;
        }
        if (!rest.empty()) throw invalid_input(excerpt(rest), " after a position is not supported");
    }

    void repeat(std::string_view line, std::string_view rest) {
        const auto count = parse_integer(take_code(rest, 'R').value_or(""));
        if (!count || *count < 0 || file_.cuts.empty() || file_.cuts.back().is_routed ||
            file_.cuts.back().tool != tool_ || is_routing_)
            throw InvalidInput("a repeat needs a count, and a hole just before it");
        const auto step = [&](char axis, double& at, std::string& spelt) {
            if (const auto digits = take_code(rest, axis)) {
                at += static_cast<double>(*count) * numbers_.value_of(*digits);
                spelt.clear();
            }
        };
        step('X', at_.x, spelt_x_);
        step('Y', at_.y, spelt_y_);
        if (!rest.empty() || !is_usable(at_.x) || !is_usable(at_.y))
            throw invalid_input("the repeat ", excerpt(trim(line)), " is not supported");
        file_.cuts.back().lines.append(line) += '\n';
        ends_.back() = at_;
    }

    void plunge() {
        begin_cut(text("G00", position(), "\nM15"), true);
        is_down_ = is_routing_ = true;
    }

    void continue_rout(std::string_view line, std::string_view rest) {
        file_.cuts.back().lines.append(line) += '\n';
        if (is_any_of(rest, {"M16", "M17"})) is_down_ = false;
        if (!is_down_ || rest.empty() || rest.starts_with(';')) return;
        take_any(rest, std::array<std::string_view, 3>{"G01", "G02", "G03"});
        move(rest);
        ends_.back() = at_;
        for (const char letter : {'A', 'I', 'J', 'F'}) std::ignore = take_code(rest, letter);
        if (!rest.empty())
            throw invalid_input("the command ", excerpt(trim(line)),
                                " is not supported while the router is down");
    }

    [[nodiscard]] Table list_cuts(bool has_ends) const {
        RecordTable table(source_);
        for (std::size_t i = 0; i < file_.cuts.size(); ++i) {
            table.put_number(table.column(has_ends ? "x1" : "x"), starts_[i].x);
            table.put_number(table.column(has_ends ? "y1" : "y"), starts_[i].y);
            if (has_ends) table.put_number(table.column("x2"), ends_[i].x);
            if (has_ends) table.put_number(table.column("y2"), ends_[i].y);
            const std::int64_t number = tool_numbers_[file_.cuts[i].tool];
            table.put_text(table.column("tool"), text('T', number));
            const auto diameter = diameters_.find(number);
            table.put_text(table.column("diameter"),
                           diameter != diameters_.end() ? diameter->second : "");
            table.add_row();
        }
        return table.finish("hole");
    }

    /// Numbers the cuts in the order that they must keep. A routed path may cut a part free, so
    /// nothing moves past one. Between those, the tools keep the order of their first use.
    [[nodiscard]] std::vector<int> stages() const {
        std::vector<int> stages;
        std::map<int, int> by_tool;
        int count = 0;
        for (const DrillFile::Cut& cut : file_.cuts) {
            if (cut.is_routed) by_tool.clear();
            const int stage =
                cut.is_routed ? count : by_tool.try_emplace(cut.tool, count).first->second;
            count += stages.emplace_back(stage) == count ? 1 : 0;
        }
        return stages;
    }

    Input finish(const ReadOptions& options) {
        refuse_axis_options(source_, options, "a drill file");
        if (!options.groups.empty() && options.groups != "tool")
            throw invalid_input("groups"_option, ": a drill file's groups are its tools");
        const Metric metric = options.metric_or_straight();
        const bool has_ends = starts_ != ends_;
        Input input{has_ends ? Problem::from_strokes(starts_, ends_, Direction::one_way, metric)
                             : Problem(starts_, metric)};
        std::vector<int> tools;
        std::vector<bool> is_used(tool_numbers_.size());
        for (const DrillFile::Cut& cut : file_.cuts) is_used[tools.emplace_back(cut.tool)] = true;
        // The line of a tool with no holes may be its definition.
        for (std::size_t tool = 0; tool < is_used.size(); ++tool) {
            std::string& line = file_.tool_lines[tool];
            if (!is_used[tool]) file_.head += line + '\n';
            if (is_used[tool]) line = changes_.around(static_cast<int>(tool), line);
        }
        const auto used = std::ranges::count(is_used, true);
        const bool keeps_order = options.tool_order == ToolOrder::keep;
        if (std::vector<int> groups = keeps_order ? stages() : tools;
            std::ranges::min(groups) < std::ranges::max(groups)) {
            input.builder.groups = std::move(groups);
            input.builder.are_groups_ordered = keeps_order;
        }
        input.description = text("Excellon in ", numbers_.unit(), ", ", used, " tool(s) in ",
                                 keeps_order ? "the file's" : "any", " order");
        if (!numbers_.note().empty()) input.notes.emplace_back(numbers_.note());
        input.table = list_cuts(has_ends);
        if (!options.id.empty())
            input.id_column = find_column(*input.table, options.id, "id"_option);
        input.drill = std::make_shared<const DrillFile>(std::move(file_));
        return input;
    }

    const Source& source_;
    DrillFile file_;
    ExcellonNumbers numbers_;
    ToolChanges changes_;
    std::vector<Point> starts_, ends_;  ///< By cut.
    std::vector<std::int64_t> tool_numbers_;
    std::map<std::int64_t, std::string> diameters_;
    std::optional<int> tool_;
    Point at_;
    std::string spelt_x_, spelt_y_;  ///< Empty where the file has not spelt `at_`.
    std::string remarks_;            ///< They go with the next cut, if there is one.
    std::string since_cut_;
    bool has_hovered_ = false;  ///< Whether a bare position came while the router was up.
    bool has_header_ = false, is_in_header_ = false, is_routing_ = false, is_down_ = false,
         has_ended_ = false;
};

}  // namespace

bool is_excellon(std::string_view start) {
    bool has_tool = false;
    while (!start.empty()) {
        const std::string command = command_in(take_line(start));
        if (command == "M48") return true;
        std::string_view rest = command;
        if (has_tool && take_code(rest, 'X') > "" && take_code(rest, 'Y') > "" && rest.empty())
            return true;
        if (command.find(',') != command.npos && !command.starts_with(';') &&
            !command.starts_with("METRIC") && !command.starts_with("INCH"))
            return false;
        has_tool |= command.starts_with('T') && command.find_first_of("0123456789") == 1;
    }
    return false;
}

Input read_excellon(const Source& source, const ReadOptions& options) {
    return DrillReader(source, options.drill_format).read(options);
}

}  // namespace gputsp::io
