// The module, its exceptions, and the conversions that its parts share.
#include "bindings.hpp"

namespace gputsp::python {
namespace {

template <class... Details>
void raise_as(const char* name, const std::string& message, const Details&... details) {
    const nb::object type = nb::module_::import_("gputsp._errors").attr(name);
    PyErr_SetObject(type.ptr(), type(to_str(message), details...).ptr());
}

nb::list advice_of(const InvalidInput& error) {
    nb::list settings;
    for (const std::string& setting : io::Message(error).advice()) settings.append(to_str(setting));
    return settings;
}

void translate(const std::exception_ptr& thrown, void*) {
    try {
        std::rethrow_exception(thrown);
    } catch (const InvalidInput& error) {
        raise_as("InvalidInput", io::Message(error).in(detail::kPythonWording), error.stops(),
                 error.route(), error.problem(), advice_of(error));
    } catch (const NoSolution& error) {
        raise_as("NoSolution", io::Message(error).in(detail::kPythonWording));
    } catch (const OutOfDeviceMemory& error) {
        raise_as("OutOfDeviceMemory", error.what());
    } catch (const DeviceError& error) {
        raise_as("DeviceError", error.what());
    } catch (const Error& error) {
        raise_as("Error", error.what());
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

}  // namespace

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
