#pragma once

// How a Gaussian acts along z. This is the one place where walls enter the far field's kernels.

#include <functional>
#include <vector>

#include "mesh/window.h"
#include "walls/walls.h"

namespace sog2d {

/// All that shapes a kernel along z, but for the widths of its Gaussians.
struct KernelOptions {
  Walls walls;  ///< measured from the middle of the plan
  /// The images that the zero wave takes as Gaussians. The others are exact sheets.
  std::vector<Image> close_images;
  /// Takes -z d/dz of every profile, which gives the zz virial.
  bool is_stretched = false;

  /// A Gaussian's profile at no distance.
  [[nodiscard]] double peak() const { return is_stretched ? 0 : 1; }
};

/// Makes a profile one that becomes a Gaussian's once the window has smoothed it twice.
struct Sharpening {
  const Window *window = nullptr;  ///< null for none
  double spacing = 0;
};

/// The distance past which a sharpened Gaussian counts as nothing.
double extent_of(double width, const Sharpening &sharpening);

/// exp(-z^2 / width^2) less its peak, or what must stand in for it. Leaving out the peak keeps the
/// zero wave finite: there the Gaussians' weights grow with their width.
using Profile = std::function<double(double z)>;

/// For |z| <= height.
Profile profile_of(double width, const KernelOptions &options, const Sharpening &sharpening,
                   double height);

/// The sum of a Gaussian's profiles over the images of a charge at z', seen from z.
class ImageProfile {
 public:
  /// For z and z' among the `heights`. That of the zero wave lacks the peaks, like a Profile.
  ImageProfile(double width, const KernelOptions &options, const Sharpening &sharpening,
               const Interval &heights, bool is_of_zero_wave);

  /// The two parts, for z + z' and for z - z'. Each is exactly 0 where no image reaches.
  [[nodiscard]] double mirrored(double sum) const { return of_side(Image::MIRRORED, sum); }
  [[nodiscard]] double shifted(double difference) const
  {
    return of_side(Image::SHIFTED, difference);
  }

 private:
  [[nodiscard]] double of_side(double side, double place) const;

  double core_;
  double reach_;
  double peak_;
  double base_;
  Profile profile_;
  std::vector<Image> images_;
};

}  // namespace sog2d
