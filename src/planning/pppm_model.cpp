#include "planning/pppm_model.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "support/polynomials.h"

namespace sog2d {
namespace {

// For each order, the series of Deserno and Holm, J. Chem. Phys. 109, 7694 (1998), table II.
const std::vector<double> &error_series(int order)
{
  static const std::vector<std::vector<double>> SERIES{
      {2. / 3},
      {1. / 50, 5. / 294},
      {1. / 588, 7. / 1440, 21. / 3872},
      {1. / 4320, 3. / 1936, 7601. / 2271360, 143. / 28800},
      {1. / 23232, 7601. / 13628160, 143. / 69120, 517231. / 106536960, 106640677. / 11737571328},
      {691. / 68140800, 13. / 57600, 47021. / 35512320, 9694607. / 2095994880,
       733191589. / 59609088000, 326190917. / 11700633600},
      {1. / 345600, 3617. / 35512320, 745739. / 838397952, 56399353. / 12773376000,
       25091609. / 1560084480, 1755948832039. / 36229939200000, 4887769399. / 37838389248}};
  return SERIES.at(order - 1);
}

}  // namespace

// Their equation 38.
double PppmModel::error_along(int axis, double spacing, double g_ewald) const
{
  const double x = spacing * g_ewald, length = lengths[axis];
  return coupling * std::pow(x, order) / square(length) *
         std::sqrt(volume * g_ewald * length * std::sqrt(2 * PI) *
                   horner(error_series(order), x * x));
}

Vec3 PppmModel::points_for(double accuracy, double g_ewald) const
{
  constexpr double MOST_POINTS = 16384;
  Vec3 points;
  for (int axis = 0; axis < 3; ++axis) {
    double &count = points[axis] = std::floor(lengths[axis] * g_ewald) + 1;
    if (error_along(axis, 1 / g_ewald, g_ewald) <= accuracy) continue;
    // It judges each mesh only once it has gone on to the next.
    do count += 1;
    while (count < MOST_POINTS && error_along(axis, lengths[axis] / count, g_ewald) > accuracy);
    count += 1;
  }
  return points;
}

double PppmModel::balanced_g_ewald(const Vec3 &spacings, double first_guess) const
{
  const auto imbalance = [&](double g_ewald) {
    double of_mesh2 = 0;
    for (int axis = 0; axis < 3; ++axis)
      of_mesh2 += square(error_along(axis, spacings[axis], g_ewald)) / 3;
    return 2 * coupling * std::exp(-square(g_ewald * cutoff)) / std::sqrt(cutoff) -
           std::sqrt(of_mesh2);
  };
  // Newton's steps, which it ends at a fixed force in any units.
  constexpr double STEP = 1e-6, CLOSE_ENOUGH = 1e-5;
  double g_ewald = first_guess;
  for (int n = 0; n < 100; ++n) {
    g_ewald -= imbalance(g_ewald) * STEP / (imbalance(g_ewald + STEP) - imbalance(g_ewald));
    if (g_ewald > 0 && std::abs(imbalance(g_ewald)) < CLOSE_ENOUGH) return g_ewald;
  }
  return first_guess;
}

double rounded_up_for_pppm(double points)
{
  for (auto count = static_cast<std::int64_t>(std::max(points, 1.0));; ++count) {
    std::int64_t rest = count;
    for (const int factor : {2, 3, 5})
      while (rest % factor == 0) rest /= factor;
    if (rest == 1) return static_cast<double>(count);
  }
}

}  // namespace sog2d
