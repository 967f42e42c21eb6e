#include "electrode/inversion.h"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>
#include <numeric>

#include "support/communicator.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

constexpr double LEAST_PIVOT = 1e-12;

/// The trailing block of the inverse of L L^T is the inverse of the same product of L's trailing
/// block, so a row from its diagonal on needs only that.
void fill_with_inverse(const Eigen::Map<MatrixXd> &lower, SymmetricMatrix &matrix,
                       const Progress &progress)
{
  constexpr std::size_t BATCH = 192;
  const std::vector<std::size_t> &rows = matrix.own_rows();
  for (std::size_t first = 0; first < rows.size(); first += BATCH) {
    const auto count = static_cast<Index>(std::min(BATCH, rows.size() - first));
    const auto length = static_cast<Index>(matrix.size() - rows[first]);
    const auto place_of = [&](Index n) {
      return static_cast<Index>(rows[first + n] - rows[first]);
    };
    MatrixXd columns = MatrixXd::Zero(length, count);
    for (Index n = 0; n < count; ++n) columns(place_of(n), n) = 1;
    const auto block = lower.bottomRightCorner(length, length);
    block.triangularView<Eigen::Lower>().solveInPlace(columns);
    block.transpose().triangularView<Eigen::Upper>().solveInPlace(columns);
    for (Index n = 0; n < count; ++n)
      std::copy_n(&columns(place_of(n), n), length - place_of(n), matrix.own_row(first + n).data());

    const double left =
        static_cast<double>(length - 1 - place_of(count - 1)) / static_cast<double>(matrix.size());
    progress(1 - 2 * left * left * left / 3);
  }
}

// A charged slab's energy has no natural zero, and may be negative. A constant added to every
// potential makes the matrix definite, and the formula of Sherman and Morrison takes it out again.
bool invert_if_definite(SymmetricMatrix &matrix, const Progress &progress)
{
  const auto size = static_cast<Index>(matrix.size());
  std::vector<double> values = matrix.dense();
  Eigen::Map<MatrixXd> whole(values.data(), size, size);
  const double constant = 2 * whole.cwiseAbs().maxCoeff();
  whole.array() += constant;
  const Eigen::LLT<Eigen::Ref<MatrixXd>> factors(whole);
  if (on_any_rank(matrix.comm(),
                  factors.info() != Eigen::Success ||
                      !(square(whole.diagonal().minCoeff()) > LEAST_PIVOT * constant)))
    return false;
  progress(1.0 / 3);
  fill_with_inverse(whole, matrix, progress);

  const std::vector<double> sums = matrix.times(std::vector<double>(matrix.size(), 1));
  matrix.add_outer(constant / (1 - constant * std::accumulate(sums.begin(), sums.end(), 0.0)),
                   sums);
  return true;
}

void invert_indefinite(SymmetricMatrix &matrix, const Progress &progress)
{
  const auto size = static_cast<Index>(matrix.size());
  std::vector<double> values = matrix.dense();
  Eigen::Map<MatrixXd> whole(values.data(), size, size);
  const double largest = whole.cwiseAbs().maxCoeff();
  const Eigen::PartialPivLU<Eigen::Ref<MatrixXd>> factors(whole);
  if (on_any_rank(matrix.comm(), !(whole.diagonal().cwiseAbs().minCoeff() > LEAST_PIVOT * largest)))
    throw Refusal(
        "the matrix is singular: electrode atoms coincide, or their Gaussians are too wide for "
        "their spacing; remove duplicate atoms or raise eta");
  const std::vector<std::size_t> &rows = matrix.own_rows();
  for (std::size_t n = 0; n < rows.size(); ++n) {
    const auto row = static_cast<Index>(rows[n]);
    const Eigen::VectorXd inverse = factors.solve(Eigen::VectorXd::Unit(size, row));
    std::copy_n(&inverse[row], size - row, matrix.own_row(n).data());
    progress(static_cast<double>(n) / static_cast<double>(rows.size()));
  }
}

}  // namespace

bool invert_elastance(SymmetricMatrix &matrix, const Progress &progress)
{
  const bool is_definite = invert_if_definite(matrix, progress);
  if (!is_definite) invert_indefinite(matrix, progress);
  return is_definite;
}

std::vector<std::vector<double>> inverse_of(const std::vector<std::vector<double>> &rows)
{
  const auto size = static_cast<Index>(rows.size());
  MatrixXd matrix(size, size);
  for (Index i = 0; i < size; ++i)
    for (Index j = 0; j < size; ++j) matrix(i, j) = rows[i][j];
  const MatrixXd inverse = matrix.inverse();
  std::vector<std::vector<double>> result = rows;
  for (Index i = 0; i < size; ++i)
    for (Index j = 0; j < size; ++j) result[i][j] = inverse(i, j);
  return result;
}

}  // namespace sog2d
