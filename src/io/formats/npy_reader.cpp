// NumPy's .npy files: a square is a matrix, (n, 2) and (n, 3) are points, and (n, 2, 2) strokes.
#include <algorithm>
#include <bit>
#include <cstring>

#include "io/formats/readers.hpp"
#include "io/formats/unlike_costs.hpp"
#include "io/table/stops.hpp"
#include "io/text/words.hpp"
#include "model/matrix_cells.hpp"

namespace gputsp::io {
namespace {

using detail::MatrixCells;

class ArrayFile {
public:
    ArrayFile(const std::string& name, const std::function<std::string_view()>& next)
        : name_(name), next_(next) {
        constexpr std::size_t kLongestHeader = 1 << 16;
        const std::string magic = take(8);
        const std::uint64_t length = take_bits(magic[6] == 1 ? 2 : 4, false);
        if (length > kLongestHeader) fail("the header is too long for an array of numbers");
        const std::string header = take(length);
        read_type(value_of(header, "'descr'", "'"));
        is_by_columns = value_of(header, "'fortran_order'", ":,}") == "True";
        for (std::string_view rest = value_of(header, "'shape'", "()"); !rest.empty();) {
            const std::string_view size = rest.substr(0, rest.find(','));
            rest.remove_prefix(std::min(rest.size(), size.size() + 1));
            shape.push_back(parse_integer(trim(size)).value_or(0));
            if (shape.back() < 1 || shape.back() > Problem::kMaxStops)
                fail(text("an axis has the size ", excerpt(size), ", not one from 1 to ",
                          Problem::kMaxStops));
        }
    }

    [[noreturn]] void fail(const Message& cause) const { throw invalid_input(name_, ": ", cause); }

    double take_number() {
        const std::uint64_t bits = take_bits(width_, is_big_endian_);
        if (kind_ == 'f')
            return width_ == 8 ? std::bit_cast<double>(bits)
                               : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
        const std::uint64_t sign = std::uint64_t{1} << (8 * width_ - 1);
        const bool is_negative = kind_ == 'i' && bits >= sign;
        const std::uint64_t size = is_negative ? 2 * sign - bits : bits;
        if (size != 0 && size >> std::countr_zero(size) >> 53 != 0)
            fail(text("it has the number ", size, ", which a double would round"));
        return is_negative ? -static_cast<double>(size) : static_cast<double>(size);
    }

    void take_numbers(std::span<double> numbers) {
        const bool is_native = is_big_endian_ == (std::endian::native == std::endian::big);
        while (!numbers.empty()) {
            numbers[0] = take_number();
            numbers = numbers.subspan(1);
            if (!is_native) continue;
            if (kind_ == 'f' && width_ == 8) take_at_hand<double>(numbers);
            if (kind_ == 'f' && width_ == 4) take_at_hand<float>(numbers);
            if (kind_ == 'i' && width_ == 4) take_at_hand<std::int32_t>(numbers);
        }
    }

    std::vector<std::int64_t> shape;
    bool is_by_columns = false;

private:
    /// What stands between the first two of `marks` after the key.
    static std::string_view value_of(std::string_view header, std::string_view key,
                                     std::string_view marks) {
        const std::size_t place = header.find(key);
        const std::size_t open =
            place == header.npos ? place : header.find_first_of(marks, place + key.size());
        if (open == header.npos) return {};
        return trim(header.substr(open + 1, header.find_first_of(marks, open + 1) - open - 1));
    }

    void read_type(std::string_view type) {
        constexpr std::array<std::string_view, 10> kTypes{"f4", "f8", "i1", "i2", "i4",
                                                          "i8", "u1", "u2", "u4", "u8"};
        if (type.empty() || std::ranges::count(kTypes, type.substr(1)) == 0)
            fail(text("its items are of the type ", excerpt(type),
                      ", not whole numbers, float32 or float64"));
        is_big_endian_ = type[0] == '>';
        kind_ = type[1];
        width_ = type[2] - '0';
    }

    /// Fills the first numbers from the bytes that are in memory, and leaves the rest of the span.
    template <class Item>
    void take_at_hand(std::span<double>& numbers) {
        const std::size_t count = std::min(numbers.size(), rest_.size() / sizeof(Item));
        for (std::size_t i = 0; i < count; ++i) {
            Item item;
            std::memcpy(&item, rest_.data() + i * sizeof item, sizeof item);
            numbers[i] = item;
        }
        rest_.remove_prefix(count * sizeof(Item));
        numbers = numbers.subspan(count);
    }

    unsigned char take_byte() {
        if (rest_.empty()) rest_ = next_();
        if (rest_.empty()) fail("the file ends before its array does");
        const char byte = rest_[0];
        rest_.remove_prefix(1);
        return byte;
    }

