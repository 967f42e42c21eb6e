#include "arrays/problem.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>

#include "support/memory.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

// Past these, squared errors would leave the range of a double.
constexpr Interval USABLE_CHARGES{1e-30, 1e30};

double reflection_of(const sog2d_wall &wall, const char *side)
{
  constexpr double MOST_CONTRAST = 1e12;
  const double permittivity = wall.permittivity;
  if (!std::isfinite(wall.height))
    throw Refusal(text("the height of the ", side, " wall is not finite"));
  if (permittivity == std::numeric_limits<double>::infinity()) return -1;
  if (!(permittivity > 1 / MOST_CONTRAST && permittivity < MOST_CONTRAST))
    throw Refusal(text("the ", side, " wall has the permittivity ", permittivity,
                       "; give one from ", 1 / MOST_CONTRAST, " to ", MOST_CONTRAST,
                       ", or infinity for a metal"));
  return (1 - permittivity) / (1 + permittivity);
}

Walls walls_of(const sog2d_problem &given)
{
  Walls walls;
  if (given.lower.permittivity != 0)
    walls.gap.low = given.lower.height, walls.below = reflection_of(given.lower, "lower");
  if (given.upper.permittivity != 0)
    walls.gap.high = given.upper.height, walls.above = reflection_of(given.upper, "upper");
  if (!(walls.gap.length() > 0))
    throw Refusal(text("the lower wall is at ", walls.gap.low, ", and not below the upper at ",
                       walls.gap.high));
  if (!std::isfinite(given.voltage)) throw Refusal("the voltage is not finite");
  if (given.voltage != 0 && !walls.are_metals()) throw Refusal("a voltage needs two metal walls");
  return walls;
}

/// Returns where this rank's records start among those of all.
template <typename Record>
std::size_t gather(std::vector<Record> &records, const Communicator &comm)
{
  if (comm.size() == 1) return 0;
  const Communicator::Counts counts = comm.gather_counts(records.size());
  records = gather_from_ranks(comm, std::move(records));
  return std::accumulate(counts.begin(), counts.begin() + comm.rank(), std::size_t{0});
}

/// Returns the largest coordinate.
double check_points(const std::vector<Vec3> &points, double length, const char *lengths,
                    const char *kind)
{
  // Further out, rounding leaves a point's place in such a length fewer than six digits.
  const double limit = 1e10 * length;
  double furthest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double size = std::abs(points[i][0]) + std::abs(points[i][1]) + std::abs(points[i][2]);
    if (!(size <= limit))
      throw Refusal(text("the position of ", kind, " ", i,
                         std::isfinite(size) ? text(" is over 1e10 ", lengths, " from the origin")
                                             : " is not finite"));
    furthest = std::max(furthest, size);
  }
  return furthest;
}

/// Of the inner nine tenths of the charges, scaled to the whole.
double inner_span(const Problem &problem, int axis)
{
  std::vector<double> places;
  for (std::size_t i = 0; i < problem.charges.size(); ++i)
    if (problem.charges[i] != 0) places.push_back(problem.positions[i][axis]);
  const auto outer = static_cast<std::ptrdiff_t>(places.size() / 20);
  const auto at = [&](std::vector<double>::iterator place) {
    std::nth_element(places.begin(), place, places.end());
    return *place;
  };
  const double low = at(places.begin() + outer);
  return std::min(1.25 * (at(places.end() - 1 - outer) - low), problem.extent[axis].length());
}

