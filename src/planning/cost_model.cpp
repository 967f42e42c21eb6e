#include "planning/cost_model.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sog2d {
namespace {

/// What is left of a length without its factors 2, if the rest are 3, 5 and 7; otherwise 0.
int smooth_odd_part(int length)
{
  while (length % 2 == 0) length /= 2;
  int rest = length;
  for (const int prime : {3, 5, 7})
    while (rest % prime == 0) rest /= prime;
  return rest == 1 ? length : 0;
}

/// FFTW's time for a transform there and back, for each value. It has straight-line code for a few
/// lengths, and composes the others, best from one small odd factor and a power of two.
double fft_cost(int length)
{
  const int odd = smooth_odd_part(length);
  if (length <= 16 || length == 20 || length == 32) return 0.85;
  if (length == 64) return 1.05;
  if (odd == 0) return 12;
  if (length % 2 == 1) return 3.5;
  const double long_lines = 1 + 0.25 * std::log2(std::max(1.0, length / 200.0));
  if (length == 48 || length == 56 || length == 96 || length == 128) return 1.45;
  const bool is_simple = odd == 1 || odd == 5 || odd == 7 || odd == 25 || odd == 35 ||
                         (length <= 120 && (odd == 15 || length == 72));
  return (length % 4 == 0 && is_simple ? 1.8 : 2.6) * long_lines;
}

double column_count(const LateralMesh &mesh, const Cell &cell)
{
  return cell.is_open(1) ? 1.0 * mesh.waves_in_x * mesh.padded[1] : wave_count(mesh.max_wave, cell);
}

double mesh_cost(const LateralMesh &mesh, int planes, int planes_touched, const Census &census)
{
  const int width = mesh.window.width;
  const int vectors = (width + 7) / 8;
  const double per_site = 14 + vectors * width * (0.5 + 0.55 * planes_touched);
  const double stored = (1.0 * mesh.size[0] + width) * (mesh.size[1] + width);
  constexpr double POINTS_IN_CACHE = 1e5;
  const double per_point = 2 - 1.3 * std::min(1.0, POINTS_IN_CACHE / (stored * planes));
  const auto [in_x, in_y] = mesh.lengths();
  const double per_plane = per_point * stored +
                           1.0 * mesh.size[1] * in_x * (0.5 + fft_cost(in_x) / 2) +
                           1.0 * mesh.waves_in_x * in_y * fft_cost(in_y);
  return census.count * per_site + planes * (per_plane + 1.6 * column_count(mesh, census.cell));
}

// Of a site, in a list that has each pair once. Two clusters reach further than their sites do, by
// about the distance between neighbours, and a list further still, by its skin.
constexpr double CLUSTER_MARGIN = 1.65;
constexpr double LIST_MARGIN = 3;

double tiles_for(double neighbors, double margin)
{
  return std::pow(std::cbrt(neighbors) + margin, 3) / 32;
}

/// How many copies a site has on average, itself included, in the subdomains and within a reach of
/// them. The ranks are taken to share the charges evenly, so that a new balance needs no new plan.
double copies_within(double reach, const Census &census, int ranks)
{
  const Vec3 spans{census.span(0), census.span(1), census.span(2)};
  const Vec3 cuts = even_cuts(spans, ranks);
  double copies = 1;
  for (int axis = 0; axis < 3; ++axis)
    if (!census.cell.is_open(axis))
      copies *= 1 + 2 * reach * census.cell.fractions_per_length()[axis] * cuts[axis];
    else if (cuts[axis] > 1)
      copies *= 1 + (cuts[axis] - 1) * std::min(2 * reach / spans[axis], 1.0);
  return copies;
}

double cost_of_reduction(double bytes, int ranks)
{
  return std::ceil(std::log2(ranks)) * (LATENCY + 2 * COST_OF_MESSAGE + bytes * COST_OF_BYTE);
}

double cost_of_series(const LongRangePlan &far, const Cell &cell)
{
  return wave_count(far.max_wave, cell) * (8 + 0.27 * square(far.orders));
}

/// By which each rank is held up: its messages, and the work that is not shared evenly.
double delay_of(const Plan &plan, const Census &census, int ranks)
{
  const LongRangePlan &far = plan.long_range;
  const double strays =
      far.variant == LongRangeVariant::PAIRS ? census.count + census.probed : census.strays;
  double delay = strays > 0 ? 3 * cost_of_reduction(strays * sizeof(Field) / 2, ranks) : 0;
  if (const auto &mid = plan.mid_range)
    delay += fastest_rank_grid(mid->mesh.transform_of(mid->planes, false), ranks).delay;
  if (far.variant == LongRangeVariant::FFT)
    delay += fastest_rank_grid(far.mesh.transform_of(far.orders, true), ranks).delay;
  if (far.variant == LongRangeVariant::DIRECT) {
    const double moments = wave_count(far.max_wave, census.cell) * (far.orders + 1);
    delay += cost_of_series(far, census.cell) +
             cost_of_reduction(2 * sizeof(double) * moments, ranks) - cost_of_reduction(0, ranks);
  }
  return delay;
}

/// On one rank.
double work_of(const Plan &plan, const Census &census)
{
  const LongRangePlan &far = plan.long_range;
  if (far.variant == LongRangeVariant::PAIRS)
    return STRAY_PAIR_COST * stray_pairs(census.count + census.probed, census);
  const double waves = wave_count(far.max_wave, census.cell);
  double cost =
      cost_of_series(far, census.cell) + STRAY_PAIR_COST * stray_pairs(census.strays, census);
  if (const auto &mid = plan.mid_range) {
    cost += mesh_cost(mid->mesh, mid->planes, mid->mesh.window.width, census);
    const double columns = column_count(mid->mesh, census.cell);
    if (far.variant == LongRangeVariant::PLANES)
      return cost + columns * mid->planes * (0.8 + 0.95 * std::ceil(mid->planes / 16.0));
    cost += columns * mid->padded_planes * (0.8 + fft_cost(mid->padded_planes));
    if (far.variant == LongRangeVariant::MESH) cost += waves * 0.6 * far.orders * mid->planes;
  }
  if (far.variant == LongRangeVariant::FFT)
    cost += mesh_cost(far.mesh, far.orders, far.orders, census) + census.count * 1.9 * far.orders;
  if (far.variant == LongRangeVariant::DIRECT)
    cost += census.count * (65 + waves * (5.4 + 1.35 * far.orders));
  return cost;
}

}  // namespace

