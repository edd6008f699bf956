// TSPLIB (Reinelt, "TSPLIB 95"), GTSPLIB and CVRPLIB, with the loose spelling that real files have.
// Nothing is allocated on the word of DIMENSION alone.
#include <algorithm>
#include <array>
#include <utility>

#include "cost/metric.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/tsplib_fleet.hpp"
#include "io/formats/tsplib_heading.hpp"
#include "io/formats/tsplib_lines.hpp"
#include "io/formats/tsplib_places.hpp"
#include "io/formats/tsplib_plain_nodes.hpp"
#include "io/text/words.hpp"
#include "model/matrix_cells.hpp"

namespace gputsp::io {
namespace {

using detail::MatrixCells;
using detail::MatrixLayout;

constexpr std::array<std::string_view, 6> kTypes{"tsp", "stsp", "atsp", "gtsp", "agtsp", "hcp"};

class Reader {
public:
    Reader(const Source& source, InputFile* file)
        : source_(&source), file_(file), rest_(source.contents) {}

    Input read(const ReadOptions& options) {
        while (!rest_.empty()) {
            line_ = take_line(rest_);
            const Entry entry = split_entry(line_);
            if (entry.keyword == "eof") break;
            if (opens_section(entry)) {
                if (!entry.value.empty())
                    rest_ = source_->from(entry.value.data() - source_->contents.data());
                is_ignored(options.ignored, entry.keyword) ? skip_section()
                                                           : read_section(entry.keyword);
            } else if (!entry.keyword.empty() && !entry.keyword.starts_with('#')) {
                read_keyword(entry);
            }
        }
        return build(options);
    }

private:
    [[noreturn]] void fail(const Message& cause) const { source_->fail_at(line_, cause); }

    void read_keyword(const Entry& entry) {
        std::string_view words = entry.value;
        const std::string_view word = take_word(words);
        const std::string value = to_lower(word);
        if (is_data(entry)) {
            fail(size_ == 0 || (points_.empty() && !distances_)
                     ? "numbers before a keyword such as NODE_COORD_SECTION says what they are"
                     : text("more data than DIMENSION ", size_, " allows"));
        }
        if (const int axes_before = axes(); heading_.take(entry, *source_, line_)) {
            if (!points_.empty() && axes() != axes_before)
                fail("EDGE_WEIGHT_TYPE contradicts the coordinates above");
            size_ = static_cast<int>(heading_.dimension);
        } else if (entry.keyword == "type") {
            if (!fleet_.take_type(value) && std::ranges::count(kTypes, value) == 0)
                fail(text("TYPE ", excerpt(word),
                          " is not supported; TSP, ATSP, GTSP, HCP, CVRP and VRPTW are"));
            needs_groups_ = value.ends_with("gtsp");
            is_directed_ = value.starts_with('a');
            is_graph_ = value == "hcp";
        } else if (entry.keyword == "edge_data_format") {
            lists_neighbors_ = value == "adj_list";
        } else if (entry.keyword == "edge_weight_unit_of_measurement") {
            has_road_unit_ = true;
        } else if (entry.keyword == "edge_weight_format" && value != "function") {
            layout_ = MatrixLayout::named(value);
            if (!layout_) fail(text("EDGE_WEIGHT_FORMAT ", excerpt(word), " is not supported"));
        } else if (entry.keyword == "gtsp_sets") {
            const std::optional<std::int64_t> count = parse_integer(word);
            if (!count) fail(text("GTSP_SETS is ", excerpt(entry.value), ", not a number of sets"));
            declared_groups_ = Mention{*count, source_, line_};
        } else {
            fleet_.take_keyword(entry, *source_, line_);
        }
    }

    void read_section(const std::string& keyword) {
        if (size_ == 0) fail("DIMENSION must come before the data");
        if (keyword == "node_coord_section" && axes() != 0) return read_coordinates();
        if (keyword == "edge_weight_section") return read_weights();
        if (keyword == "fixed_edges_section") return read_fixed_edges();
        if (keyword == "gtsp_set_section") return read_groups();
        if (keyword == "edge_data_section" && is_graph_) return read_links();
        if (fleet_.take_section(keyword, *source_, line_, rest_)) return;
        if (keyword != "display_data_section" && keyword != "node_coord_section") {
            fail({excerpt(trim(line_)), " belongs to a kind of problem that is not supported",
                  or_ignore(keyword)});
        }
        // Road instances have latitudes and longitudes.
        places_ = take_places(rest_, has_road_unit_ && keyword == "node_coord_section");
    }

    void skip_section() {
        while (peek_number()) std::ignore = take_word(rest_);
    }

