#include "electrode/symmetric_matrix.h"

#include <algorithm>

#include "support/communicator.h"
#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "electrode/symmetric_matrix.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

/// Applies a row, which starts at the diagonal, and its mirror image in one pass over memory.
void apply_row(const double *HWY_RESTRICT row, std::size_t length, const double *HWY_RESTRICT in,
               double *HWY_RESTRICT out)
{
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::ScalableTag<double> d;
  const std::size_t lanes = hn::Lanes(d);
  const auto own = hn::Set(d, in[0]);
  hn::Vec<decltype(d)> sums[2] = {hn::Zero(d), hn::Zero(d)};
  std::size_t j = 1;
  while (j + 2 * lanes <= length)
    for (auto &sum : sums) {
      const auto values = hn::LoadU(d, row + j);
      sum = hn::MulAdd(values, hn::LoadU(d, in + j), sum);
      hn::StoreU(hn::MulAdd(values, own, hn::LoadU(d, out + j)), d, out + j);
      j += lanes;
    }
  out[0] += row[0] * in[0] + hn::GetLane(hn::SumOfLanes(d, sums[0] + sums[1]));
  for (; j < length; ++j) out[0] += row[j] * in[j], out[j] += row[j] * in[0];
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(apply_row);

SymmetricMatrix::SymmetricMatrix(std::size_t size, const Communicator &comm)
    : size_(size), comm_(comm)
{
  std::size_t count = 0;
  for (std::size_t row = comm.rank(); row < size; row += comm.size()) {
    own_rows_.push_back(row), starts_.push_back(count);
    count += size - row;
  }
  values_.resize(count);
}

std::vector<double> SymmetricMatrix::times(const std::vector<double> &vector) const
{
  std::vector<double> product(size_);
  for (std::size_t n = 0; n < own_rows_.size(); ++n) {
    const std::size_t row = own_rows_[n];
    HWY_DYNAMIC_DISPATCH(apply_row)(&values_[starts_[n]], size_ - row, &vector[row], &product[row]);
  }
  sum_over_ranks(comm_, product.data(), size_);
  return product;
}

void SymmetricMatrix::add_outer(double factor, const std::vector<double> &vector)
{
  for (std::size_t n = 0; n < own_rows_.size(); ++n) {
    const double *from = &vector[own_rows_[n]];
    const Span<double> row = own_row(n);
    for (std::size_t j = 0; j < row.size(); ++j) row[j] += factor * from[0] * from[j];
  }
}

std::vector<double> SymmetricMatrix::dense() const
{
  std::vector<double> all(size_ * size_);
  for (std::size_t n = 0; n < own_rows_.size(); ++n)
    std::copy_n(&values_[starts_[n]], size_ - own_rows_[n], &all[own_rows_[n] * (size_ + 1)]);
  const std::size_t ranks = comm_.size();
  for (std::size_t row = 0; row < size_; ++row)
    comm_.broadcast(&all[row * (size_ + 1)], (size_ - row) * sizeof(double),
                    static_cast<int>(row % ranks));
  for (std::size_t row = 0; row < size_; ++row)
    for (std::size_t j = 0; j < row; ++j) all[row * size_ + j] = all[j * size_ + row];
  return all;
}

}  // namespace sog2d
#endif
