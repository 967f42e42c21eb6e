#include "planning/spectrum.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "support/geometry.h"
#include "support/polynomials.h"

namespace sog2d {
namespace {

// Entry i belongs to k = step * i^2, which resolves both the pole and the Gaussian tail.
constexpr std::size_t ENTRIES = 257;

}  // namespace

PowerSpectrum::PowerSpectrum(Span<const Gaussian> gaussians)
    : step_(2 * std::sqrt(45.0) / gaussians[0].width / square(ENTRIES)),
      force_beyond_(ENTRIES),
      potential_in_plane_(ENTRIES),
      force_in_plane_(ENTRIES)
{
  Vec3 sums{};
  for (std::size_t i = ENTRIES; i-- > 0;) {
    const double middle = static_cast<double>(i) + 0.5;
    const double k = step_ * square(middle);
    const double ring =
        square(fourier_transform(gaussians, k)) * k * (2 * step_ * middle) / (2 * PI);
    force_beyond_[i] = std::log(sums[0] += ring * k * k * k / PI);
    potential_in_plane_[i] = std::log(sums[1] += ring);
    force_in_plane_[i] = std::log(sums[2] += ring * k * k);
  }
}

double PowerSpectrum::at(const std::vector<double> &logarithms, double k) const
{
  const double place = std::sqrt(k / step_);
  if (place >= ENTRIES - 1) return 0;
  const auto i = static_cast<std::size_t>(place);
  return std::exp(logarithms[i] +
                  (place - static_cast<double>(i)) * (logarithms[i + 1] - logarithms[i]));
}

double PowerSpectrum::band_for(double allowed) const
{
  return bisect(step_ * square(ENTRIES), step_ * ENTRIES, 14,
                [&](double k) { return force_beyond(k) <= allowed; });
}

}  // namespace sog2d
