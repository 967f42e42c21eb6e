#include "planning/error_model.h"

#include <algorithm>
#include <cmath>

#include "planning/aliasing.h"

namespace sog2d {
namespace {

/// The coefficient of T_n in exp(-a^2 (t - c)^2) for the worst c, from the best Bernstein ellipse.
double chebyshev_coefficient(double a, int n)
{
  const double u = std::asinh(n / square(a)) / 2;
  return 2 / std::sqrt(PI * n) * std::exp(square(a * std::sinh(u)) - n * u);
}

/// A mesh's error is concentrated in about this volume, so one partner there, or the charge's own
/// force on itself, is like a density.
double error_volume(const Splitting &splitting)
{
  const double peak = sum_gaussians(splitting.gaussians, 0).value;
  const double as_ewald =
      splitting.law == Law::COULOMB ? 2 / SQRT_PI / peak : std::pow(6 * peak, -1.0 / 6);
  return 2 * std::pow(std::max(splitting.gaussians[0].width, as_ewald), 3);
}

}  // namespace

ResidualPrice splitting_price(const Conditions &conditions)
{
  return {conditions.sensitivity() * conditions.shell_density,
          conditions.sensitivity() * conditions.partner_q2()};
}

ErrorModel::ErrorModel(const Splitting &splitting, const Conditions &conditions)
    : splitting_(splitting), conditions_(conditions), error_volume_(error_volume(splitting))
{
}

double ErrorModel::mesh_price() const
{
  return conditions_.sensitivity() *
         std::max(conditions_.near_density, conditions_.partner_q2() / error_volume_);
}

const PowerSpectrum &ErrorModel::spectrum(std::size_t first)
{
  return spectra_.try_emplace(first, Span<const Gaussian>(splitting_.gaussians).after(first))
      .first->second;
}

double ErrorModel::table_price() const
{
  // The error oscillates, and grows with r up to its bound: its mean square is 0.3 of that.
  const double sphere = 4 * PI / 3 * std::pow(splitting_.cutoff, 3);
  return conditions_.sensitivity() *
         (0.3 * sphere * conditions_.shell_density + conditions_.partner_q2());
}

/// The squared charge in reach of a Gaussian. Wider than the cell, it sees charges as sheets.
double ErrorModel::sources_within(double width) const
{
  const double footprint = PI * square(width);
  const Census &census = conditions_.census;
  // Dispersion's charges have one sign, and add in step.
  const double sheets2 = splitting_.law == Law::COULOMB ? census.q2 : census.q2 * census.count;
  return conditions_.partner_q2() + conditions_.areal_density * footprint / 2 +
         sheets2 * square(footprint / census.cell.area());
}

double ErrorModel::padding(std::size_t mid_range_gaussians, double gap) const
{
  double amplitude = 0;
  for (const auto &[weight, width] :
       Span<const Gaussian>(splitting_.gaussians).first(mid_range_gaussians))
    amplitude += std::abs(weight) * (1 + 2 * gap / width) / width * std::exp(-square(gap / width)) *
                 std::sqrt(sources_within(width));
  return conditions_.sensitivity() * square(amplitude);
}

double ErrorModel::chebyshev(const Plan &plan) const
{
  const int orders = plan.long_range.orders;
  const double half_height = plan.heights_of_chebyshev_series().length() / 2;
  // Read off the mesh, a Gaussian is narrowed to make up for the window, twice.
  double narrowing = 0;
  if (plan.mid_range && plan.long_range.variant == LongRangeVariant::MESH) {
    const WindowShape &window = plan.mid_range->mesh.window;
    const double curvature = window.kind == WindowKind::GAUSSIAN ? 2 * window.beta : window.beta;
    narrowing = square(window.width * plan.mid_range->z_spacing) / curvature;
  }
  const double slope_in_z = 0.7 * std::pow(orders, 1.5) / half_height;  // of T_n, edges included
  double amplitude = 0;
  const std::size_t first = plan.mid_range ? plan.mid_range->gaussians : 0;
  for (const auto &[weight, width] : Span<const Gaussian>(splitting_.gaussians).after(first)) {
    const double narrowed = std::sqrt(std::max(square(width) - narrowing, square(width / 10)));
    const double term = std::abs(weight) * width / narrowed *
                        chebyshev_coefficient(half_height / narrowed, orders) *
                        std::sqrt(sources_within(width) * (square(slope_in_z) + 2 / square(width)));
    amplitude += term;
    if (term < 1e-3 * amplitude && width > splitting_.gaussians[splitting_.cancelling].width) break;
  }
  return conditions_.sensitivity() * square(amplitude);
}

void ErrorModel::add_mesh(const LateralMesh &mesh, double z_spacing, const PowerSpectrum &power,
                          Variances &sum) const
{
  const Cell &cell = conditions_.census.cell;
  const double skew = cell.skew();  // a tilted mesh has longer alias vectors
  double band = mesh.max_wave;
  if (!cell.is_open(0)) band = std::min(band, 2 * PI * mesh.waves_in_x / cell.lx);
  for (const double spacing : {mesh.spacing_in(cell, 0), mesh.spacing_in(cell, 1), z_spacing}) {
    if (spacing == 0) continue;
    band = std::min(band, PI / spacing);
    sum.window += mesh_price() * square(skew) * aliasing(mesh.window, spacing, power);
  }
  sum.band += mesh_price() * power.force_beyond(band);
}

Variances ErrorModel::predict(const Plan &plan)
{
  Variances sum;
  sum.splitting = splitting_price(conditions_).of(splitting_.residual);
  sum.table = table_price() * square(plan.table_tolerance);
  std::size_t first = 0;
  if (const auto &mid = plan.mid_range) {
    first = mid->gaussians;
    add_mesh(mid->mesh, mid->z_spacing_in(conditions_.census.cell), spectrum(0), sum);
  }
  if (!plan.long_range.has_series()) return sum;
  if (const auto &mid = plan.mid_range)
    sum.padding = padding(first, mid->padded_planes * mid->z_spacing - plan.height());
  if (plan.long_range.variant == LongRangeVariant::FFT)
    add_mesh(plan.long_range.mesh, 0, spectrum(first), sum);
  else
    sum.band += mesh_price() * spectrum(first).force_beyond(plan.long_range.max_wave);
  // On the planes the long range's spectrum is cut off, which no series in z can follow.
  if (plan.long_range.variant == LongRangeVariant::MESH && splitting_.cancelling > 0)
    sum.band += mesh_price() * spectrum(first).force_beyond(PI / plan.mid_range.value().z_spacing);
  sum.chebyshev = chebyshev(plan);
  return sum;
}

}  // namespace sog2d
