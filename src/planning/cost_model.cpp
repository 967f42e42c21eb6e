#include "planning/cost_model.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sog2d {
namespace {

/// A complex transform there and back, for each value. Infinite past the small primes.
double fft_cost(int length)
{
  double cost = 1;
  for (const auto &[prime, each] : {std::pair{2, 0.62}, {3, 1.45}, {5, 1.75}, {7, 2.6}})
    for (; length % prime == 0; length /= prime) cost += each;
  return length == 1 ? cost : 20;
}

double mesh_cost(const LateralMesh &mesh, int planes, int planes_touched, const Census &census)
{
  const int width = mesh.window.width;
  const int vectors = (width + 7) / 8;
  const double per_site = 20 + vectors * width * (2.5 + 1.6 * planes_touched);
  const double stored = (1.0 * mesh.size[0] + width) * (mesh.size[1] + width);
  const double per_plane =
      1.0 * stored + mesh.size[1] * (0.9 * mesh.size[0] * fft_cost(mesh.size[0]) +
                                     1.2 * mesh.waves_in_x * fft_cost(mesh.size[1]));
  return census.count * per_site +
         planes * (per_plane + 3 * wave_count(mesh.max_wave, census.cell));
}

}  // namespace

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
  for (int length = least; length <= least + least / 4 + 1; ++length) {
    // The constant stands for all else that a longer mesh costs.
    const double cost = length * (fft_cost(length) + 12) * (length % 2 == 0 ? 1 : 1.1);
    if (cost < best_cost) best = length, best_cost = cost;
  }
  return best;
}

double step_cost(const Plan &plan, const Census &census)
{
  const LongRangePlan &far = plan.long_range;
  const double waves = wave_count(far.max_wave, census.cell);
  double cost = waves * (10 + 0.4 * square(far.orders));
  if (const auto &mid = plan.mid_range) {
    cost += mesh_cost(mid->mesh, mid->planes, mid->mesh.window.width, census);
    cost += wave_count(mid->mesh.max_wave, census.cell) * mid->padded_planes *
            (1 + fft_cost(mid->padded_planes));
    if (far.variant == LongRangeVariant::MESH) cost += waves * 1.4 * far.orders * mid->planes;
  }
  if (far.variant == LongRangeVariant::FFT)
    cost += mesh_cost(far.mesh, far.orders, far.orders, census) + census.count * 3 * far.orders;
  if (far.variant == LongRangeVariant::DIRECT)
    cost += census.count * (120 + waves * (10 + 2.5 * far.orders));
  return cost;
}

}  // namespace sog2d