double cost_of_sum(double neighbors)
{
  return 25 + 1.85 * tiles_for(neighbors, LIST_MARGIN) + 2.4 * tiles_for(neighbors, CLUSTER_MARGIN);
}

double cost_of_term(double neighbors)
{
  return 2.4 * tiles_for(neighbors, CLUSTER_MARGIN);
}

double near_cost(double cutoff, double given, const Conditions &conditions,
                 const CutoffScope &scope, int ranks)
{
  constexpr double GHOST_COST = 15;  // to the host
  constexpr double GHOST_BYTES = 64;
  constexpr double PACKED_GHOST_COST = 3;
  const Census &census = conditions.census;
  const double images =
      census.walls.reflect() ? 2 * census.walls.amplification(census.span(), cutoff) - 1 : 1;
  const double neighbors = conditions.neighbors * images;
  const double listed =
      scope.listed > 0 ? cost_of_sum(neighbors * std::pow(scope.listed / cutoff, 3)) : 0;
  const double ghosts = scope.atoms * copies_within(std::max(cutoff, given), census, ranks);
  const double on_one_rank =
      census.count * (cost_of_term(neighbors) + std::max(cost_of_sum(neighbors) - listed, 0.0)) +
      GHOST_COST * ghosts;
  if (ranks == 1) return on_one_rank;
  return on_one_rank + GHOST_BYTES * COST_OF_BYTE * ghosts +
         PACKED_GHOST_COST * census.count * copies_within(cutoff, census, ranks);
}

double wave_count(double max_wave, const Cell &cell)
{
  const auto edges = cell.edges();
  return std::max(square(max_wave) * cell.area() / (8 * PI),
                  max_wave * std::max(edges[0], edges[1]) / (2 * PI)) +
         1;
}

int good_fft_length(int least)
{
  int best = least;
  double best_cost = std::numeric_limits<double>::infinity();
  for (int length = least; length <= least + least / 3 + 1; ++length) {
    // The constant stands for all else that a longer mesh costs.
    const double cost = length * (fft_cost(length) + 4.5);
    if (cost < best_cost) best = length, best_cost = cost;
  }
  return best;
}

double stray_pairs(double strays, const Census &census)
{
  return strays * (census.count + census.probed - strays / 2);
}

int timed_ranks(int ranks, bool is_splitting_seen)
{
  constexpr int FEW = 4;
  return is_splitting_seen || ranks <= FEW ? 1 : ranks;
}

double step_cost(const Plan &plan, const Census &census, int ranks)
{
  return work_of(plan, census) + (ranks > 1 ? ranks * delay_of(plan, census, ranks) : 0);
}

}  // namespace sog2d
