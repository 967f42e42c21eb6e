#include "pair/stock_styles.h"

#include <cmath>

#include "host/extract.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::Coefficients;

Coefficients twelve_six(double epsilon, double sigma, double cutoff)
{
  return {cutoff, {4 * epsilon * std::pow(sigma, 12), 4 * epsilon * std::pow(sigma, 6)}};
}

Coefficients nine_six(double epsilon, double sigma, double cutoff)
{
  return {cutoff, {2 * epsilon * std::pow(sigma, 9), 3 * epsilon * std::pow(sigma, 6)}};
}

bool has_hydrogen(const StockRecord &record, int i, int j)
{
  const int hydrogen = *scalar_of<int>(record.style(), "typeH");
  return i == hydrogen || j == hydrogen;
}

/// The first COUNT coefficients, to be given names.
template <std::size_t COUNT>
std::array<double, COUNT> first(const StockRecord &record, int i, int j)
{
  std::array<double, COUNT> values{};
  for (std::size_t n = 0; n < COUNT; ++n) values[n] = record.coefficient(i, j, n);
  return values;
}

}  // namespace

sog2d::TermShape shape_of(const StockStyle &style, const StockRecord &record, bool is_shifted)
{
  if (style.read == charmm) return {style.form, false, record.setting(0), record.setting(1)};
  if (style.read == soft_charmm) return {style.form, false, record.setting(3), record.setting(4)};
  if (style.form == Form::TABULATED) return {style.form};  // its curves have the shift
  return {style.form, is_shifted && !has_long_dispersion(record.style())};
}

Coefficients no_term(const StockRecord & /*record*/, int /*i*/, int /*j*/)
{
  return {};
}

Coefficients lennard_jones(const StockRecord &record, int i, int j)
{
  const auto [epsilon, sigma, cutoff] = first<3>(record, i, j);
  return twelve_six(epsilon, sigma, cutoff);
}

Coefficients lennard_jones_of_water(const StockRecord &record, int i, int j)
{
  return has_hydrogen(record, i, j) ? Coefficients() : lennard_jones(record, i, j);
}

// The lj/long styles record their coefficients as they were given.
Coefficients lennard_jones_unmixed(const StockRecord &record, int i, int j)
{
  Pair &style = record.style();
  double cutoff = record.coefficient(i, j, 2);
  if (!style.setflag[i][j])
    cutoff = has_long_dispersion(style)
                 ? *scalar_of<double>(style, "cut_LJ")
                 : style.mix_distance(record.coefficient(i, i, 2), record.coefficient(j, j, 2));
  return twelve_six(matrix_of(style, "epsilon")[i][j], matrix_of(style, "sigma")[i][j], cutoff);
}

Coefficients lennard_jones_unmixed_of_water(const StockRecord &record, int i, int j)
{
  return has_hydrogen(record, i, j) ? Coefficients() : lennard_jones_unmixed(record, i, j);
}

Coefficients charmm(const StockRecord &record, int i, int j)
{
  const auto [epsilon, sigma] = first<2>(record, i, j);
  return twelve_six(epsilon, sigma, record.setting(1));
}

Coefficients class2(const StockRecord &record, int i, int j)
{
  const auto [epsilon, sigma, cutoff] = first<3>(record, i, j);
  return nine_six(epsilon, sigma, cutoff);
}

Coefficients buckingham(const StockRecord &record, int i, int j)
{
  const auto [a, rho, c, cutoff] = first<4>(record, i, j);
  if (a == 0) return {cutoff, {0, 0, 0, c, 0}};
  return {cutoff, {a, 0, 1 / rho, c, 0}};
}

Coefficients born(const StockRecord &record, int i, int j)
{
  const auto [a, rho, sigma, c, d, cutoff] = first<6>(record, i, j);
  if (a == 0) return {cutoff, {0, 0, 0, c, d}};
  return {cutoff, {a, sigma / rho, 1 / rho, c, d}};
}

Coefficients soft_lennard_jones(const StockRecord &record, int i, int j)
{
  const auto [epsilon, sigma, lambda, cutoff] = first<4>(record, i, j);
  return twelve_six(epsilon, sigma, cutoff);
}

Coefficients soft_lennard_jones_of_water(const StockRecord &record, int i, int j)
{
  return has_hydrogen(record, i, j) ? Coefficients() : soft_lennard_jones(record, i, j);
}

Coefficients soft_charmm(const StockRecord &record, int i, int j)
{
  const auto [epsilon, sigma] = first<2>(record, i, j);
  return twelve_six(epsilon, sigma, record.setting(4));
}

Coefficients soft_class2(const StockRecord &record, int i, int j)
{
  const auto [epsilon, sigma, lambda, cutoff] = first<4>(record, i, j);
  return nine_six(epsilon, sigma, cutoff);
}

Coefficients lennard_jones_beside_thole(const StockRecord &record, int i, int j)
{
  const auto [epsilon, sigma, polarisability, damping, cutoff] = first<5>(record, i, j);
  return twelve_six(epsilon, sigma, cutoff);
}

}  // namespace LAMMPS_NS::SOG2D
