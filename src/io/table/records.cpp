#include "io/table/records.hpp"

#include <cassert>
#include <span>

#include "io/text/words.hpp"

namespace gputsp::io {

RecordTable::RecordTable(const Source& source)
    : rows_{source.name, "", source.encoding}, file_bytes_(source.contents.size()) {}

int RecordTable::column(std::string_view name) {
    if (const auto found = columns_.find(name); found != columns_.end()) return found->second;
    const int added = own_column(name);
    own_columns_.pop_back();
    return columns_[std::string(name)] = added;
}

int RecordTable::own_column(std::string_view name) {
    if (header_.size() == kMaxColumns)
        throw invalid_input(rows_.name, ": more than the limit of ", kMaxColumns,
                            " different fields");
    header_.emplace_back(name);
    cells_.emplace_back();
    return own_columns_.emplace_back(static_cast<int>(header_.size()) - 1);
}

void RecordTable::put(int column, Cell cell) {
    assert(column >= 0 && cell.type != Cell::Type::quoted);
    while (column >= std::ssize(cells_)) own_column("");
    for (; used_ <= column; ++used_) {
        cells_[used_].first.clear();
        cells_[used_].second = Cell::Type::json;
    }
    cells_[column].first = cell.raw;
    cells_[column].second = cell.type;
}

void RecordTable::add_row() {
    std::string& bytes = rows_.contents;
    // Room that stays unused costs nothing, where growing would copy all rows again and again.
    if (ends_.empty()) bytes.reserve(2 * file_bytes_);
    for (const auto& [raw, type] : std::span(cells_).first(used_)) pack_cell(bytes, {raw, type});
    ends_.push_back(bytes.size());
    // A multipoint repeats its fields, and scattered fields leave gaps, both beyond any measure.
    constexpr std::size_t kMostGrowth = 100;
    if (file_bytes_ > 0 && bytes.size() > kMaxLineBytes + kMostGrowth * file_bytes_)
        throw invalid_input(rows_.name,
                            ": as a table, the points and their fields would take over ",
                            kMostGrowth, " times the file's size");
}

Table RecordTable::finish(std::string noun) {
    for (const int column : own_columns_) {
        while (columns_.contains(header_[column])) header_[column] += "_own";
    }
    Table table{.source = std::make_shared<const Source>(std::move(rows_)),
                .is_packed = true,
                .width = static_cast<int>(header_.size()),
                .header = std::move(header_),
                .record_noun = std::move(noun)};
    table.rows.reserve(ends_.size());
    std::size_t begin = 0;
    for (const std::size_t end : ends_) {
        table.rows.push_back(table.source->from(begin).substr(0, end - begin));
        begin = end;
    }
    return table;
}

PlaceTable::PlaceTable(const Source& source) : fields(source) {
    for (const char* name : {"longitude", "latitude"}) fields.own_column(name);
}

bool PlaceTable::add(std::string_view longitude, std::string_view latitude) {
    const std::optional<double> x = parse_number(trim(longitude));
    const std::optional<double> y = parse_number(trim(latitude));
    if (!x || !y || !is_usable(*x) || !is_usable(*y)) return false;
    points.push_back({*x, *y});
    // XML may spell a number as JSON would not.
    is_json_number(longitude) ? fields.put(0, {longitude, Cell::Type::json})
                              : fields.put_number(0, *x);
    is_json_number(latitude) ? fields.put(1, {latitude, Cell::Type::json})
                             : fields.put_number(1, *y);
    fields.add_row();
    return true;
}

}  // namespace gputsp::io
