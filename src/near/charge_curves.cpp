#include "near/charge_curves.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/geometry.h"

namespace sog2d {
namespace {

Curve gentle_curve(decltype(Curve::at) at, double cutoff, std::string identity)
{
  return {std::move(at), cutoff, std::move(identity), 0, true};
}

}  // namespace

Curve thole_damping(double scale, double screening, double cutoff)
{
  const auto at = [=](double r2, double factor) {
    const double r = std::sqrt(r2), x = screening * r, decay = std::exp(-x), bare = scale / r;
    return TermValue{bare * (1 - factor - decay * (1 + x * (1 + x / 2))) / r2,
                     bare * (1 - factor - decay * (1 + x / 2))};
  };
  return gentle_curve(at, cutoff, "Thole" + identity_of({scale, screening, cutoff}));
}

Curve tang_toennies_damping(double scale, double b, double c, int order, double cutoff)
{
  const auto at = [=](double r2, double factor) {
    const double r = std::sqrt(r2), x = b * r;
    double last = x, series = 1 + x;
    for (int n = 2; n <= order; ++n) series += last *= x / n;
    const double common = -factor * scale * c * std::exp(-x) / r;
    return TermValue{common * (series + x * last) / r2, common * series};
  };
  return gentle_curve(at, cutoff,
                      "Tang" + identity_of({scale, b, c, static_cast<double>(order), cutoff}));
}

Curve soft_core(double scale, double core2, double alpha, double cutoff)
{
  const auto at = [=](double r2, double factor) {
    // The far field is flat at r = 0, where its formula is not.
    const double x = std::max(alpha * std::sqrt(r2), 1e-5), r = x / alpha;
    const double far = std::erf(x), slope = 2 / SQRT_PI * x * std::exp(-x * x);
    const double soft2 = core2 + r2, near = scale == 0 ? 0 : scale / std::sqrt(soft2);
    const double near_force = scale == 0 ? 0 : near * (factor - far + slope) / soft2;
    return TermValue{near_force + (far - slope) / (r * r * r), near * (factor - far) + far / r};
  };
  return gentle_curve(at, cutoff, "soft" + identity_of({scale, core2, alpha, cutoff}));
}

TermValue near_field_of(const Curve &whole, const NearTable &table, double r2, double factor)
{
  const RadialValue coulomb = bare(Law::COULOMB, r2);
  const RadialValue far = r2 < table.cutoff2() ? table.at(r2) : coulomb;
  const TermValue value = r2 < square(whole.cutoff)
                              ? whole.at(r2, factor)
                              : TermValue{-coulomb.slope_over_r, coulomb.value};
  return {value.force_over_r + far.slope_over_r, value.energy - far.value};
}

Curve near_field_of(const Curve &whole, const NearTable &table)
{
  Curve near = gentle_curve(
      [whole, table](double r2, double factor) { return near_field_of(whole, table, r2, factor); },
      std::max(whole.cutoff, table.cutoff()),
      whole.identity + identity_of(table.value_coefficients()) + identity_of({table.cutoff()}));
  if (table.cutoff() < whole.cutoff) near.seam = table.cutoff();
  return near;
}

}  // namespace sog2d
