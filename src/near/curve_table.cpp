#include "near/curve_table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "support/geometry.h"

namespace sog2d {
namespace {

constexpr int FINEST_LEVEL = 12;
constexpr double MOST_BYTES = 128e6;
constexpr double MOST_UNSERVED = 0.15;  // of the pairs; with more, a host's own loop is as fast

// The extrema of a Chebyshev polynomial on [0, 1]. They include the ends, so that the pieces meet.
// The force is fitted at every other one, and measured at the rest.
constexpr std::size_t SAMPLES = 7;
constexpr double COS_30 = 0.8660254037844386;
constexpr std::array<double, SAMPLES> NODES{0,    (1 - COS_30) / 2, 0.25, 0.5,
                                            0.75, (1 + COS_30) / 2, 1};
using Values = std::array<double, SAMPLES>;

/// The polynomial that takes the values at every `stride`-th node, by Newton's form.
template <std::size_t STRIDE>
Values interpolant(const Values &values)
{
  constexpr std::size_t COUNT = (SAMPLES - 1) / STRIDE + 1;
  Values c{};
  for (std::size_t n = 0; n < COUNT; ++n) c[n] = values[n * STRIDE];
#pragma GCC unroll 6
  for (std::size_t order = 1; order < COUNT; ++order)
#pragma GCC unroll 6
    for (std::size_t n = COUNT - 1; n >= order; --n)
      c[n] = (c[n] - c[n - 1]) * (1 / (NODES[n * STRIDE] - NODES[(n - order) * STRIDE]));
  for (std::size_t node = COUNT - 2; node > 0; --node)
    for (std::size_t n = node; n + 1 < COUNT; ++n) c[n] -= NODES[node * STRIDE] * c[n + 1];
  return c;
}

double cubic_at(const double *c, double t)
{
  return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

bool is_cubic_within(const Values &values, const Values &cubic, double tolerance)
{
  for (std::size_t n = 1; n < SAMPLES; n += 2)
    if (!(std::abs(cubic_at(cubic.data(), NODES[n]) - values[n]) <= tolerance)) return false;
  return true;
}

/// Of r^2.
Interval range_of(const Curve &curve)
{
  return {std::min(curve.lowest2(), curve.highest2()), square(curve.cutoff)};
}

struct Piece {
  Values force_over_r;
  Values energy;
};

/// On an interval of r^2, as far as that lies below `last2`. Nothing if it errs too much.
std::optional<Piece> fit(const Curve &curve, const Interval &interval, double last2, double error)
{
  const double part = std::min((last2 - interval.low) / interval.length(), 1.0);
  if (interval.low < curve.lowest2() || part < 0.01) return std::nullopt;
  Values forces, energies;
  for (std::size_t n = 0; n < SAMPLES; ++n) {
    const TermValue value = curve.at(interval.low + NODES[n] * part * interval.length(), 1);
    forces[n] = value.force_over_r, energies[n] = value.energy;
  }
  // The energy has the higher degree, so that its slope is as good as the force.
  Piece piece{interpolant<2>(forces), interpolant<1>(energies)};
  const double r = std::sqrt(interval.high);
  const double tolerance = CurveTolerance(error, curve).of_force(r);
  const bool is_close = is_cubic_within(forces, piece.force_over_r, tolerance / r) &&
                        is_cubic_within(energies, interpolant<2>(energies), tolerance * r / 10);
  if (!is_close && !interval.contains(square(curve.seam))) return std::nullopt;
  double stretch = 1;
  for (std::size_t n = 0; n < SAMPLES && part < 1; ++n, stretch /= part)
    piece.force_over_r[n] *= stretch, piece.energy[n] *= stretch;
  return piece;
}

}  // namespace

CurveTable::Grid CurveTable::Grid::around(const Interval &r2)
{
  return {std::ilogb(r2.low), std::ilogb(r2.high) + 1 - std::ilogb(r2.low)};
}

int CurveTable::Grid::finest_level(std::size_t curves) const
{
  constexpr double BYTES = (OF_FORCE + OF_ENERGY) * (sizeof(double) + sizeof(float));
  const double intervals = MOST_BYTES / (BYTES * static_cast<double>(curves + 1) * octaves);
  return std::clamp(std::ilogb(intervals), 0, FINEST_LEVEL);
}

double CurveTable::Grid::start_of(std::size_t entry) const
{
  const int number = static_cast<int>(entry) - 1, in_octave = 1 << level;
  return std::ldexp(in_octave + number % in_octave, first_octave + number / in_octave - level);
}

std::size_t CurveTable::Grid::entry_of(double r2) const
{
  if (!(r2 >= start_of(1))) return 0;
  const int octave = std::ilogb(r2);
  return 1 + ((octave - first_octave - 1) * (1 << level) +
              static_cast<int>(std::ldexp(r2, level - octave)));
}

bool CurveTable::refine()
{
  wanted_level_ = grid_.level + 1;
  return wanted_level_ <= grid_.finest_level(curves_.size());
}

void CurveTable::follow(const Curves &curves, const std::vector<double> &reaches, double error)
{
  Curves old = std::exchange(curves_, curves);
  if (curves.empty()) return;
  Interval all = Interval::nothing();
  for (const auto &curve : curves) all = all.joined(range_of(*curve));
  Grid grid = Grid::around(all);
  const auto is_gentle = [](const std::shared_ptr<const Curve> &curve) { return curve->is_gentle; };
  const int first_level = std::all_of(curves.begin(), curves.end(), is_gentle) ? 3 : 5;
  grid.level = std::min(std::max(wanted_level_, first_level), grid.finest_level(curves.size()));
  if (!(grid == grid_ && error == error_)) old.clear(), doubles_ = {}, singles_ = {};
  grid_ = grid, error_ = error;

  const std::size_t count = (curves.size() + 1) * row_size();
  doubles_.forces.resize(count * OF_FORCE), doubles_.energies.resize(count * OF_ENERGY);
  singles_.forces.resize(count * OF_FORCE), singles_.energies.resize(count * OF_ENERGY);
  for (std::size_t n = 0; n < curves.size(); ++n)
    if (n >= old.size() || old[n]->identity != curves[n]->identity) fit_row(n + 1, reaches[n]);
}

void CurveTable::fit_row(std::size_t row, double reach)
{
  const Curve &curve = curve_of(row);
  const double last2 = square_just_inside(std::min(curve.cutoff, reach));
  constexpr double UNSERVED = std::numeric_limits<double>::quiet_NaN();
  const auto store = [&](auto &entries, std::size_t entry, const Piece &piece) {
    const std::size_t index = row * row_size() + entry;
    std::copy_n(piece.force_over_r.begin(), OF_FORCE, &entries.forces[index * OF_FORCE]);
    std::copy_n(piece.energy.begin(), SAMPLES, &entries.energies[index * OF_ENERGY]);
  };
  Interval interval{0, 0};
  for (std::size_t entry = 0; entry < row_size(); ++entry) {
    interval = {interval.high, grid_.start_of(entry + 1)};
    const Piece piece = fit(curve, interval, last2, error_).value_or(Piece{{UNSERVED}, {UNSERVED}});
    store(doubles_, entry, piece), store(singles_, entry, piece);
  }
}

double CurveTable::force_over_r(std::size_t row, double r2) const
{
  const std::size_t entry = grid_.entry_of(r2);
  const double *cubic = &doubles_.forces[(row * row_size() + entry) * OF_FORCE];
  if (std::isnan(cubic[0])) return curve_of(row).at(r2, 1).force_over_r;
  const double start = grid_.start_of(entry);
  return cubic_at(cubic, (r2 - start) / (grid_.start_of(entry + 1) - start));
}

// The more curves there are, the coarser their table must be, and the later ones are tried on that.
void TableTrial::add(const Curve &curve)
{
  constexpr int SHELLS = 32;  // of equal volume
  if (!seen_.insert(curve.identity).second) return;
  CurveTable::Grid grid = CurveTable::Grid::around(range_of(curve));
  grid.level = grid.finest_level(seen_.size());
  for (int shell = 0; shell < SHELLS; ++shell) {
    const std::size_t entry =
        grid.entry_of(square(curve.cutoff * std::cbrt((shell + 0.5) / SHELLS)));
    if (entry == 0 || grid.start_of(entry) < curve.lowest2()) continue;
    tried_ += 1;
    if (!fit(curve, {grid.start_of(entry), grid.start_of(entry + 1)}, curve.highest2(), error_))
      unserved_ += 1;
  }
}

bool TableTrial::would_serve_most() const
{
  return unserved_ <= MOST_UNSERVED * tried_;
}

}  // namespace sog2d
