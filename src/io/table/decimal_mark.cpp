#include "io/table/decimal_mark.hpp"

#include "io/text/words.hpp"

namespace gputsp::io {

void DecimalEvidence::add(int row, std::string_view cell) {
    if (proven_ != 0) return;
    if (cell.find_first_of(".,") == cell.npos) {
        const bool is_number = parse_number(cell).has_value();
        has_whole_number_ |= is_number;
        has_long_number_ |= is_number && cell.size() > 4;
        return;
    }
    const std::string plain = plainly_spelt(cell);
    const bool by_point = parse_written_number(plain, '.').has_value();
    if (by_point != parse_written_number(plain, ',').has_value()) proven_ = by_point ? '.' : ',';
    std::optional<Doubt>& doubt = cell.find(',') != cell.npos ? comma_ : point_;
    if (by_point && !doubt) doubt = {row, cell};
}

char DecimalEvidence::settle(const Table& table, bool are_degrees, Notes& notes) const {
    const auto refuse = [&](const Doubt& doubt, const char* mark) {
        table.fail(doubt.row, {"the ", mark, " in ", excerpt(doubt.cell),
                               " may mark decimals or thousands; give ", "decimal"_option,
                               " comma or ", "decimal"_option, " point"});
    };
    if (proven_ != 0) return proven_;
    if (are_degrees) return comma_ ? ',' : '.';
    if (comma_) refuse(*comma_, "comma");
    if (!point_ || trusts_points() || table.has_records() ||
        (table.delimiter == ',' && !has_whole_number_))
        return '.';
    // Countries where "1.234" is over a thousand write it beside "950", and between semicolons.
    if (table.delimiter == ';' && has_whole_number_) refuse(*point_, "point");
    notes.emplace_back("the point in ", excerpt(point_->cell),
                       " was read as a decimal point; if it marks thousands, give ",
                       "decimal"_option, " comma");
    return '.';
}

}  // namespace gputsp::io
