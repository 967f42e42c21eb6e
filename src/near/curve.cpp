#include "near/curve.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/geometry.h"
#include "support/polynomials.h"

namespace sog2d {
namespace {

constexpr double MOST_PARTNERS = 2000;  // of a site, inside the cutoff; as LAMMPS allows by default

bool is_nothing(const TermValue &value)
{
  return value.force_over_r == 0 && value.energy == 0;
}

}  // namespace

double Curve::lowest2() const
{
  return square(std::max(start, cutoff / 16));
}

double Curve::highest2() const
{
  return square_just_inside(cutoff);
}

double square_just_inside(double cutoff)
{
  return square(cutoff) * (1 - 1e-9);
}

std::string identity_of(const std::vector<double> &numbers)
{
  return {reinterpret_cast<const char *>(numbers.data()), numbers.size() * sizeof(double)};
}

// Errors add in squares. Each factor of e in the distance gets half of the whole.
double CurveTolerance::of_force(double r) const
{
  return error_ / std::sqrt(1 + 2 * partners_in(r, r));
}

double CurveTolerance::partners_in(double r, double thickness) const
{
  return 3 * MOST_PARTNERS * square(r / cutoff_) * thickness / cutoff_;
}

double CurveTolerance::of_tail() const
{
  return error_ * cutoff_ / 100;
}

double reach_of(const Curve &curve, double error)
{
  const double step = curve.is_gentle ? 0.02 : 0.004;  // of r^2
  const CurveTolerance tolerance(error, curve);
  double tail = 0;
  double outer2 = square(curve.cutoff);
  bool is_outer_nothing = true;
  for (double r2 = curve.highest2(); r2 > curve.lowest2();
       outer2 = std::exchange(r2, r2 * (1 - step))) {
    const TermValue value = curve.at(r2, 1);
    const double r = std::sqrt(r2);
    tail += tolerance.partners_in(r, r * step / 2) / 2 *
            (std::abs(value.energy) + std::abs(value.force_over_r) * r2);
    if (tail <= tolerance.of_tail()) {
      is_outer_nothing = is_outer_nothing && is_nothing(value);
      continue;
    }
    if (outer2 > curve.highest2()) return curve.cutoff;
    // A style may have a cutoff of its own inside the one that it tells.
    const auto is_beyond = [&](double at2) { return is_nothing(curve.at(at2, 1)); };
    return std::sqrt(is_outer_nothing ? bisect(outer2, r2, 50, is_beyond) : outer2);
  }
  bool is_all_nothing = is_outer_nothing && curve.start == 0;
  for (int octave = 1; octave < 40 && is_all_nothing; ++octave)
    is_all_nothing = is_nothing(curve.at(std::ldexp(outer2, -octave), 1));
  return is_all_nothing ? 0 : std::sqrt(outer2);
}

}  // namespace sog2d