void take_stock_of_charges(Problem &problem)
{
  double largest = 0;
  for (std::size_t i = 0; i < problem.charges.size(); ++i) {
    if (!std::isfinite(problem.charges[i]))
      throw Refusal(text("the charge of atom ", i, " is not finite"));
    largest = std::max(largest, std::abs(problem.charges[i]));
  }
  if (largest != 0 && !USABLE_CHARGES.contains(largest))
    throw Refusal(text("the largest charge is ", largest, "; use units in which it is from ",
                       USABLE_CHARGES.low, " to ", USABLE_CHARGES.high));
  std::size_t count = 0;
  double q2 = 0, least = largest;
  Region extent = Region::nothing();
  for (std::size_t i = 0; i < problem.charges.size(); ++i) {
    double &q = problem.charges[i];
    if (std::abs(q) < 1e-100 * largest) q = 0;  // its energy would underflow
    if (q == 0) continue;
    const double z = problem.positions[i][2];
    if (!(problem.walls.gap.low < z && z < problem.walls.gap.high))
      throw Refusal(text("atom ", i, " is at the height ", z, ", on or beyond a wall"));
    ++count, q2 += q * q, least = std::min(least, std::abs(q));
    extent = extent.joined(Region::at(problem.positions[i]));
  }
  problem.charged = count, problem.least_charge = least, problem.extent = extent;
  problem.spans = {};
  for (int axis = problem.cell.periods(); axis < 3 && count > 0; ++axis)
    problem.spans[axis] =
        problem.cell.is_slab() ? extent[axis].length() : inner_span(problem, axis);
  problem.rms_charge = count > 0 ? std::sqrt(q2 / static_cast<double>(count)) : 0;
}

/// An uncharged atom's potential has its excluded partners' subtracted, which rounding spoils if
/// one is very close. A charge too faint to be felt lets the near field leave that partner out
/// instead.
void lend_faint_charges(Problem &problem)
{
  if (problem.charged == 0 || problem.charged == problem.charges.size()) return;
  const double close = 0.01 * problem.spacing(), faint = 1e-40 * problem.rms_charge;
  std::vector<std::int64_t> borrowers;
  for (const auto &[i, j] : problem.excluded)
    if (const Vec3 d =
            shortest_image(problem.cell, minus(problem.positions[i], problem.positions[j]));
        (problem.charges[i] == 0) != (problem.charges[j] == 0) && dot(d, d) < square(close))
      borrowers.push_back(problem.charges[i] == 0 ? i : j);
  for (const std::int64_t atom : borrowers) problem.charges[atom] = faint;
  if (!borrowers.empty()) take_stock_of_charges(problem);
}

/// It has no cell to measure lengths by.
void check_cluster(const Problem &problem)
{
  const double spacing = problem.spacing();
  if (!USABLE_LENGTHS.contains(spacing))
    throw Refusal(text("the charges are about ", spacing,
                       " apart; use units in which that is from ", USABLE_LENGTHS.low, " to ",
                       USABLE_LENGTHS.high));
  check_points(problem.positions, spacing, "spacings of the charges", "atom");
  check_points(problem.targets, spacing, "spacings of the charges", "target");
}

void check_between_walls(const std::vector<Vec3> &points, const Walls &walls, double rounding,
                         const char *kind)
{
  const Interval gap{walls.gap.low - rounding, walls.gap.high + rounding};
  for (std::size_t i = 0; i < points.size() && gap.length() < 2 * Interval::FAR; ++i)
    if (!gap.contains(points[i][2]))
      throw Refusal(text(kind, " ", i, " is at the height ", points[i][2], ", beyond a wall"));
}

}  // namespace

