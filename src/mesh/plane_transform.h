#pragma once

#include <cstddef>
#include <memory>

#include "mesh/decomposition.h"
#include "mesh/padded_fft.h"
#include "mesh/row_transform.h"

namespace sog2d {

/// The real Fourier transform in x and y of every plane of a distributed mesh. It leaves each rank
/// with whole columns along z. Waves in x past the kernel's band are dropped after the first pass.
class PlaneTransform {
 public:
  /// The transforms have these `lengths`, and are padded with zeros where that is more than the
  /// size. `values` holds the `stored` brick, of which this rank owns `owned`. Collective.
  PlaneTransform(const Decomposition &decomposition, const Index3 &size,
                 const std::array<int, 2> &lengths, int waves_in_x, const Brick &owned,
                 const Brick &stored, double *values);

  /// Planes that are not `in_use` count as empty, and get no result.
  void forward(const std::vector<int> &in_use);
  void backward(const std::vector<int> &in_use);

  /// The waves that this rank holds after forward(). The axes are those of y, x and z.
  [[nodiscard]] const Brick &columns() const { return columns_; }
  [[nodiscard]] std::size_t plane_stride() const { return plane_stride_; }
  [[nodiscard]] Complex *waves() { return waves_; }

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// A change of the division among ranks, and the array that it fills. Idle unless set up.
  class Redistribution {
   public:
    double *set_up(const Decomposition &decomposition, const Brick &from, const Brick &to,
                   int values_per_point, double *source, AlignedVector<double> &scratch);
    void forward(double *scratch);
    void backward(double *scratch);
    [[nodiscard]] std::size_t bytes() const { return target_.capacity() * sizeof(double); }

   private:
    std::unique_ptr<Transpose> there_;
    std::unique_ptr<Transpose> back_;
    double *source_ = nullptr;
    AlignedVector<double> target_;
  };

  template <typename Copy>
  void for_each_owned_row(const Copy &copy);

  void forward_along_y(int plane, const std::vector<int> &in_use);
  [[nodiscard]] Complex *half_plane(int plane);
  void backward_along_x(int plane);

  Brick owned_;
  Brick stored_;
  double *values_;
  bool is_one_rank_;
  double *rows_ = nullptr;  // whole ones in x
  std::ptrdiff_t plane_of_rows_ = 0;
  Brick half_rows_;
  Brick columns_;
  int first_y_plane_ = 0;
  int y_planes_ = 0;
  std::ptrdiff_t plane_stride_ = 0;
  Complex *waves_ = nullptr;

  AlignedVector<double> packed_;
  AlignedVector<Complex> half_spectrum_;
  AlignedVector<Complex> spectrum_;
  AlignedVector<double> scratch_;
  Redistribution to_rows_;
  Redistribution to_y_lines_;
  Redistribution to_columns_;
  RowTransform along_x_;
  PaddedFft along_y_;
};

}  // namespace sog2d