    void read_links() {
        while (peek_number()) {
            const auto from = take_id();
            if (!from) return;
            const int stop = stop_of({*from, source_, line_});
            for (auto to = take_id(); to || !lists_neighbors_; to = take_id()) {
                if (!to) fail("an edge has only one end");
                links_.push_back({stop, stop_of({*to, source_, line_})});
                if (!lists_neighbors_) break;
            }
        }
    }

    [[nodiscard]] int axes() const { return heading_.axes(); }

    [[nodiscard]] std::optional<double> peek_number() const {
        std::string_view ahead = rest_;
        return parse_number(take_word(ahead));
    }

    void read_coordinates() {
        if (!points_.empty()) fail("a second NODE_COORD_SECTION");
        // The last line is read here, so that a message about what follows can point at it.
        if (axes() == 2) points_ = take_plain_nodes(rest_, size_ - 1);
        ids_.add_positions(static_cast<int>(points_.size()));
        while (std::ssize(points_) < size_) {
            if (!rest_.empty()) line_ = take_line(rest_);
            std::string_view words = line_;
            const std::string_view first = take_word(words);
            if ((first.empty() || first.starts_with('#')) && !rest_.empty()) continue;
            const auto id = parse_integer(first);
            if (!id) {
                fail(text("found ", first.empty() ? "the end" : excerpt(first), " after ",
                          points_.size(), " stops, but DIMENSION is ", size_));
            }
            const std::array<double, 3> at = read_node(words, axes(), *source_, line_);
            if (!ids_.add(*id)) fail(text("a second stop has the number ", *id));
            points_.push_back({at[0], at[1]});
            if (axes() == 3) z_.push_back(at[2]);
            if (rest_.empty() && std::ssize(points_) < size_) {
                fail(text("the file ends after ", points_.size(), " stops, but DIMENSION is ",
                          size_));
            }
        }
    }

    void read_weights() {
        for (std::string_view ahead = rest_; !layout_ && !ahead.empty();) {
            if (const Entry entry = split_entry(take_line(ahead));
                entry.keyword == "edge_weight_format")
                read_keyword(entry);
        }
        if (!layout_) fail("the matrix has no EDGE_WEIGHT_FORMAT");
        if (distances_) fail("a second EDGE_WEIGHT_SECTION");
        if (size_ > Problem::kMaxMatrixStops)
            fail(text("a matrix may have at most ", Problem::kMaxMatrixStops, " stops, not ",
                      size_));
        const std::int64_t cells = layout_->cells(size_);
        MatrixCells matrix(*layout_, size_, is_directed_);
        for (std::int64_t count = 0; count < cells; ++count) {
            const std::string_view word = take_value();
            const std::optional<double> value = parse_number(word);
            if (!value) fail(text("the matrix ends after ", count, " of its ", cells, " values"));
            if (*value < 0 || !is_usable(*value))
                fail(text("the distance ", usable_number(word, "a distance", *source_, line_),
                          " is negative"));
            matrix.add(*value);
        }
        distances_ = matrix.take();
        if (file_ != nullptr) go_on_in(std::exchange(file_, nullptr)->take_rest(*source_, rest_));
    }

    /// Empty at the file's end.
    std::string_view take_value() {
        std::string_view word = take_word(rest_);
        while (word.empty() && file_ != nullptr) {
            Source next = file_->take_next(*source_);
            if (trim(next.contents).empty()) break;
            go_on_in(std::move(next));
            word = take_word(rest_);
        }
        if (!word.empty()) line_ = word;
        return word;
    }

    void go_on_in(Source piece) {
        piece_ = std::move(piece);
        source_ = &piece_;
        line_ = rest_ = piece_.contents;
    }

    /// The next id of a list, or nothing at the -1 that ends it.
    std::optional<std::int64_t> take_id() {
        const std::string_view word = take_word(rest_);
        if (!word.empty()) line_ = word;
        const auto id = parse_integer(word);
        if (!id)
            fail(text("expected a number, or -1 to end the list, but found ",
                      word.empty() ? "the end" : excerpt(word)));
        return *id == -1 ? std::nullopt : id;
    }

    void read_fixed_edges() {
        while (const auto id = take_id()) fixed_ends_.push_back({*id, source_, line_});
        if (fixed_ends_.size() % 2 != 0) fail("a fixed edge has only one end");
    }

    void read_groups() {
        for (; peek_number(); ++group_count_) {
            take_id();
            while (const auto id = take_id())
                members_.emplace_back(Mention{*id, source_, line_}, group_count_);
        }
    }

    [[nodiscard]] int stop_of(const Mention& mention) const { return ids_.stop_of(mention, size_); }