void Problem::read(const sog2d_problem &given, const UprightBox &box, const Communicator &comm)
{
  cell = box.cell(), accuracy = given.accuracy, walls = walls_of(given), voltage = given.voltage;
  if (walls.gap != Interval::everything() && !cell.is_slab())
    throw Refusal("walls need a slab: a cell that is periodic along exactly two of its vectors");
  if (!(accuracy > 0 && std::isfinite(accuracy)))
    throw Refusal(text("the accuracy must be a positive force, not ", accuracy));
  std::array<double, 3> counts{static_cast<double>(given.count),
                               static_cast<double>(given.target_count),
                               static_cast<double>(given.excluded_count)};
  sum_over_ranks(comm, &counts);
  require_memory(bytes_for(counts[0], counts[1], counts[2]), comm);

  positions.resize(given.count), targets.resize(given.target_count);
  for (std::size_t i = 0; i < positions.size(); ++i)
    positions[i] = box.upright(given.positions + 3 * i);
  for (std::size_t i = 0; i < targets.size(); ++i) targets[i] = box.upright(given.targets + 3 * i);
  charges.assign(given.charges, given.charges + given.count);
  excluded.resize(given.excluded_count);
  for (std::size_t n = 0; n < excluded.size(); ++n)
    excluded[n] = {given.excluded[2 * n], given.excluded[2 * n + 1]};
  first_atom = gather(positions, comm), first_target = gather(targets, comm);
  gather(charges, comm), gather(excluded, comm);

  furthest = check_points(positions, cell.narrowest(), "cells", "atom");
  const double rounding =
      1e-14 * std::max(furthest, check_points(targets, cell.narrowest(), "cells", "target"));
  take_stock_of_charges(*this);
  if (cell.is_cluster() && charged > 0) check_cluster(*this);
  for (const auto &[i, j] : excluded)
    if (i == j || std::min(i, j) < 0 || std::max(i, j) >= static_cast<std::int64_t>(charges.size()))
      throw Refusal(text("the excluded pair (", i, ", ", j, ") does not name two of the ",
                         charges.size(), " atoms"));
  lend_faint_charges(*this);
  check_between_walls(positions, walls, rounding, "atom");
  check_between_walls(targets, walls, rounding, "target");
}

double Problem::spacing() const
{
  const double even = cell.even_spacing(static_cast<double>(charged), spans);
  return even > 0 ? even : 1;  // any will do for a lone charge
}

Box box_of(const sog2d_problem &given, const Communicator &comm)
{
  const auto is_whole = [](std::int64_t count, const void *values) {
    return count == 0 || (count > 0 && values);
  };
  if (on_any_rank(comm, !is_whole(given.count, given.positions) ||
                            !is_whole(given.count, given.charges) ||
                            !is_whole(given.target_count, given.targets) ||
                            !is_whole(given.excluded_count, given.excluded)))
    throw Refusal("a count is negative, or its array is null");

  Box box;
  std::array<double, 18> shared{given.accuracy,     given.voltage,
                                given.lower.height, given.lower.permittivity,
                                given.upper.height, given.upper.permittivity};
  for (int a = 0; a < 3; ++a) {
    box.periodic[a] = given.periodic[a] != 0, shared[6 + a] = box.periodic[a] ? 1 : 0;
    for (int c = 0; c < 3; ++c) shared[9 + 3 * a + c] = box.vectors[a][c] = given.cell[a][c];
  }
  std::array<double, 18> of_first = shared;
  broadcast(comm, 0, of_first);
  const auto is_same = [](double a, double b) {
    return a == b || (std::isnan(a) && std::isnan(b));
  };
  if (on_any_rank(comm, !std::equal(shared.begin(), shared.end(), of_first.begin(), is_same)))
    throw Refusal("the ranks were given different cells, walls or accuracies");
  return box;
}

double bytes_for(double atoms, double targets, double excluded)
{
  return 1000 * atoms + 500 * targets + 100 * excluded;
}

void require_memory(double bytes, const Communicator &comm)
{
  constexpr double ALWAYS_THERE = 1e8;
  constexpr double MOST_OF_ANY_MACHINE = 1e11;  // beyond which the lists' indices are too narrow
  if (bytes < ALWAYS_THERE) return;
  const double room = std::min(memory_for_each_rank(comm), MOST_OF_ANY_MACHINE);
  if (!(bytes <= room))
    throw Refusal(text("this problem needs about ", bytes / 1e9, " GB of memory, and there are ",
                       room / 1e9));
}

}  // namespace sog2d
