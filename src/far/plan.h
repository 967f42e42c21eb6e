#pragma once

// Everything that the solver needs to know, as a plain value.

#include <array>
#include <cstddef>
#include <optional>

#include "mesh/rank_grid.h"
#include "mesh/window.h"
#include "splitting/splitting.h"
#include "support/cell.h"

namespace sog2d {

/// A mesh in x and y, and the band of waves that are solved on it.
struct LateralMesh {
  std::array<int, 2> size{};
  WindowShape window;
  double max_wave = 0;
  int waves_in_x = 0;  ///< the band holds the x wave indices below this
  /// These two are 0 along periodic axes.
  std::array<double, 2> spacing{};
  std::array<int, 2> padded{};

  /// Of the transforms.
  [[nodiscard]] std::array<int, 2> lengths() const
  {
    return {std::max(size[0], padded[0]), std::max(size[1], padded[1])};
  }
  [[nodiscard]] TransformShape transform_of(int planes, bool are_layers) const
  {
    return {{size[0], size[1], planes}, lengths(), waves_in_x, window.width, are_layers};
  }
  [[nodiscard]] double spacing_in(const Cell &cell, int axis) const
  {
    return cell.is_open(axis) ? spacing[axis] : cell.edges()[axis] / size[axis];
  }
};

/// The narrow Gaussians, solved by FFT in z too.
struct MidRangePlan {
  std::size_t gaussians = 0;
  LateralMesh mesh;
  double z_spacing = 0;   ///< 0 if z is periodic
  int planes = 0;         ///< those that hold charge
  int padded_planes = 0;  ///< the length of the transform in z

  [[nodiscard]] double z_spacing_in(const Cell &cell) const
  {
    return cell.is_open(2) ? z_spacing : cell.edges()[2] / planes;
  }
};

/// The first three are for slabs.
enum class LongRangeVariant {
  MESH,    ///< read off the mid-range mesh, at no cost for each site
  FFT,     ///< on Chebyshev layers of its own
  DIRECT,  ///< wave by wave, with no mesh
  PLANES,  ///< summed between the planes of the mid-range mesh, with no Gaussian left to the FFT
  NONE,    ///< the mid range has all Gaussians: z is periodic, or is padded to twice its length
  PAIRS,   ///< of a cluster, with no mesh
};

/// The remaining Gaussians, which are smooth across the slab: Fourier in x and y, Chebyshev in z.
struct LongRangePlan {
  LongRangeVariant variant = LongRangeVariant::FFT;
  int orders = 0;
  double max_wave = 0;
  LateralMesh mesh;  ///< for the FFT variant

  [[nodiscard]] bool has_series() const { return variant <= LongRangeVariant::DIRECT; }
};

struct Plan {
  Splitting splitting;
  Vec3 covered{};              ///< the lengths that the sites may occupy along the open axes
  double table_tolerance = 0;  ///< see NearTable
  std::optional<MidRangePlan> mid_range;
  LongRangePlan long_range;

  [[nodiscard]] double height() const { return covered[2]; }
  [[nodiscard]] Span<const Gaussian> mid_range_gaussians() const
  {
    return Span<const Gaussian>(splitting.gaussians).first(mid_range ? mid_range->gaussians : 0);
  }
  [[nodiscard]] Span<const Gaussian> long_range_gaussians() const
  {
    return Span<const Gaussian>(splitting.gaussians).after(mid_range ? mid_range->gaussians : 0);
  }

  /// These three are measured from the middle of the slab.
  [[nodiscard]] Interval heights() const { return {-height() / 2, height() / 2}; }
  [[nodiscard]] Interval heights_of_planes() const
  {
    const MidRangePlan &mid = mid_range.value();
    const double lowest = -height() / 2 - (mid.mesh.window.width / 2.0 - 1) * mid.z_spacing;
    return {lowest, lowest + (mid.planes - 1) * mid.z_spacing};
  }
  [[nodiscard]] Interval heights_of_chebyshev_series() const
  {
    return mid_range && long_range.variant == LongRangeVariant::MESH ? heights_of_planes()
                                                                     : heights();
  }
};

}  // namespace sog2d
