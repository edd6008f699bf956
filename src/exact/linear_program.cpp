#include "exact/linear_program.hpp"

#include <Clp_C_Interface.h>
#include <dlfcn.h>

#include <algorithm>
#include <filesystem>
#include <gputsp/error.hpp>

#include "base/text.hpp"

namespace gputsp::detail {
namespace {

#ifdef GPUTSP_CLP_FILE

/// From where the build found it, or else from wherever this system has it.
std::shared_ptr<void> load_clp() {
    const std::filesystem::path file = GPUTSP_CLP_FILE;
    for (const std::filesystem::path& name : {file, file.filename()}) {
        if (void* const library = dlopen(name.c_str(), RTLD_LAZY | RTLD_NODELETE))
            return {library, dlclose};
    }
    // NOLINTNEXTLINE(concurrency-mt-unsafe): each thread has its own message.
    throw Error(text("the exact solver needs Clp, which did not load: ", dlerror()));
}

template <class Function>
Function* function_in(void* library, const char* name) {
    void* const address = dlsym(library, name);
    if (address == nullptr) throw Error(text("the installed Clp has no function ", name));
    return reinterpret_cast<Function*>(address);
}

#define GPUTSP_CLP(name) function_in<decltype(name)>(library_.get(), #name)

#else  // It is linked in.

std::shared_ptr<void> load_clp() { return nullptr; }

#define GPUTSP_CLP(name) name

#endif

}  // namespace

LinearProgram::LinearProgram()
    : library_(load_clp()), model_(GPUTSP_CLP(Clp_newModel)(), GPUTSP_CLP(Clp_deleteModel)) {
    GPUTSP_CLP(Clp_setLogLevel)(model_.get(), 0);
    GPUTSP_CLP(Clp_scaling)(model_.get(), 0);
}

std::size_t LinearProgram::rows() const { return GPUTSP_CLP(Clp_numberRows)(model_.get()); }

std::size_t LinearProgram::columns() const { return GPUTSP_CLP(Clp_numberColumns)(model_.get()); }

void LinearProgram::add_rows(const Sparse& rows) {
    const auto add = GPUTSP_CLP(Clp_addRows);
    if (rows.count() == 0) return;
    add(model_.get(), rows.count(), rows.lower.data(), rows.upper.data(), rows.starts.data(),
        rows.indices.data(), rows.values.data());
}

void LinearProgram::add_columns(const Sparse& columns, std::span<const double> costs) {
    const auto add = GPUTSP_CLP(Clp_addColumns);
    if (columns.count() == 0) return;
    add(model_.get(), columns.count(), columns.lower.data(), columns.upper.data(), costs.data(),
        columns.starts.data(), columns.indices.data(), columns.values.data());
}

void LinearProgram::drop_rows(std::span<const int> rows) {
    if (rows.empty()) return;
    GPUTSP_CLP(Clp_deleteRows)(model_.get(), static_cast<int>(rows.size()), rows.data());
}

void LinearProgram::drop_columns(std::span<const int> columns) {
    if (columns.empty()) return;
    GPUTSP_CLP(Clp_deleteColumns)(model_.get(), static_cast<int>(columns.size()), columns.data());
}

std::span<double> LinearProgram::least_values() const {
    return {GPUTSP_CLP(Clp_columnLower)(model_.get()), columns()};
}

std::span<double> LinearProgram::most_values() const {
    return {GPUTSP_CLP(Clp_columnUpper)(model_.get()), columns()};
}

std::span<const double> LinearProgram::row_limits() const {
    return {GPUTSP_CLP(Clp_rowUpper)(model_.get()), rows()};
}

LinearProgram::Status LinearProgram::pivot(int most_pivots) {
    GPUTSP_CLP(Clp_setMaximumIterations)(model_.get(), most_pivots);
    GPUTSP_CLP(Clp_dual)(model_.get(), 0);
    const int status = GPUTSP_CLP(Clp_status)(model_.get());
    return status < 0 ? Status::failed : std::min(static_cast<Status>(status), Status::failed);
}

double LinearProgram::objective() const { return GPUTSP_CLP(Clp_objectiveValue)(model_.get()); }

std::span<const double> LinearProgram::values() const {
    return {GPUTSP_CLP(Clp_getColSolution)(model_.get()), columns()};
}

std::span<const double> LinearProgram::activities() const {
    return {GPUTSP_CLP(Clp_getRowActivity)(model_.get()), rows()};
}

std::span<const double> LinearProgram::duals() const {
    return {GPUTSP_CLP(Clp_getRowPrice)(model_.get()), rows()};
}

std::vector<double> LinearProgram::reduced_costs(std::span<const double> duals) const {
    const int* const starts = GPUTSP_CLP(Clp_getVectorStarts)(model_.get());
    const int* const lengths = GPUTSP_CLP(Clp_getVectorLengths)(model_.get());
    const int* const indices = GPUTSP_CLP(Clp_getIndices)(model_.get());
    const double* const elements = GPUTSP_CLP(Clp_getElements)(model_.get());
    const double* const costs = GPUTSP_CLP(Clp_getObjCoefficients)(model_.get());
    std::vector<double> reduced(costs, costs + columns());
    for (std::size_t column = 0; column < reduced.size(); ++column) {
        for (int i = starts[column]; i < starts[column] + lengths[column]; ++i)
            reduced[column] -= elements[i] * duals[indices[i]];
    }
    return reduced;
}

std::vector<unsigned char> LinearProgram::basis() const {
    const unsigned char* const states = GPUTSP_CLP(Clp_statusArray)(model_.get());
    return {states, states + rows() + columns()};
}

void LinearProgram::set_basis(std::span<const unsigned char> basis) {
    GPUTSP_CLP(Clp_copyinStatus)(model_.get(), basis.data());
}

}  // namespace gputsp::detail
