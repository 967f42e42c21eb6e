#include "planning/body.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planning/cost_model.h"

namespace sog2d {
namespace {

constexpr double BINS_AN_OCTAVE = 16;
// A typical mesh. It need not be the plan's, since the optimum is flat.
constexpr double POINTS_A_CUTOFF = 5;
constexpr double WINDOW_POINTS = 6;
constexpr double POINT_COST = 27;  // with its padding
// Strays bring messages and a search, so one is priced as if there were so many more sites.
constexpr double OVERHEAD = 3000;

/// Where a tail may end, and the points that lie beyond.
struct Cut {
  double distance = 0;
  double beyond = 0;
};

/// From the outermost inwards.
std::vector<Cut> cuts_of(const Tail &tail)
{
  std::vector<Cut> cuts;
  double beyond = 0;
  for (int bin = Tail::BINS - 1; bin >= 0; beyond += tail.counts[bin--])
    if (tail.counts[bin] > 0 || bin == 0) cuts.push_back({tail.furthest[bin], beyond});
  return cuts;
}

double strays_of(const std::array<Cut, 6> &cuts)
{
  return std::accumulate(cuts.begin(), cuts.end(), 0.0,
                         [](double sum, const Cut &cut) { return sum + cut.beyond; });
}

double cost_of(const std::array<Cut, 6> &cuts, double points, double cutoff)
{
  if (strays_of(cuts) * points > MOST_STRAY_PAIRS) return HUGE_VAL;
  double mesh = 1;
  for (std::size_t lower = 0; lower < cuts.size(); lower += 2)
    mesh *= (cuts[lower].distance + cuts[lower + 1].distance) / cutoff * POINTS_A_CUTOFF +
            WINDOW_POINTS;
  return POINT_COST * mesh + STRAY_PAIR_COST * (points + OVERHEAD) * strays_of(cuts);
}

}  // namespace

int Tail::bin_of(double distance, double cutoff)
{
  return static_cast<int>(
      std::min(BINS_AN_OCTAVE * std::log2(1 + 2 * distance / cutoff), BINS - 1.0));
}

// One face at a time, starting from a body that holds everything.
Body cheapest_body(const Tails &tails, double points, double cutoff)
{
  std::array<std::vector<Cut>, 6> choices;
  std::transform(tails.begin(), tails.end(), choices.begin(), cuts_of);
  std::array<Cut, 6> best;
  for (std::size_t face = 0; face < best.size(); ++face) best[face] = choices[face].front();

  double least = cost_of(best, points, cutoff);
  for (int round = 0; round < 3; ++round)
    for (std::size_t face = 0; face < best.size(); ++face)
      for (const Cut &cut : choices[face]) {
        std::array<Cut, 6> trial = best;
        trial[face] = cut;
        if (const double cost = cost_of(trial, points, cutoff); cost < least)
          least = cost, best = trial;
      }

  Body body{{}, strays_of(best)};
  for (int axis = 0; axis < 3; ++axis)
    body.region[axis] = {-best[2 * axis].distance, best[2 * axis + 1].distance};
  return body;
}

}  // namespace sog2d
