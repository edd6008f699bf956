// The typed model as Python's values and back. A struct is a dict of the fields that fields.hpp
// lists, an enumerator its name, and a list of numbers an array.
#pragma once

#include "fields.hpp"

namespace gputsp::python {

template <class T>
concept HasFields = requires(T& value) { visit_fields(value, [](const char*, auto&) {}); };

template <class T>
concept HasNames = std::is_enum_v<T> || std::is_same_v<T, char>;

[[noreturn]] void refuse_type(const std::string& name, const char* wanted, nb::handle given);
[[nodiscard]] std::int64_t whole_number(nb::handle given, const std::string& name,
                                        std::int64_t least, std::int64_t most);

/// Each function may take the value's contents.
struct ToPython {
    static nb::object of(std::string& words) { return to_str(words); }
    static nb::object of(Point& at) { return nb::make_tuple(at.x, at.y); }
    static nb::object of(std::vector<Point>& points) { return to_numpy(std::span(points)); }
    static nb::object of(std::vector<Edge>& edges);
    /// PyTorch indexes with 64 bits.
    static nb::object of(std::vector<int>& stops) {
        return to_numpy(std::vector<std::int64_t>(stops.begin(), stops.end()));
    }
    static nb::object of(std::vector<StageTime>& stages);
    static nb::object of(StopRef& stop);
    static nb::object of(DepotRef& depot);
    static nb::object of(Problem& stops);
    static nb::object of(io::Table& table);
    static nb::object of(std::shared_ptr<const io::DrillFile>& drill);

    template <class T>
    static nb::object of(std::optional<T>& value) {
        return value ? of(*value) : nb::none();
    }

    template <class T>
    static nb::object of(std::vector<T>& items) {
        if constexpr (std::is_arithmetic_v<T>) {
            return to_numpy(std::move(items));
        } else {
            nb::list list;
            for (T& item : items) list.append(of(item));
            return list;
        }
    }

    template <class T>
    static nb::object of(T& value) {
        if constexpr (HasFields<T>) {
            nb::dict fields;
            visit_fields(value, [&](const char* name, auto& field) { fields[name] = of(field); });
            return fields;
        } else if constexpr (HasNames<T>) {
            return to_str(io::name_of(value));
        } else {
            return nb::cast(value);
        }
    }
};

/// Each function throws a `TypeError` or `InvalidInput` that calls the value `name`.
struct FromPython {
    using Name = const std::string&;

    static void set(bool& value, nb::handle given, Name name);
    static void set(double& value, nb::handle given, Name name);
    static void set(std::string& words, nb::handle given, Name name);
    static void set(Point& at, nb::handle given, Name name);
    static void set(std::vector<Point>& points, nb::handle given, Name name);
    static void set(std::vector<Edge>& edges, nb::handle given, Name name);
    static void set(std::vector<StageTime>&, nb::handle, Name) {}  // No format has them.
    static void set(StopRef& stop, nb::handle given, Name name);
    static void set(DepotRef& depot, nb::handle given, Name name);
    static void set(Problem& stops, nb::handle given, Name name);
    static void set(std::optional<Problem>& stops, nb::handle given, Name name);
    static void set(io::Table& table, nb::handle given, Name name);
    static void set(std::shared_ptr<const io::DrillFile>& drill, nb::handle given, Name name);

    template <class T>
    static void set(std::optional<T>& value, nb::handle given, Name name) {
        given.is_none() ? value.reset() : set(value.emplace(), given, name);
    }

    template <class T>
    static void set(std::vector<T>& items, nb::handle given, Name name) {
        if constexpr (std::is_arithmetic_v<T>) {
            if (!nb::isinstance<nb::list>(given)) {
                items = to_vector(nb::cast<Array<T, 1>>(given));
                return;
            }
        }
        items.clear();
        for (const nb::handle item : given) {
            const std::string place = io::text(name, '[', items.size(), ']');
            set(items.emplace_back(), item, place);
        }
    }

    template <class T>
    static void set(T& value, nb::handle given, Name name) {
        if constexpr (HasFields<T>) {
            set_fields(value, nb::cast<nb::dict>(given), name.empty() ? "" : name + '.');
        } else if constexpr (HasNames<T>) {
            if (!nb::isinstance<nb::str>(given)) refuse_type(name, "a name", given);
            try {
                value = io::named<T>(from<std::string>(given));
            } catch (const InvalidInput& error) {
                throw io::invalid_input(name, ": ", error);
            }
        } else {
            using Limits = std::numeric_limits<T>;
            value = static_cast<T>(whole_number(given, name, Limits::min(),
                                                std::min<std::uint64_t>(Limits::max(), INT64_MAX)));
        }
    }

    template <class T>
    [[nodiscard]] static T from(nb::handle given, Name name = "") {
        T value{};
        set(value, given, name);
        return value;
    }

private:
    /// The fields that are not given stay as they are.
    template <class T>
    static void set_fields(T& value, const nb::dict& given, Name prefix) {
        std::size_t taken = 0;
        visit_fields(value, [&](const char* name, auto& field) {
            if (taken == given.size() || !given.contains(name)) return;
            set(field, given[name], prefix + name);
            ++taken;
        });
        if (taken < given.size())
            throw Error(io::text("internal fault, please report it: not all of these are fields: ",
                                 nb::repr(given.keys()).c_str()));
    }
};

/// What stands in for the stops until a pickle's are read.
[[nodiscard]] inline Problem no_stops() { return Problem({Point{}}); }

}  // namespace gputsp::python
