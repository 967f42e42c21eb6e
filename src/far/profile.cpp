#include "far/profile.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/geometry.h"

namespace sog2d {
namespace {

constexpr double REACH = 6.3;  // exp(-REACH^2) is below rounding

// A profile whose spectrum ends at the mesh's last wave has a ringing tail. It is faded out over so
// many planes that what the fading adds stays near that wave, where the window damps it.
constexpr double FADING_PLANES = 24;

// The Fourier integral of exp(-t^2) / spectrum^2 at the wave number 2 t / width, by the
// trapezoidal rule, arranged so that nothing cancels however wide the Gaussian is.
Profile sharpened_profile(double width, bool is_stretched, const Sharpening &sharpening,
                          double height)
{
  const double step = PI * width / (height + extent_of(width, sharpening));
  std::vector<double> weights;
  double at_zero = 0;
  for (int n = 1; n * step < REACH; ++n) {
    const double t = n * step;
    const double weight =
        2 * step / SQRT_PI * std::exp(-t * t) * (is_stretched ? 1 - 2 * t * t : 1);
    const double wave = 2 * t / width * sharpening.spacing;
    if (wave > PI) {  // more than the mesh can hold
      at_zero -= weight;
      continue;
    }
    const double deficit = sharpening.window->spectrum_deficit(wave);
    const double gain = deficit * (2 - deficit) / square(1 - deficit);  // 1 / spectrum^2 - 1
    at_zero += weight * gain;
    weights.push_back(2 * weight * (1 + gain));
  }
  return [weights = std::move(weights), at_zero, half_wave = step / width](double z) {
    const double first_cos = std::cos(half_wave * z), first_sin = std::sin(half_wave * z);
    double sum = at_zero, cos = 1, sin = 0;
    for (const double weight : weights) {
      sin = sin * first_cos + std::exchange(cos, cos * first_cos - sin * first_sin) * first_sin;
      sum -= weight * square(sin);
    }
    return sum;
  };
}

}  // namespace

// Gaussians that reach past the mesh's last wave share one extent, so that what cancels in their
// sum is not cut off at different places.
double extent_of(double width, const Sharpening &sharpening)
{
  return REACH * std::max(width, 2 * REACH / PI * sharpening.spacing);
}

Profile profile_of(double width, const KernelOptions &options, const Sharpening &sharpening,
                   double height)
{
  if (sharpening.window) return sharpened_profile(width, options.is_stretched, sharpening, height);
  if (options.is_stretched)
    return [width](double z) { return 2 * square(z / width) * std::exp(-square(z / width)); };
  return [width](double z) { return std::expm1(-square(z / width)); };
}

ImageProfile::ImageProfile(double width, const KernelOptions &options, const Sharpening &sharpening,
                           const Interval &heights, bool is_of_zero_wave)
    : core_(extent_of(width, sharpening)),
      reach_(core_ + FADING_PLANES * sharpening.spacing),
      peak_(options.peak()),
      base_(is_of_zero_wave ? 0 : peak_),
      profile_(profile_of(width, options, sharpening, reach_)),
      images_(is_of_zero_wave ? options.close_images : options.walls.images_within(reach_, heights))
{
}

double ImageProfile::of_side(double side, double place) const
{
  double sum = 0;
  for (const Image &image : images_) {
    if (image.side != side) continue;
    const double distance = std::abs(place - image.offset);
    double value = distance < reach_ ? profile_(distance) : -peak_;
    if (distance > core_ && distance < reach_) {
      const double kept = std::erfc(8 * (distance - core_) / (reach_ - core_) - 4) / 2;
      value = (peak_ + value) * kept - peak_;
    }
    sum += image.strength * (base_ + value);
  }
  return sum;
}

}  // namespace sog2d
