#include "far/axis_factor.h"

#include <cmath>

#include "mesh/fft.h"

namespace sog2d {

std::vector<double> repeating_factor(double width, const PaddedAxis &axis, bool is_stretched)
{
  const double period = axis.length * axis.sharpening.spacing;
  std::vector<double> factor(axis.length / 2 + 1);
  for (int m = 0; 2 * m < axis.length; ++m) {  // the Nyquist wave has none
    const double exponent = square(PI * m * width / period);
    factor[m] = SQRT_PI * width / period * std::exp(-exponent) /
                square(axis.sharpening.window->spectrum(2 * PI * m / axis.length)) *
                (is_stretched ? 1 - 2 * exponent : 1);
  }
  return factor;
}

// Hockney's method: the transform of the profile at the nearest image of each separation.
std::vector<double> open_factor(double width, const PaddedAxis &axis)
{
  const double spacing = axis.sharpening.spacing;
  if (extent_of(width, axis.sharpening) <= (axis.length - axis.points) * spacing)
    return repeating_factor(width, axis);

  std::vector<double> factor(axis.length / 2 + 1);
  AlignedVector<Complex> samples(axis.length), waves(axis.length);
  const Fft fft({axis.length, 1, 1}, {1, 0, 0}, {1, 0, 0}, samples.data(), waves.data(),
                samples.data());
  const Profile profile = profile_of(width, {}, axis.sharpening, axis.length * spacing / 2);
  for (int apart = 0; 2 * apart <= axis.length; ++apart)
    samples[apart] = samples[(axis.length - apart) % axis.length] = profile(apart * spacing);
  fft.forward();
  for (std::size_t m = 0; m < factor.size(); ++m) factor[m] = waves[m].real() / axis.length;
  factor[0] += 1;  // the peak
  return factor;
}

}  // namespace sog2d
