#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "far/column_operator.h"
#include "far/kernel_pair.h"

namespace sog2d {

/// The first sets a block's potential, and the others add to it.
using ColumnOperators = std::vector<std::unique_ptr<ColumnOperator>>;

/// One thread's share of the columns of a transformed mesh, and the kernels for those alone.
class ColumnSolver {
 public:
  using MakeOperators =
      std::function<ColumnOperators(const Plan &, const KernelOptions &, ColumnBlock &)>;

  /// A column has so many planes, which zeros pad to the length.
  ColumnSolver(const Plan &plan, int planes, int length, const MakeOperators &make);
  ColumnSolver(const ColumnSolver &) = delete;
  ColumnSolver &operator=(const ColumnSolver &) = delete;

  void clear();
  /// The offset is that of its column in each plane.
  void add(const Wave &wave, std::size_t offset);

  /// Turns charge into potential, and returns the sums that the pass asks for.
  FieldTotals solve(const MeshFrame &frame, Pass pass, Complex *values, std::size_t plane_stride);

  [[nodiscard]] std::size_t bytes() const
  {
    return operators_.bytes() + bytes_of(waves_, offsets_, block_.charge, block_.potential);
  }

 private:
  struct Operators {
    void tabulate(Span<const Wave> waves) const;
    void apply(Span<const Wave> waves, const Pass &pass) const;
    [[nodiscard]] std::size_t bytes() const;

    ColumnOperators all;
  };

  double stretch_of_block(const MeshFrame &frame);

  ColumnBlock block_;
  KernelPair<Operators> operators_;
  std::vector<Wave> waves_;
  std::vector<std::size_t> offsets_;
};

}  // namespace sog2d
