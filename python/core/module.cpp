// The module, its exceptions, and the conversions that its parts share.
#include "bindings.hpp"

namespace gputsp::python {
namespace {

template <class... Details>
void raise_as(const char* name, const Error& error, const Details&... details) {
    const nb::object errors = nb::module_::import_("gputsp._errors");
    const nb::object type = errors.attr(name);
    const nb::object message = errors.attr("with_keywords")(to_str(error.what()));
    PyErr_SetObject(type.ptr(), type(message, details...).ptr());
}

void translate(const std::exception_ptr& thrown, void*) {
    try {
        std::rethrow_exception(thrown);
    } catch (const InvalidInput& error) {
        raise_as("InvalidInput", error, error.stops(), error.route(), error.problem());
    } catch (const NoSolution& error) {
        raise_as("NoSolution", error);
    } catch (const OutOfDeviceMemory& error) {
        raise_as("OutOfDeviceMemory", error);
    } catch (const DeviceError& error) {
        raise_as("DeviceError", error);
    } catch (const Error& error) {
        raise_as("Error", error);
    }
}

/// Where the items of a DLPack capsule lie. The first result keeps them alive.
nb::tuple open_capsule(const nb::ndarray<nb::ro>& tensor) {
    nb::list shape;
    nb::list strides;
    for (std::size_t axis = 0; axis < tensor.ndim(); ++axis) {
        shape.append(tensor.shape(axis));
        strides.append(tensor.stride(axis) * static_cast<std::int64_t>(tensor.itemsize()));
    }
    const nb::capsule owner(new nb::ndarray<nb::ro>(tensor), [](void* held) noexcept {
        delete static_cast<nb::ndarray<nb::ro>*>(held);
    });
    const auto [code, bits, lanes] = tensor.dtype();
    return nb::make_tuple(owner, reinterpret_cast<std::uintptr_t>(tensor.data()), nb::tuple(shape),
                          nb::tuple(strides), nb::make_tuple(code, bits, lanes));
}

const io::Flag& flag_of(std::string keyword, const std::vector<io::FlagGroup>& groups) {
    std::ranges::replace(keyword, '_', '-');
    const std::string name = "--" + keyword;
    for (const io::FlagGroup& group : groups) {
        const auto found = std::ranges::find(group.flags, name, &io::Flag::names);
        if (found != group.flags.end()) return *found;
    }
    throw Error("internal fault, please report it: there is no flag " + keyword);
}

}  // namespace

void apply(const Keywords& keywords, const std::vector<io::FlagGroup>& groups) {
    for (const auto& [keyword, value] : keywords) {
        try {
            flag_of(keyword, groups).take(value);
        } catch (const InvalidInput& error) {
            throw InvalidInput(io::text(keyword, ": ", error.what()));
        }
    }
}

io::Request request_of(const Keywords& keywords) {
    io::Request request;
    if (keywords.empty()) return request;
    python::apply(keywords, {request.input_flags(),
                             request.route_flags(),
                             request.salesmen_flags(),
                             request.limit_flags(),
                             {"", {request.numbering_flag()}}});
    return request;
}

nb::object to_numpy(std::span<const Point> points) {
    std::vector<double> values;
    for (const Point point : points) values.insert(values.end(), {point.x, point.y});
    return to_numpy(std::move(values), 2);
}

std::vector<Point> to_points(const Array<double, 2>& rows) {
    std::vector<Point> points(rows.shape(0));
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = {rows(i, 0), rows(i, 1)};
    return points;
}

std::vector<std::vector<int>> to_routes(const std::vector<Array<int, 1>>& routes) {
    std::vector<std::vector<int>> lists(routes.size());
    std::ranges::transform(routes, lists.begin(), to_vector<int>);
    return lists;
}

std::vector<std::string> to_paths(const std::vector<nb::bytes>& names) {
    std::vector<std::string> paths(names.size());
    std::ranges::transform(names, paths.begin(), &nb::bytes::c_str);
    return paths;
}

nb::str to_str(std::string_view bytes) {
    const std::string words = io::as_utf8(bytes);
    return nb::str(words.data(), words.size());
}

}  // namespace gputsp::python

NB_MODULE(_core, module) {  // NOLINT: the macro's own code
    using namespace gputsp::python;
    nb::set_leak_warnings(false);  // A daemon thread's objects outlive the interpreter.
    nb::register_exception_translator(translate);
    module.def("version", gputsp::version);
    module.def("device_count", gputsp::device_count);
    module.def("open_capsule", open_capsule);
    bind_problems(module);
    bind_tasks(module);
    bind_results(module);
    bind_device(module);
}
