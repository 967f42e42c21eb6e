#include "far/mixing.h"

#include <Eigen/Eigenvalues>
#include <Eigen/Householder>
#include <algorithm>
#include <cmath>
#include <numeric>

namespace sog2d {
namespace {

/// Orthonormal columns that span those of a matrix, to rounding. This is a pivoted QR that stops
/// early, which Eigen's does not: mixing rules give a rank of seven at most, however many kinds.
Eigen::MatrixXd range_of(Eigen::MatrixXd matrix)
{
  const Eigen::Index size = matrix.rows();
  const double rounding = 1e-15 * std::sqrt(size) * matrix.colwise().norm().maxCoeff();
  Eigen::VectorXd factors(size);
  Eigen::VectorXd scratch(size);
  Eigen::Index rank = 0;
  for (; rank < size; ++rank) {
    const Eigen::Index left = size - rank;
    auto rest = matrix.bottomRightCorner(left, left);
    Eigen::Index pivot = 0;
    double length = rest.colwise().norm().maxCoeff(&pivot);
    if (length <= rounding) break;
    rest.col(0).swap(rest.col(pivot));
    rest.col(0).makeHouseholderInPlace(factors[rank], length);
    rest.rightCols(left - 1).applyHouseholderOnTheLeft(rest.col(0).tail(left - 1), factors[rank],
                                                       scratch.data());
  }
  return Eigen::householderSequence(matrix, factors).setLength(rank) *
         Eigen::MatrixXd::Identity(size, rank);
}

/// The eigenvectors that matter, each times the root of its eigenvalue.
std::vector<Mixing::Part> main_parts(const Eigen::MatrixXd &matrix, double tolerance)
{
  const Eigen::MatrixXd range = range_of(matrix);
  if (range.cols() == 0) return {};
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(range.transpose() * matrix * range);
  const Eigen::VectorXd sizes = solver.eigenvalues().cwiseAbs();
  std::vector<Eigen::Index> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return sizes[a] < sizes[b]; });
  const double rounding = 4e-15 * sizes.maxCoeff();
  std::vector<Mixing::Part> parts;
  for (const Eigen::Index n : order) {
    const Eigen::VectorXd vector = std::sqrt(sizes[n]) * range * solver.eigenvectors().col(n);
    tolerance -= square(vector.cwiseAbs().maxCoeff());
    if (tolerance < 0 && sizes[n] > rounding)
      parts.push_back({std::copysign(1.0, solver.eigenvalues()[n]),
                       {vector.data(), vector.data() + vector.size()}});
  }
  std::reverse(parts.begin(), parts.end());
  return parts;
}

}  // namespace

// Scaling each kind first keeps a weak or a rare one as accurate as the others.
Mixing mixing_of(const Matrix &coefficients, double tolerance)
{
  const auto kinds = static_cast<Eigen::Index>(coefficients.size());
  Eigen::MatrixXd matrix(kinds, kinds);
  for (Eigen::Index i = 0; i < kinds; ++i)
    matrix.col(i) = Eigen::VectorXd::Map(coefficients[i].data(), kinds);
  const auto inverse_or_zero = [](double x) { return x > 0 ? 1 / x : 0; };
  const Eigen::VectorXd scales = matrix.cwiseAbs().colwise().maxCoeff().cwiseSqrt();
  const Eigen::VectorXd inverse = scales.unaryExpr(inverse_or_zero);

  Mixing mixing{{},
                coefficients,
                main_parts(inverse.asDiagonal() * matrix * inverse.asDiagonal(), tolerance)};
  for (Eigen::Index i = 0; i < kinds; ++i) {
    double length = 0;
    for (const Mixing::Part &part : mixing.parts) length = std::hypot(length, part.shares[i]);
    for (Mixing::Part &part : mixing.parts) part.shares[i] *= inverse_or_zero(length);
    mixing.strengths.push_back(length * scales[i]);
  }
  for (Eigen::Index i = 0; i < kinds; ++i)
    for (Eigen::Index j = 0; j < kinds; ++j)
      mixing.couplings[i][j] *= inverse_or_zero(mixing.strengths[i] * mixing.strengths[j]);
  return mixing;
}

}  // namespace sog2d
