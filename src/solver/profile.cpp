#include "solver/profile.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "support/geometry.h"

namespace sog2d {

Profile gaussian_profile(double width)
{
  return [width](double z) { return std::expm1(-square(z / width)); };
}

// The Fourier integral of exp(-t^2) / spectrum^2 at the wave number 2 t / width, by the
// trapezoidal rule, arranged so that nothing cancels however wide the Gaussian is.
Profile sharpened_profile(double width, const Window &window, double spacing, double height)
{
  struct Term {
    double half_wave;
    double weight;
  };
  constexpr double REACH = 6.3;  // exp(-REACH^2) is below rounding
  // Gaussians that reach past the mesh's last wave share their nodes, so that what cancels in their
  // sum is not cut off at different places.
  const double period = height + REACH * std::max(width, 2 * REACH / PI * spacing);
  const double step = PI * width / period;
  std::vector<Term> terms;
  double at_zero = 0;
  for (int n = 1; n * step < REACH; ++n) {
    const double t = n * step;
    const double weight = 2 * step / SQRT_PI * std::exp(-t * t);
    const double wave = 2 * t / width * spacing;
    if (wave > PI) {  // more than the mesh can hold
      at_zero -= weight;
      continue;
    }
    const double deficit = window.spectrum_deficit(wave);
    const double gain = deficit * (2 - deficit) / square(1 - deficit);  // 1 / spectrum^2 - 1
    at_zero += weight * gain;
    terms.push_back({t / width, 2 * weight * (1 + gain)});
  }
  return [terms, at_zero](double z) {
    double sum = at_zero;
    for (const Term &term : terms) sum -= term.weight * square(std::sin(term.half_wave * z));
    return sum;
  };
}

}  // namespace sog2d
