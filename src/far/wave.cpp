#include "far/wave.h"

#include <algorithm>
#include <cmath>

namespace sog2d {

double *WaveKernels::add(const Gaussian &gaussian)
{
  gaussians_.push_back(gaussian);
  for (int axis = 0; axis < 2; ++axis)
    if (const auto &open = open_axes_[axis])
      open_factors_[axis].push_back(open_factor(gaussian.width, *open));
  rows_.resize(rows_.size() + length_);
  return &rows_[rows_.size() - length_];
}

void WaveKernels::combine(const Wave &wave, bool slope, double factor, double *out) const
{
  const double k2 = wave.k2();
  const std::size_t length = length_;
  const auto add_row = [=](double weight, const double *row) {
    for (std::size_t i = 0; i < length; ++i) out[i] += weight * row[i];
  };
  std::fill_n(out, length, 0);
  if (k2 == 0 && !zero_wave_.empty()) {
    if (!slope) add_row(factor * wave.scale, zero_wave_.data());
    return;
  }
  for (std::size_t l = 0; l < gaussians_.size() && !is_negligible(gaussians_[l], k2); ++l) {
    const auto [weight, width] = gaussians_[l];
    const double width2 = square(width);
    double spectrum = k2 > 0 ? weight * std::exp(-width2 * k2 / 4) : weight;
    for (int axis = 0; axis < 2; ++axis)
      spectrum *= open_axes_[axis] ? open_factors_[axis][l][wave.cycles[axis]] : SQRT_PI * width;
    add_row(factor * wave.scale * spectrum * (slope ? -width2 / 4 : 1), &rows_[l * length]);
  }
}

void WaveKernels::tabulate(Span<const Wave> waves)
{
  table_.resize(waves.size() * length_);
  for (std::size_t i = 0; i < waves.size(); ++i) combine(waves[i], false, 1, &table_[i * length_]);
}

const double *WaveKernels::kernel(Span<const Wave> waves, std::size_t index, const Pass &pass)
{
  if (!pass.strain_kernel) return &table_[index * length_];
  combine(waves[index], true, waves[index].strain_rates()[*pass.strain_kernel], scratch_.data());
  return scratch_.data();
}

const double *WaveKernels::slope(const Wave &wave)
{
  combine(wave, true, 1, scratch_.data());
  return scratch_.data();
}

}  // namespace sog2d
