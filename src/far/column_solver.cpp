#include "far/column_solver.h"

#include <algorithm>

namespace sog2d {

void ColumnSolver::Operators::tabulate(Span<const Wave> waves) const
{
  for (const auto &one : all) one->tabulate(waves);
}

void ColumnSolver::Operators::apply(Span<const Wave> waves, const Pass &pass) const
{
  for (const auto &one : all) one->apply(waves, pass);
}

std::size_t ColumnSolver::Operators::bytes() const
{
  std::size_t sum = 0;
  for (const auto &one : all) sum += one->bytes();
  return sum;
}

ColumnSolver::ColumnSolver(const Plan &plan, int planes, int length, const MakeOperators &make)
    : block_(planes, length),
      operators_(plan, [this, make](const Plan &of, const KernelOptions &options) {
        return Operators{make(of, options, block_)};
      })
{
}

void ColumnSolver::clear()
{
  waves_.clear(), offsets_.clear();
  operators_.note_new_waves();
}

void ColumnSolver::add(const Wave &wave, std::size_t offset)
{
  waves_.push_back(wave), offsets_.push_back(offset);
}

double ColumnSolver::stretch_of_block(const MeshFrame &frame)
{
  operators_.get(frame, waves_, true).apply(waves_, {});
  double sum = 0;
  for (std::size_t c = 0; c < block_.count; ++c)
    sum += waves_[block_.first + c].count *
           energy_of({&block_.charge[c * block_.stride], static_cast<std::size_t>(block_.planes)},
                     &block_.potential[c * block_.stride]);
  return sum;
}

FieldTotals ColumnSolver::solve(const MeshFrame &frame, Pass pass, Complex *values,
                                std::size_t plane_stride)
{
  FieldTotals totals;
  if (waves_.empty()) return totals;
  if (pass.strain_sums) pass.strain_sums = &totals.strain;
  const Operators &operators = operators_.get(frame, waves_, pass.is_stretched);
  const auto for_each_value = [&](Complex *block, const auto &copy) {
    const std::size_t planes = block_.planes;
    for (std::size_t c = 0; c < block_.count; ++c) {
      Complex *on_mesh = values + offsets_[block_.first + c];
      Complex *in_block = block + c * block_.stride;
      for (std::size_t z = 0; z < planes; ++z) copy(on_mesh[z * plane_stride], in_block[z]);
    }
  };
  for (block_.first = 0; block_.first < waves_.size(); block_.first += block_.count) {
    block_.count = std::min(ColumnBlock::CAPACITY, waves_.size() - block_.first);
    // The hardware cannot follow so many planes at once.
    for (std::size_t next = block_.first + block_.count;
         next < std::min(block_.first + 2 * block_.count, waves_.size()); next += 4)
      for (int z = 0; z < block_.planes; ++z)
        __builtin_prefetch(values + z * plane_stride + offsets_[next]);
    for_each_value(block_.charge.data(),
                   [](const Complex &value, Complex &column) { column = value; });
    if (pass.stretch_sum) totals.stretch += stretch_of_block(frame);
    operators.apply(waves_, pass);
    for_each_value(block_.potential.data(),
                   [](Complex &value, const Complex &column) { value = column; });
  }
  return totals;
}

}  // namespace sog2d