    std::string take(std::size_t count) {
        std::string bytes(count, '\0');
        for (char& byte : bytes) byte = static_cast<char>(take_byte());
        return bytes;
    }

    std::uint64_t take_bits(int bytes, bool is_big_endian) {
        std::uint64_t bits = 0;
        if (!is_big_endian && std::endian::native == std::endian::little &&
            rest_.size() >= sizeof bits) {
            std::memcpy(&bits, rest_.data(), sizeof bits);
            rest_.remove_prefix(bytes);
            return bits & ~std::uint64_t{0} >> (64 - 8 * bytes);
        }
        for (int i = 0; i < bytes; ++i)
            bits |= std::uint64_t{take_byte()} << 8 * (is_big_endian ? bytes - 1 - i : i);
        return bits;
    }

    const std::string& name_;
    const std::function<std::string_view()>& next_;
    std::string_view rest_;
    char kind_ = 'f';
    int width_ = 8;
    bool is_big_endian_ = false;
};

Problem take_matrix(ArrayFile& file, const std::string& name, const Ignored& ignored) {
    const auto size = static_cast<int>(file.shape[0]);
    if (size > Problem::kMaxMatrixStops)
        file.fail(
            text("a matrix may have at most ", Problem::kMaxMatrixStops, " stops, not ", size));
    MatrixCells cells({true, true, true, file.is_by_columns}, size, false);
    std::vector<double> costs(size);
    for (int row = 0; row < size; ++row) {
        file.take_numbers(costs);
        for (int column = 0; column < size; ++column) {
            const double cost = costs[column];
            if (row != column && !(cost >= -detail::kCostNoise)) {
                file.fail(text("the cost at [", file.is_by_columns ? column : row, ", ",
                               file.is_by_columns ? row : column, "] is ", cost,
                               "; costs are not negative, and a missing link is inf"));
            }
        }
        cells.add(costs);
    }
    Problem matrix = Problem::from_distances(cells.take());
    refuse_unlike_costs(name, matrix, cells.has_unit_diagonal(), ignored);
    return matrix;
}

/// Each stop has `width` numbers. In a file by columns, the last axis is the slowest.
std::vector<std::vector<double>> take_columns(ArrayFile& file, int width) {
    std::vector<std::vector<double>> columns(width);
    for (std::int64_t i = 0; i < file.shape[0] * width; ++i)
        columns[file.is_by_columns ? i / file.shape[0] : i % width].push_back(file.take_number());
    if (file.is_by_columns && width == 4) std::swap(columns[1], columns[2]);
    return columns;
}

std::vector<Point> points_of(const std::vector<double>& x, const std::vector<double>& y) {
    std::vector<Point> points(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) points[i] = {x[i], y[i]};
    return points;
}

}  // namespace

Input read_npy(const std::string& name, const std::function<std::string_view()>& next,
               const ReadOptions& options) {
    if (options.names_axes() || !(options.id + options.groups).empty())
        throw invalid_input(name, " is an array, which has no columns to name; see ",
                            "stops"_option);
    ArrayFile file(name, next);
    const std::vector<std::int64_t>& shape = file.shape;
    const Metric metric = options.metric_or_straight();
    if (shape.size() == 2 && shape[0] == shape[1] &&
        (shape[0] > 3 || shape[0] == 1 || options.is_matrix))
        return {take_matrix(file, name, options.ignored), "", "an array as a matrix"};
    if (shape.size() == 2 && (shape[1] == 2 || shape[1] == 3)) {
        auto columns = take_columns(file, static_cast<int>(shape[1]));
        columns.resize(3);
        bool may_be_costs = shape[0] == shape[1] && !options.metric;
        for (int i = 0; i < shape[0] && may_be_costs; ++i) may_be_costs = columns[i][i] == 0;
        if (may_be_costs)
            file.fail({"the array could be costs or points; give ", "matrix"_option, ", or ",
                       advised("metric"_option, "euclidean"), " for points"});
        return {Problem(points_of(columns[0], columns[1]), metric, columns[2]), "",
                "an array of points"};
    }
    if (shape.size() != 3 || shape[1] != 2 || shape[2] != 2)
        file.fail(
            "the array's shape is not (n, n) for a matrix, (n, 2) or (n, 3) for points, or (n, 2, "
            "2) for strokes");
    const auto columns = take_columns(file, 4);
    return {Problem::from_strokes(points_of(columns[0], columns[1]),
                                  points_of(columns[2], columns[3]), options.direction(), metric),
            "", "an array of strokes"};
}

}  // namespace gputsp::io
