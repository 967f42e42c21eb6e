#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mesh/brick_exchange.h"
#include "mesh/padded_fft.h"
#include "mesh/rank_grid.h"
#include "mesh/row_transform.h"
#include "support/per_thread.h"

namespace sog2d {

/// The real Fourier transform in x and y of every plane of a distributed mesh. It leaves each rank
/// with whole columns along z. Waves in x past the kernel's band are dropped after the first pass.
/// What is not const is collective.
class PlaneTransform {
 public:
  /// The `periods` are those of the mesh, and 0 along open axes.
  PlaneTransform(const Decomposition &decomposition, const TransformShape &shape,
                 const Index3 &periods, const RankGrid &grid);

  /// The points that this rank transforms.
  [[nodiscard]] const Brick &rows() const { return bricks_.rows; }

  /// Of the sum of some pieces. Other planes than those `in_use` count as empty, and get no result.
  /// The precision is that of the messages.
  void forward(Span<const Piece> pieces, const PlaneSet &in_use, Precision precision);
  void backward(Span<const Piece> pieces);

  /// The waves that this rank holds after forward(). The axes are those of y, x and z.
  [[nodiscard]] const Brick &columns() const { return bricks_.columns; }
  [[nodiscard]] std::size_t plane_stride() const
  {
    return to_columns_ ? columns().plane_size() : spectrum_stride_;
  }
  [[nodiscard]] Complex *waves() { return to_columns_ ? columns_.data() : spectrum_.data(); }

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// What one thread works with.
  struct Worker {
    RowTransform along_x;
    PaddedFft along_y;  // of its band of the lines
    AlignedVector<double> rows;
    AlignedVector<Complex> half_plane;  // if planes go through whole

    [[nodiscard]] std::size_t bytes() const
    {
      return along_x.bytes() + along_y.bytes() + bytes_of(rows, half_plane);
    }
  };

  void hire(int threads);
  void list_work(const PlaneSet &in_use);
  /// With one rank and enough planes, each goes through both transforms while it is in the cache.
  [[nodiscard]] bool do_planes_go_whole() const { return !to_lines_ && bands_ == 1; }
  template <typename Use>
  void for_each_chunk(const Brick &rows, const Use &use) const;
  template <typename Use>
  void for_each_plane_of(const Thread &thread, const Use &use) const;
  void forward_along_x(Worker &worker, Span<const Piece> pieces, const Brick &chunk,
                       Complex *waves) const;
  void backward_along_x(Worker &worker, Span<const Piece> pieces, const Brick &chunk,
                        const Complex *waves) const;
  void clear_idle_planes(const Thread &thread);
  [[nodiscard]] Brick half_rows() const;
  [[nodiscard]] Brick spectrum() const;

  TransformShape shape_;
  Index3 periods_;
  TransformBricks bricks_;
  std::optional<BrickExchange> to_lines_;
  std::optional<BrickExchange> to_columns_;
  std::size_t spectrum_stride_ = 0;
  AlignedVector<Complex> half_rows_;
  AlignedVector<Complex> lines_;  // on one rank these are the half rows
  AlignedVector<Complex> spectrum_;
  AlignedVector<Complex> columns_;  // unless they are the spectrum

  PerThread<Worker> workers_;
  int bands_ = 1;                 // into which the threads cut each plane of lines
  std::vector<Brick> chunks_;     // of the rows that are in use
  std::vector<int> planes_;       // of the lines: those in use,
  std::vector<int> idle_planes_;  // and the others
};

}  // namespace sog2d
