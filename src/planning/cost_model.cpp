#include "planning/cost_model.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sog2d {
namespace {

/// FFTW's time for a complex transform there and back, for each value. It has straight-line code
/// for a few lengths, and composes the others, best from one small factor and a power of two.
double fft_cost(int length)
{
  if (length <= 16 || length == 20 || length == 32 || length == 64) return 3;
  if (length == 128) return 4.5;
  int odd = length;
  while (odd % 2 == 0) odd /= 2;
  const double long_lines = length > 200 ? 1 + 0.25 * std::log2(length / 200.0) : 1;
  if (length % 4 == 0 && length > 24 &&
      (odd == 1 || odd == 5 || odd == 7 || odd == 25 ||
       (length <= 120 && odd <= 15 && 45 % odd == 0)))
    return 7 * long_lines;
  for (const int prime : {3, 5, 7})
    while (odd % prime == 0) odd /= prime;
  return odd == 1 ? (length % 2 == 0 ? 11 : 16) * long_lines : 50;
}

double mesh_cost(const LateralMesh &mesh, int planes, int planes_touched, const Census &census)
{
  const int width = mesh.window.width;
  const int vectors = (width + 7) / 8;
  const double per_site = 60 + vectors * width * (8 + 4.3 * planes_touched);
  const double stored = (1.0 * mesh.size[0] + width) * (mesh.size[1] + width);
  const double along_x =
      std::min(2.5 + 0.45 * fft_cost(mesh.size[0]), 1.2 * fft_cost(mesh.size[0]));
  const double per_plane = 2 * stored + mesh.size[1] * (mesh.size[0] * along_x +
                                                        mesh.waves_in_x * fft_cost(mesh.size[1]));
  return census.count * per_site +
         planes * (per_plane + 6 * wave_count(mesh.max_wave, census.cell));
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
  for (int length = least; length <= least + least / 3 + 1; ++length) {
    // The constant stands for all else that a longer mesh costs.
    const double cost = length * (fft_cost(length) + 10) * (length % 2 == 0 ? 1 : 1.2);
    if (cost < best_cost) best = length, best_cost = cost;
  }
  return best;
}

double step_cost(const Plan &plan, const Census &census)
{
  const LongRangePlan &far = plan.long_range;
  const double waves = wave_count(far.max_wave, census.cell);
  double cost = waves * (30 + 1.0 * square(far.orders));
  if (const auto &mid = plan.mid_range) {
    cost += mesh_cost(mid->mesh, mid->planes, mid->mesh.window.width, census);
    cost += wave_count(mid->mesh.max_wave, census.cell) * mid->padded_planes *
            (2 + fft_cost(mid->padded_planes));
    if (far.variant == LongRangeVariant::MESH) cost += waves * 1.8 * far.orders * mid->planes;
  }
  if (far.variant == LongRangeVariant::FFT)
    cost += mesh_cost(far.mesh, far.orders, far.orders, census) + census.count * 7 * far.orders;
  if (far.variant == LongRangeVariant::DIRECT)
    cost += census.count * (250 + waves * (20 + 5 * far.orders));
  return cost;
}

}  // namespace sog2d
