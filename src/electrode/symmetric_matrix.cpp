#include "electrode/symmetric_matrix.h"

#include <algorithm>
#include <array>

#include "support/communicator.h"
#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "electrode/symmetric_matrix.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Applies the columns first <= j < end of some rows, and their mirror images, in one pass over
/// memory. What is left after whole vectors goes in single values.
template <std::size_t COUNT, typename Tag = hn::ScalableTag<double>>
HWY_INLINE void apply_columns(const SymmetricMatrix::Row *rows, std::size_t first, std::size_t end,
                              const double *in, double *out)
{
  const Tag d;
  const double *values[COUNT];
  hn::Vec<Tag> sums[COUNT], own[COUNT];
  for (std::size_t n = 0; n < COUNT; ++n) {
    values[n] = rows[n].values + (first - rows[n].number);
    sums[n] = hn::Zero(d), own[n] = hn::Set(d, in[rows[n].number]);
  }
  std::size_t done = 0;
  for (; first + done + hn::Lanes(d) <= end; done += hn::Lanes(d)) {
    const auto given = hn::LoadU(d, in + first + done);
    auto mirrored = hn::LoadU(d, out + first + done);
    for (std::size_t n = 0; n < COUNT; ++n) {
      const auto some = hn::LoadU(d, values[n] + done);
      sums[n] = hn::MulAdd(some, given, sums[n]), mirrored = hn::MulAdd(some, own[n], mirrored);
    }
    hn::StoreU(mirrored, d, out + first + done);
  }
  for (std::size_t n = 0; n < COUNT; ++n)
    out[rows[n].number] += hn::GetLane(hn::SumOfLanes(d, sums[n]));
  if constexpr (hn::MaxLanes(Tag()) > 1)
    apply_columns<COUNT, hn::CappedTag<double, 1>>(rows, first + done, end, in, out);
}

/// Each row goes alone as far as the last one's diagonal. From there on, a full group goes at once.
void apply_rows(Span<const SymmetricMatrix::Row> rows, Span<const double> in, double *out)
{
  constexpr std::size_t GROUP = SymmetricMatrix::ROWS_AT_ONCE;
  const std::size_t common = rows.size() == GROUP ? rows[GROUP - 1].number + 1 : in.size();
  for (const SymmetricMatrix::Row &row : rows) {
    out[row.number] += row.values[0] * in[row.number];
    apply_columns<1>(&row, row.number + 1, common, in.data(), out);
  }
  if (rows.size() == GROUP) apply_columns<GROUP>(rows.data(), common, in.size(), in.data(), out);
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(apply_rows);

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
  constexpr std::size_t VALUES_WORTH_A_THREAD = 20000;
  std::vector<double> product = join_on_threads(
      threads_for(values_.size(), VALUES_WORTH_A_THREAD),
      [&](Thread thread) { return share_of_product(vector, thread); }, add_elements<double>);
  sum_over_ranks(comm_, product.data(), size_);
  return product;
}

// Rows get shorter, so a thread takes those that start in its share of the values.
std::vector<double> SymmetricMatrix::share_of_product(const std::vector<double> &vector,
                                                      const Thread &thread) const
{
  const auto row_from = [&](std::size_t value) -> std::size_t {
    return std::lower_bound(starts_.begin(), starts_.end(), value) - starts_.begin();
  };
  const Range values = thread.share_of(values_.size());
  const std::size_t end = row_from(values.last);
  std::vector<double> product(size_);
  std::array<Row, ROWS_AT_ONCE> rows{};
  for (std::size_t first = row_from(values.first); first < end; first += rows.size()) {
    const std::size_t count = std::min(rows.size(), end - first);
    for (std::size_t n = 0; n < count; ++n)
      rows[n] = {own_rows_[first + n], &values_[starts_[first + n]]};
    HWY_DYNAMIC_DISPATCH(apply_rows)({rows.data(), count}, vector, product.data());
  }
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
