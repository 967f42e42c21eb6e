#include "plans.h"

#include <algorithm>
#include <cmath>

#include "control/survey.h"
#include "planning/cost_model.h"
#include "planning/planner.h"

namespace sog2d::studies {
namespace {

// Below this no mesh helps, and the planner would turn to summing wave by wave.
constexpr double ROUNDING_IN_FORCE = 1e-13;

/// Solves every wave that the mesh holds, out to its corners.
LateralMesh full_mesh(const Box &box, int points, const WindowShape &window)
{
  return {{points, points}, window, 2 * PI * points / box.side, (points + 1) / 2};
}

}  // namespace

WindowShape paper_window(int width, WindowKind kind)
{
  return {kind, width, (kind == WindowKind::GAUSSIAN ? 0.455 * PI : 2.5) * width};
}

MidRangePlan mid_range(const Box &box, Span<const Gaussian> gaussians, int points,
                       const WindowShape &window, std::optional<double> padding)
{
  const double spacing = box.side / points;
  const int planes = static_cast<int>(std::ceil(box.height / spacing)) + window.width - 1;
  const double out_of_reach = box.height + 6.5 * gaussians[gaussians.size() - 1].width;
  const int length = padding ? static_cast<int>(std::lround(*padding * planes))
                             : good_fft_length(static_cast<int>(out_of_reach / spacing));
  return {gaussians.size(), full_mesh(box, points, window), spacing, planes,
          std::max(planes, length)};
}

LongRangePlan direct_long_range(const Box &box, int modes, int orders)
{
  return {LongRangeVariant::DIRECT, orders, PI * modes / box.side, {}};
}

LongRangePlan fft_long_range(const Box &box, int points, const WindowShape &window, int orders)
{
  const LateralMesh mesh = full_mesh(box, points, window);
  return {LongRangeVariant::FFT, orders, mesh.max_wave, mesh};
}

Plan long_range_alone(const Box &box, Span<const Gaussian> gaussians, const LongRangePlan &part)
{
  Plan plan;
  plan.splitting.gaussians.assign(gaussians.begin(), gaussians.end());
  plan.covered[2] = box.height;
  plan.long_range = part;
  return plan;
}

Plan mid_range_alone(const Box &box, Span<const Gaussian> gaussians, const MidRangePlan &part)
{
  Plan plan = long_range_alone(box, gaussians, {LongRangeVariant::MESH, 2, 0, {}});
  plan.mid_range = part;
  return plan;
}

Plan planned(const Ions &ions, const Splitting &splitting)
{
  const Census census = take_census(ions.charges(), 0, Communicator());
  const Conditions conditions = survey(ions.charges(), census, 0, splitting.cutoff, Communicator());
  const double variance = splitting_price(conditions).of(splitting.residual);
  Goal goal;
  goal.error = std::max(std::sqrt(2 * variance), ROUNDING_IN_FORCE);
  goal.covered[2] = ions.box.height;
  goal.splittings = only_trial(splitting);
  return choose_plan(goal, conditions).plan;
}

}  // namespace sog2d::studies
