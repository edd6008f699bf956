#include "part_readers.hpp"

#include <filesystem>

#include "cost/metric.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/tour_reader.hpp"
#include "io/formats/tsplib_fleet.hpp"
#include "io/formats/tsplib_heading.hpp"
#include "io/table/coordinates.hpp"
#include "io/table/stops.hpp"

namespace gputsp::io {
namespace {

std::int64_t lines_up_to(const Source& source, std::string_view place) {
    return std::ranges::count(source.from(0).substr(0, place.data() - source.contents.data()),
                              '\n');
}

class NodesPart {
public:
    NodesPart(const Source& head, const ReadOptions& options, PointsPart& part) : part_(part) {
        if (options.names_axes())
            throw InvalidInput(head.name + " is a TSPLIB file, which has no columns");
        std::string_view rest = head.contents;
        while (!take_heading(head, take_line(rest), options.ignored)) {
            if (rest.empty()) head.fail_at(head.end(), "no NODE_COORD_SECTION has begun");
        }
        heading_lines_ = lines_up_to(head, rest);
        if (heading_.dimension == 0)
            head.fail(heading_lines_, "DIMENSION must come before the data");
        if (heading_.weights == nullptr && !options.metric)
            head.fail(heading_lines_, "no EDGE_WEIGHT_TYPE has come; add one, or give --metric");
        part.metric = options.metric ? *options.metric : heading_.weights->metric;
        part.dimension = heading_.dimension;
        if (!heading_.name.empty()) part.name = heading_.name;
        part.description = text("TSPLIB ", heading_.weights_name);
    }

    [[nodiscard]] std::int64_t heading_lines() const { return heading_lines_; }

    void take(const Source& piece) {
        for (std::string_view rest = piece.contents; !rest.empty() && !part_.has_eof;) {
            const std::string_view line = take_line(rest);
            std::string_view words = line;
            const std::string_view first = take_word(words);
            if (const std::optional<std::int64_t> number = parse_integer(first)) {
                add(*number, read_node(words, heading_.axes(), piece, line), piece, line);
            } else if (opens_section(split_entry(line))) {
                refuse_line(piece, line);
            } else if (to_lower(first) == "eof") {
                part_.has_eof = true;
            } else if (!first.empty() && !first.starts_with('#') &&
                       split_entry(line).keyword != "comment") {
                piece.fail_at(line, text("expected a stop's number, but found ", excerpt(first)));
            }
        }
    }

private:
    [[noreturn]] static void refuse_line(const Source& source, std::string_view line) {
        refuse_in_parts(text(source.name, ", line ",
                             source.lines_before + lines_up_to(source, line) + 1, ": ",
                             excerpt(trim(line))));
    }

    /// Returns whether the coordinates follow.
    bool take_heading(const Source& head, std::string_view line, const Ignored& ignored) {
        const Entry entry = split_entry(line);
        std::string_view words = entry.value;
        const std::string_view word = take_word(words);
        if (entry.keyword == "node_coord_section" && word.empty()) return true;
        if (opens_section(entry) || entry.keyword == "gtsp_sets" ||
            (entry.keyword == "type" && to_lower(word) != "tsp" && to_lower(word) != "stsp"))
            refuse_line(head, line);
        if (is_data(entry)) head.fail_at(line, "numbers before NODE_COORD_SECTION");
        if (looks_like_constraint(entry.keyword))
            refuse_constraint(entry, {0, &head, trim(line)}, ignored);
        if (heading_.take(entry, head, line) && heading_.axes() == 0) refuse_line(head, line);
        return false;
    }

    void add(std::int64_t number, std::array<double, 3> at, const Source& piece,
             std::string_view line) {
        if (detail::is_spherical(part_.metric)) std::swap(at[0], at[1]);  // The latitude is first.
        if (part_.metric == Metric::haversine && (std::abs(at[0]) > 360 || std::abs(at[1]) > 90))
            piece.fail_at(line, "the stop is no geographic position; its latitude must come first");
        if (part_.points.empty()) part_.first_number = number;
        part_.has_own_numbers |=
            number < 0 || number - std::ssize(part_.points) != part_.first_number;
        part_.points.push_back({at[0], at[1]});
        if (heading_.axes() == 3) part_.z.push_back(at[2]);
    }

