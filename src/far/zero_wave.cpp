#include "far/zero_wave.h"

#include <cmath>

#include "support/polynomials.h"

namespace sog2d {
namespace {

// The potential has no mean, so the far field's cancels the near field's. That ends at the cutoff,
// and the closed forms that ignore this would bias a charged system's energy.
double of_bulk(const Splitting &splitting)
{
  if (splitting.law != Law::COULOMB) return fourier_transform(splitting.gaussians, 0);
  static const auto rule = gauss_legendre(40, 0, 1);
  double mean = 0;
  for (const auto &[x, weight] : rule) {
    const double r = x * splitting.cutoff;
    mean += weight * r * (1 - r * sum_gaussians(splitting.subtracted, r * r).value);
  }
  return -4 * PI * splitting.cutoff * mean;
}

// In its own plane a sheet has no long-range potential, but each mid-range Gaussian gives one.
double of_slab(const Plan &plan)
{
  return plan.splitting.sheet_potential - over_plane(plan.mid_range_gaussians());
}

// At the cutoff, where it has no near field, a line has the potential -2 ln(distance / radius).
double of_wire(const Splitting &splitting, double zero_radius)
{
  if (splitting.law != Law::COULOMB) return 0;
  double of_gaussians = 0;
  for (const Gaussian &gaussian : splitting.gaussians)
    of_gaussians += gaussian.over_line() * std::exp(-square(splitting.cutoff / gaussian.width));
  return -2 * std::log(splitting.cutoff / zero_radius) - of_gaussians;
}

}  // namespace

double missing_zero_wave(const Plan &plan, const Cell &cell)
{
  if (cell.is_cluster()) return 0;
  if (cell.is_slab()) return of_slab(plan);
  return cell.periods() == 1 ? of_wire(plan.splitting, cell.zero_radius) : of_bulk(plan.splitting);
}

}  // namespace sog2d
