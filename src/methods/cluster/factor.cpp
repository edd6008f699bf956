// Clusters from factor analysis. The leading unit eigenvectors of the matrix 1 - d / d_max are
// rotated by varimax with Kaiser's normalisation, and each stop goes to the factor on which its
// squared loading is greatest.
//
// Invariant: no cluster exceeds the size limit, and the matrix is never stored beyond a small size.
// Source: Hamdan, Bashir and Cheaitou, "A novel clustering method for breaking down the symmetric
// multiple traveling salesman problem".
#include <Spectra/SymEigsSolver.h>

#include <Eigen/Eigenvalues>

#include "base/parallel.hpp"
#include "methods/cluster/task.hpp"
#include "methods/cluster/transport.hpp"

namespace gputsp::detail {
namespace {

using Eigen::ArrayXd;
using Eigen::MatrixXd;
using Eigen::VectorXd;

struct Interrupted : std::exception {};

/// The matrix of relative distances, as the product that Spectra asks for. It is never stored.
class RelativeDistances {
public:
    using Scalar = double;

    explicit RelativeDistances(const ClusterTask& task)
        : task_(task), size_(task.geometry.size), x_(size_), y_(size_), z_(size_) {
        for (int i = 0; i < size_; ++i)
            std::tie(x_[i], y_[i], z_[i]) =
                std::tuple(task.places.at[i].x, task.places.at[i].y, task.places.at[i].z);
        ArrayXd longest = ArrayXd::Zero(kBands);
        for_each_row([&](int band, int, const auto& row) {
            longest[band] = std::max(longest[band], row.maxCoeff());
        });
        longest_ = longest.maxCoeff() > 0 ? longest.maxCoeff() : 1;
    }

    [[nodiscard]] Eigen::Index rows() const { return size_; }
    [[nodiscard]] Eigen::Index cols() const { return size_; }

    void perform_op(const double* in, double* out) const {
        const Eigen::Map<const ArrayXd> factors(in, size_);
        Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(size_, kBands);
        for_each_row([&](int band, int i, const auto& row) {
            sums(i, band) += (row * factors.head(i)).sum();
            sums.col(band).head(i) += row * factors[i];
        });
        Eigen::Map<ArrayXd>(out, size_) = factors.sum() - sums.rowwise().sum() / longest_;
    }

private:
    /// Rows are dealt to a fixed number of bands, so the sums do not depend on the threads.
    static constexpr int kBands = 16;

    /// Calls `visit` with the distances from each stop to those before it.
    template <class Visitor>
    void for_each_row(const Visitor& visit) const {
        const Geometry& geometry = task_.geometry;
        parallel_tasks(kBands, [&](int band) {
            ArrayXd buffer(size_);
            for (int i = 1 + band; i < size_; i += kBands) {
                if (task_.job.deadline.has_passed()) return;
                auto row = buffer.head(i);
                row = ((x_.head(i) - x_[i]).square() + (y_.head(i) - y_[i]).square() +
                       (z_.head(i) - z_[i]).square())
                          .sqrt();
                for (int j = 0; j < i && is_spherical(geometry.metric); ++j)
                    row[j] =
                        chord_angle(row[j] * task_.places.unit / sphere_radius(geometry.metric));
                for (int j = 0; j < i && geometry.metric == Metric::matrix; ++j)
                    row[j] = geometry.distance(i, j);
                visit(band, i, row);
            }
        });
        if (task_.job.deadline.was_noticed()) throw Interrupted{};  // Spectra has no other way out.
    }

    const ClusterTask& task_;
    int size_;
    ArrayXd x_, y_, z_;
    double longest_ = 1;
};

MatrixXd leading_eigenvectors(const ClusterTask& task) {
    RelativeDistances matrix(task);
    const int size = task.geometry.size;
    const int basis = 2 * task.count + 10;
    if (size > 2 * basis) {
        Spectra::SymEigsSolver<RelativeDistances> solver(matrix, task.count, basis);
        solver.init();
        solver.compute(Spectra::SortRule::LargestAlge, 100, 1e-9);
        // It fails only where the stops lie at too few places to have so many factors.
        return solver.info() == Spectra::CompInfo::Successful ? solver.eigenvectors() : MatrixXd();
    }
    const MatrixXd identity = MatrixXd::Identity(size, size);
    MatrixXd dense(size, size);
    for (int i = 0; i < size; ++i) matrix.perform_op(identity.col(i).data(), dense.col(i).data());
    return Eigen::SelfAdjointEigenSolver<MatrixXd>(dense)
        .eigenvectors()
        .rightCols(task.count)
        .rowwise()
        .reverse();
}

/// Kaiser, "The varimax criterion for analytic rotation in factor analysis". Each step takes the
/// rotation nearest to the criterion's gradient.
MatrixXd varimax(const MatrixXd& loadings, const Deadline& deadline) {
    const MatrixXd rows =
        loadings.array().colwise() / loadings.rowwise().norm().array().max(1e-300);
    MatrixXd rotation = MatrixXd::Identity(loadings.cols(), loadings.cols());
    double criterion = 0;
    for (int step = 0; step < 1000 && !deadline.has_passed(); ++step) {
        const Eigen::ArrayXXd turned = rows * rotation;
        const MatrixXd gradient =
            rows.transpose() *
            (turned * (turned.square().rowwise() - turned.square().colwise().mean())).matrix();
        const Eigen::SelfAdjointEigenSolver<MatrixXd> square(gradient.transpose() * gradient);
        if (!(square.eigenvalues()[0] > 1e-14 * square.eigenvalues().maxCoeff())) break;
        rotation = gradient * square.operatorInverseSqrt();
        const double before = std::exchange(criterion, square.eigenvalues().array().sqrt().sum());
        if (criterion < before * (1 + 1e-10)) break;
    }
    return loadings * rotation;
}

}  // namespace

Partition cluster_by_factors(const ClusterTask& task) {
    if (task.count == 1) return {};
    MatrixXd loadings;
    try {
        loadings = leading_eigenvectors(task);
    } catch (const Interrupted&) {
        return {};
    }
    if (loadings.size() == 0 || !loadings.allFinite()) return {};
    loadings = varimax(loadings, task.job.deadline);
    const int size = task.geometry.size;
    const auto cost = [&](int stop, int factor) {
        return -loadings(stop, factor) * loadings(stop, factor);
    };
    return {assign_within_limits(size, {task.count, 0, task.options.max_size.value_or(size)}, cost,
                                 task.job.deadline)};
}

}  // namespace gputsp::detail
