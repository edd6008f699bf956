#include "io/table/decimal_mark.hpp"

#include "io/text/words.hpp"

namespace gputsp::io {

void DecimalEvidence::add(int row, std::string_view cell) {
    if (proven_ != 0) return;
    if (cell.find_first_of(".,") == cell.npos) {
        const bool is_number = parse_number(cell).has_value();
        has_whole_number_ |= is_number && cell != "0";
        excludes_thousands_ |= is_number && cell.size() > 4;
        return;
    }
    const std::string plain = plainly_spelt(cell);
    const bool by_point = parse_written_number(plain, '.').has_value();
    if (by_point != parse_written_number(plain, ',').has_value()) proven_ = by_point ? '.' : ',';
    std::optional<Doubt>& doubt = cell.find(',') != cell.npos ? comma_ : point_;
    if (by_point && !doubt) doubt = {row, cell};
}

void DecimalEvidence::add_neighbor(std::string_view cell, bool is_degrees) {
    excludes_thousands_ |= cell.find('.') != cell.npos && parse_number(cell) &&
                           (is_degrees || !parse_written_number(cell, ','));
}

char DecimalEvidence::settle(const Table& table, bool are_degrees, bool are_amounts) const {
    const auto refuse = [&](const Doubt& doubt, const char* mark) {
        table.fail(doubt.row, {"the ", mark, " in ", excerpt(doubt.cell),
                               " may mark decimals or thousands; give ", "decimal"_option,
                               " comma or ", advised("decimal"_option, "point")});
    };
    if (proven_ != 0) return proven_;
    if (are_degrees) return comma_ ? ',' : '.';
    if (comma_) refuse(*comma_, "comma");
    // Where "1.234" is over a thousand, commas mark the decimals and so separate no cells.
    if (!point_ || trusts_points() || table.has_records() || table.delimiter == ',') return '.';
    if (table.delimiter == ';' || has_whole_number_ || are_amounts) refuse(*point_, "point");
    return '.';
}

}  // namespace gputsp::io