    PointsPart& part_;
    TsplibHeading heading_{INT64_MAX};
    std::int64_t heading_lines_ = 0;
};

class RowsPart {
public:
    RowsPart(const Source& head, const ReadOptions& options, PointsPart& part)
        : part_(part), options_(options) {
        if (!is_delimited(head.contents))
            refuse_in_parts(head.name + ", which is neither TSPLIB nor a table,");
        if (to_lower(head.name).ends_with(".qs"))
            refuse_in_parts(head.name + ", a file of Concorde's,");
        Input input = read_input(head, options);
        input.build();
        if (input.problem.metric() == Metric::matrix || !input.table)
            refuse_in_parts(head.name + ", a matrix,");
        if (!input.problem.stroke_ends().empty())
            refuse_in_parts(head.name + ", a table of strokes,");
        first_ = std::move(*input.table);
        part.metric = input.problem.metric();
        part.description = std::move(input.description);
        part.notes = input.all_notes();
        std::erase_if(part.notes,
                      [](const Message& note) { return note.pieces[0].words == kTotalNote; });
        if (!first_.axes.z) return;
        z_ = first_;
        z_->axes = {first_.axes.x, *first_.axes.z};
        z_->decimal_mark = '.';
        Notes unheard;
        std::ignore = read_points(*z_, options, unheard);
    }

    [[nodiscard]] std::int64_t heading_lines() const {
        return lines_up_to(*first_.source, first_.rows[0]);
    }

    void take(Source piece) {
        Notes notes;
        Table table = read_more_rows(first_, std::move(piece), options_.ignored, notes);
        keep_note(notes);
        if (table.rows.empty()) return;
        for (int row = 0; row < table.size(); ++row) {
            if (has_inner_line(table.rows[row]))
                table.fail(row,
                           "a cell goes on in the next line, so the file cannot be read in parts");
        }
        const std::vector<Point> points = read_as(first_, table);
        if (part_.metric == Metric::haversine)
            check_geographic(table, points, "for a plane, give --x and --y");
        part_.points.insert(part_.points.end(), points.begin(), points.end());
        for (const Point point : z_ ? read_as(*z_, table) : std::vector<Point>())
            part_.z.push_back(point.y);
        part_.ends_with_total = is_labelled_total(table, table.size() - 1);
    }

private:
    /// By the axes and the decimal mark of the first rows, so that all parts read alike.
    std::vector<Point> read_as(const Table& first, Table table) {
        std::tie(table.axes, table.decimal_mark) = std::tie(first.axes, first.decimal_mark);
        Notes notes;
        const char mark = first.decimal_mark == ',' ? ',' : options_.decimal_mark;
        std::vector<Point> points = read_points(table, {.decimal_mark = mark}, notes);
        if (table.decimal_mark != first.decimal_mark)
            table.fail(0, "decimal commas follow, but the first rows have none; give --decimal");
        keep_note(notes);
        return points;
    }

    void keep_note(const Notes& notes) {
        for (const Message& note : notes) {
            if (part_.own_note.empty() && std::ranges::count(part_.notes, note) == 0)
                part_.own_note = note.in(detail::kCommandWording);
        }
    }

    PointsPart& part_;
    ReadOptions options_;
    Table first_;
    std::optional<Table> z_;  ///< The same, with the third axis as its second.
};

template <class Reader>
void read_part_by(FilePart& file, std::int64_t lines_before, const ReadOptions& options,
                  PointsPart& part) {
    part.name = std::filesystem::path(file.head().name).stem().string();
    Reader reader(file.head(), options, part);
    file.read(lines_before, reader.heading_lines(), [&](Source&& piece) {
        reader.take(std::move(piece));
        if (part.points.size() > Problem::kMaxStops)
            throw InvalidInput(text(file.head().name, " has over ", Problem::kMaxStops,
                                    " stops for each rank; take more ranks"));
    });
}

}  // namespace

void refuse_in_parts(const std::string& what) {
    throw InvalidInput(what +
                       " is for gputsp solve; gputsp-mpi finds closed tours through the points of "
                       "TSPLIB and CSV files");
}

void read_points_part(FilePart& file, std::int64_t lines_before, const ReadOptions& options,
                      PointsPart& part) {
    const std::string_view head = file.head().contents;
    (is_tsplib(head) ? read_part_by<NodesPart> : read_part_by<RowsPart>)(file, lines_before,
                                                                         options, part);
}

void read_tour_part(FilePart& file, std::int64_t lines_before, TourPart& part) {
    const std::optional<std::string_view> section = tour_section(file.head().contents);
    // The keyword's line may have numbers too.
    const std::int64_t heading_lines = section ? lines_up_to(file.head(), *section) : 0;
    file.read(lines_before, heading_lines, [&](const Source& piece) {
        const std::string_view all = piece.contents;
        const bool is_first = piece.lines_before == heading_lines;
        part.has_eof = part.has_eof ||
                       take_tour_numbers(piece, is_first ? tour_section(all).value_or(all) : all,
                                         ".tour", part.numbers);
    });
}

}  // namespace gputsp::io