    [[nodiscard]] std::vector<int> group_labels() const {
        std::vector<int> labels(size_, -1);
        for (const auto& [member, group] : members_) {
            int& label = labels[stop_of(member)];
            if (label != -1) member.fail(text("stop ", member.id, " is in a second set"));
            label = group;
        }
        if (const auto left_out = std::ranges::find(labels, -1); left_out != labels.end()) {
            fail(text("stop ", left_out - labels.begin() + 1,
                      " is in no set of the GTSP_SET_SECTION"));
        }
        return labels;
    }

    Problem make_problem(const ReadOptions& options) {
        if (is_graph_) {
            if (options.metric) fail(Message("metric"_option, " does not apply to a graph"));
            if (std::ssize(links_) < size_ - 1)
                fail(text(links_.size(), " edges cannot connect the ", size_,
                          " stops of DIMENSION"));
            heading_.weights_name = "HCP, each edge of length 1";
            return Problem::from_edges(size_, links_, std::vector(links_.size(), 1.0));
        }
        if (heading_.weights == nullptr && !options.metric)
            fail(Message("the file has no EDGE_WEIGHT_TYPE; add one, or give ", "metric"_option));
        if (axes() == 0) {
            if (!distances_) fail("the file ends with no EDGE_WEIGHT_SECTION");
            if (options.metric)
                fail(Message("metric"_option, " does not apply to a matrix of distances"));
            return Problem::from_distances(std::move(*distances_));
        }
        if (points_.empty()) fail("the file ends with no NODE_COORD_SECTION");
        const Metric metric = options.metric ? *options.metric : heading_.weights->metric;
        if (detail::is_spherical(metric)) {
            for (Point& point : points_)
                std::swap(point.x, point.y);  // TSPLIB has the latitude first.
        }
        return Problem(std::move(points_), metric, std::move(z_));
    }

    Input build(const ReadOptions& options) {
        for (const std::string* column :
             {&options.x, &options.y, &options.z, &options.latitude, &options.longitude,
              &options.id, &options.groups, &options.demand, &options.service}) {
            if (!column->empty())
                throw InvalidInput(source_->name + " is a TSPLIB file, which has no column " +
                                   excerpt(*column));
        }
        Input input{make_problem(options), as_utf8(heading_.name),
                    text("TSPLIB ", heading_.weights_name)};
        fleet_.attach(ids_, options.ignored, input);
        std::vector<Edge> edges;
        for (std::size_t i = 0; i < fixed_ends_.size(); i += 2)
            edges.push_back({stop_of(fixed_ends_[i]), stop_of(fixed_ends_[i + 1])});
        if (!edges.empty())
            input.notes.emplace_back(edges.size(),
                                     " fixed edge(s) are kept, and count in the length");
        input.builder.fixed_edges = std::move(edges);
        if (declared_groups_ && declared_groups_->id != group_count_) {
            declared_groups_->fail(text("GTSP_SETS declares ", declared_groups_->id,
                                        " sets, but the GTSP_SET_SECTION has ", group_count_,
                                        "; correct the one that is wrong"));
        }
        if (needs_groups_ || group_count_ > 0) {
            input.builder.groups = group_labels();
            if (needs_groups_ && !options.visit)
                throw invalid_input(
                    source_->name,
                    ": its TYPE asks for one stop of each set, which is not supported; ",
                    advised("visit"_option, "all"), " visits all, each set in one stretch");
            input.notes.emplace_back(
                "solved as a clustered TSP: all stops are visited, each of the ", group_count_,
                " sets in one stretch");
        }
        if (places_ && axes() == 0) attach_places(*places_, input);
        if (ids_.are_positions()) return input;
        input.notes.emplace_back(kRenumberedNote);
        input.node_numbers = ids_.by_stop();
        return input;
    }

    const Source* source_;
    InputFile* file_;  ///< Null once the source holds all that is left.
    Source piece_;     ///< The source, from a matrix on that is read in pieces.
    std::string_view rest_;
    std::string_view line_;  ///< What a message points at.
    TsplibHeading heading_{Problem::kMaxStops};
    int size_ = 0;
    std::optional<MatrixLayout> layout_;
    bool needs_groups_ = false, is_directed_ = false, is_graph_ = false;
    bool lists_neighbors_ = false, has_road_unit_ = false;
    std::vector<Edge> links_;
    std::optional<ListedPlaces> places_;
    int group_count_ = 0;
    std::optional<Mention> declared_groups_;
    std::vector<Point> points_;
    std::vector<double> z_;
    std::optional<DistanceMatrix> distances_;
    std::vector<Mention> fixed_ends_;
    std::vector<std::pair<Mention, int>> members_;  ///< With their groups.
    StopIds ids_;
    FleetLines fleet_;
};

}  // namespace

Input read_tsplib(const Source& source, const ReadOptions& options, InputFile* rest) {
    return Reader(source, rest).read(options);
}

}  // namespace gputsp::io
