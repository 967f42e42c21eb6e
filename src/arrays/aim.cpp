#include "arrays/aim.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "support/refusal.h"

namespace sog2d {
namespace {

// Faint charges have forces below any accuracy, but their potentials should still mean something.
constexpr double LOOSEST = 1e-2;  // of the force between neighbours
constexpr double TIGHTEST = 3e-15;

// A plan is measured on the atoms, which in a crystal may sit where the errors are least.
constexpr double TARGET_MARGIN = 0.25;

// Among so few charges, errors that add in step stay within this margin of the model's, but for
// those of charged layers.
constexpr std::size_t MOST_FOR_BRIEF_PLAN = 1000;
constexpr std::size_t MOST_FOR_LASTING_BRIEF_PLAN = 250;
constexpr double BRIEF_MARGIN = 0.15;

/// The strongest mean field along an axis, over what random signs would give.
double layering_along(int axis, const Problem &problem)
{
  std::array<double, 64> layers{};
  const Interval &side = problem.extent[axis];
  const double per_length = side.length() > 0 ? 1 / side.length() : 0;
  const auto fraction_of = [&](const Vec3 &position) {
    if (problem.cell.is_open(axis)) return (position[axis] - side.low) * per_length;
    const double periods = problem.cell.fractions(position)[axis];
    return periods - std::floor(periods);
  };
  for (std::size_t i = 0; i < problem.charges.size(); ++i)
    if (const double q = problem.charges[i]; q != 0)
      layers[static_cast<std::size_t>(fraction_of(problem.positions[i]) * (layers.size() - 1))] +=
          q;
  const double total = std::accumulate(layers.begin(), layers.end(), 0.0);
  double below = 0, strongest = 0;
  for (const double charge : layers)
    strongest = std::max(strongest, std::abs(2 * (below += charge) - total));
  return strongest / (3 * problem.rms_charge * std::sqrt(problem.charged));
}

double layering_of(const Problem &problem)
{
  double most = 0;
  for (int axis = problem.cell.is_slab() ? 2 : 0; axis < 3; ++axis)
    most = std::max(most, layering_along(axis, problem));
  return most;
}

}  // namespace

Aim::Aim(const Problem &problem, const Vec3 &spans, bool will_last)
    : cell(problem.cell),
      spans(spans),
      charged(problem.charged),
      rms_charge(problem.rms_charge),
      accuracy(problem.accuracy),
      has_targets(!problem.targets.empty()),
      will_last(will_last),
      is_brief(charged <= (will_last ? MOST_FOR_LASTING_BRIEF_PLAN : MOST_FOR_BRIEF_PLAN)),
      error(std::min(accuracy, LOOSEST * problem.unit_force()))
{
  for (double &span : this->spans) span += problem.spacing();
  if (accuracy < TIGHTEST * problem.unit_force())
    throw Refusal(text("an accuracy of ", accuracy, " is lost in rounding for these charges; try ",
                       1e3 * TIGHTEST * problem.unit_force()));
  if (is_brief)
    error *= BRIEF_MARGIN / std::max(1.0, square(layering_of(problem)));
  else if (has_targets)
    error *= TARGET_MARGIN / std::max(1.0, layering_of(problem));
  else if (will_last)  // the errors of charged layers change as they move, unseen in the forces
    error /= std::clamp(layering_of(problem), 1.0, 4.0);
}

bool Aim::serves(const Aim &later) const
{
  for (int axis = cell.periods(); axis < 3; ++axis)
    if (differs(spans[axis], later.spans[axis], 0.5)) return false;
  return later.charged == charged && later.accuracy == accuracy &&
         (has_targets || is_brief || !later.has_targets) && error < 2 * later.error &&
         error > later.error / 8 && !differs(later.rms_charge, rms_charge, 0.5) &&
         !is_strained(cell, later.cell, 0.5);
}

bool is_strained(const Cell &from, const Cell &to, double fraction)
{
  return differs(from.lx, to.lx, fraction) || differs(from.ly, to.ly, fraction) ||
         differs(from.lz, to.lz, fraction) ||
         std::max(std::abs(from.xy - to.xy), std::abs(from.xz - to.xz)) > fraction * to.lx ||
         std::abs(from.yz - to.yz) > fraction * to.ly;
}

}  // namespace sog2d
