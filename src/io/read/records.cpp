#include "io/read/records.hpp"

#include "io/read/words.hpp"

namespace gputsp::io {

int RecordTable::column(std::string_view name) {
    if (const auto found = columns_.find(name); found != columns_.end()) return found->second;
    const int added = own_column(name);
    own_columns_.pop_back();
    return columns_[std::string(name)] = added;
}

int RecordTable::own_column(std::string_view name) {
    if (header_.size() == kMaxColumns)
        throw InvalidInput(
            text(source_.name, ": more than the limit of ", kMaxColumns, " different fields"));
    header_.emplace_back(name);
    cells_.emplace_back();
    return own_columns_.emplace_back(static_cast<int>(header_.size()) - 1);
}

void RecordTable::put_string(int column, std::string_view value) {
    append_quoted(blank_cell(column), value);
}

void RecordTable::put_json(int column, std::string_view value) { blank_cell(column) += value; }

std::string& RecordTable::blank_cell(int column) {
    used_ = std::max<std::size_t>(used_, column + 1);
    cells_[column].clear();
    return cells_[column];
}

void RecordTable::add_row() {
    // Room that stays unused costs nothing, where growing would copy all rows again and again.
    if (ends_.empty()) rows_.reserve(source_.contents.size());
    for (std::size_t column = 0; column < used_; ++column)
        rows_.append(cells_[column]) += kRecordDelimiter;
    rows_ += '\n';
    ends_.push_back(rows_.size());
    // A multipoint repeats its fields, and scattered fields leave gaps, both beyond any measure.
    constexpr std::size_t kMostGrowth = 100;
    if (rows_.size() > kMaxLineBytes + kMostGrowth * source_.contents.size()) {
        throw InvalidInput(text(source_.name,
                                ": as a table, the points and their fields would take over ",
                                kMostGrowth, " times the file's size"));
    }
}

void RecordTable::clear() {
    while (used_ > 0) cells_[--used_].clear();
}

Table RecordTable::finish(std::string_view noun) {
    Table table{
        std::make_shared<const Source>(Source{source_.name, std::move(rows_), source_.was_marked})};
    table.delimiter = kRecordDelimiter;
    table.record_noun = noun;
    for (const int column : own_columns_) {
        while (columns_.contains(header_[column])) header_[column] += "_own";
    }
    table.header = std::move(header_);
    table.width = static_cast<int>(table.header.size());
    table.rows.reserve(ends_.size());
    std::size_t begin = 0;
    for (const std::size_t end : ends_) {
        table.rows.push_back(table.source->from(begin).substr(0, end - begin));
        begin = end;
    }
    return table;
}

bool PlaceTable::add(std::string_view longitude, std::string_view latitude) {
    const std::optional<double> x = parse_number(trim(longitude));
    const std::optional<double> y = parse_number(trim(latitude));
    if (!x || !y || !is_usable(*x) || !is_usable(*y)) return false;
    points.push_back({*x, *y});
    // XML may spell a number as JSON would not.
    fields.put_json(longitude_, is_json_number(longitude) ? longitude : std::string_view(text(*x)));
    fields.put_json(latitude_, is_json_number(latitude) ? latitude : std::string_view(text(*y)));
    fields.add_row();
    return true;
}

}  // namespace gputsp::io
