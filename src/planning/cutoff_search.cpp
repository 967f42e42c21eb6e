#include "planning/cutoff_search.h"

#include <cmath>
#include <map>

namespace sog2d {
namespace {

constexpr int RUNGS_AN_OCTAVE = 12;
constexpr double WORTH_MORE_GHOSTS = 0.97;
constexpr double NOT_WORTH_A_SEARCH = 5e3;  // which takes as long as a thousand such steps

double cutoff_at(int rung, double given)
{
  if (rung == 0) return given;
  const double cutoff = given * std::exp2(1.0 * rung / RUNGS_AN_OCTAVE);
  const double last_digit = std::pow(10, std::floor(std::log10(cutoff)) - 2);
  return std::floor(cutoff / last_digit + 1e-6) * last_digit;
}

}  // namespace

double cheapest_cutoff(double given, double start, const CutoffScope &scope,
                       const CostOfCutoff &cost_of)
{
  std::map<int, double> known;
  const auto is_allowed = [&](int rung) { return scope.allows(cutoff_at(rung, given), given); };
  const auto cost_at = [&](int rung) {
    if (!known.count(rung)) known[rung] = is_allowed(rung) ? cost_of(cutoff_at(rung, given)) : NAN;
    return known[rung];
  };
  const int first = static_cast<int>(std::lround(RUNGS_AN_OCTAVE * std::log2(start / given)));
  if (!(cost_at(first) > NOT_WORTH_A_SEARCH)) return start;

  int best = first;
  while (std::isinf(cost_at(best)) && is_allowed(best + 1))
    best += is_allowed(best + RUNGS_AN_OCTAVE) ? RUNGS_AN_OCTAVE : 1;
  if (!std::isfinite(cost_at(best))) return cutoff_at(best, given);
  for (const int stride : {RUNGS_AN_OCTAVE / 2, RUNGS_AN_OCTAVE / 4})
    for (const int step : {-stride, stride})
      while (cost_at(best + step) < cost_at(best)) best += step;

  // FFTs want certain lengths, so close by the cost rises and falls.
  for (int rung = best - 2, last = best + 2; rung <= last; ++rung)
    if (cost_at(rung) < cost_at(best)) best = rung;
  const double margin = best > first ? WORTH_MORE_GHOSTS : 1;
  return cost_at(best) < margin * cost_at(first) ? cutoff_at(best, given) : start;
}

}  // namespace sog2d
