#include "control/report.h"

#include <cmath>

#include "planning/cost_model.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

std::string window_of(const LateralMesh &mesh)
{
  return text(name_of(mesh.window.kind), " window, width ", mesh.window.width, ", beta ",
              mesh.window.beta);
}

/// In the host's axes, as kspace_modify takes it.
std::string mesh_of(const MidRangePlan &mid, const Cell &cell)
{
  const auto [in_x, in_y] = mid.mesh.lengths();
  const auto [x, y, z] = cell.axes.to_host(Index3{in_x, in_y, mid.padded_planes});
  return text("mesh ", x, " ", y, " ", z);
}

std::string box_of(const Plan &plan, const Census &census)
{
  const Cell &cell = census.cell;
  if (!cell.is_open(2)) return "bulk: periodic in x, y and z";
  if (plan.long_range.variant == LongRangeVariant::PAIRS) return "cluster: open in x, y and z";
  std::string words =
      text(std::array{"cluster", "wire", "slab"}[cell.periods()], ": ", describe_spans(census));
  if (census.strays > 0) words += text(", but for up to ", std::lround(census.strays), " strays");
  words += ", and the plan covers ";
  for (int axis = cell.periods(); axis < 3; ++axis)
    words += text(plan.covered[axis], axis < 2 ? " x " : "");
  return words;
}

std::string layers_of(const LongRangePlan &far)
{
  return text("mesh ", far.mesh.size[0], " ", far.mesh.size[1]);
}

std::string mid_range_of(const Plan &plan, const Cell &cell)
{
  if (!plan.mid_range) return "none";
  const MidRangePlan &mid = *plan.mid_range;
  if (!cell.is_slab())
    return text(mesh_of(mid, cell), cell.is_open(2) ? " with its padding, " : ", ",
                window_of(mid.mesh));
  if (mid.gaussians == 0)
    return text(mesh_of(mid, cell), " with no padding, ", window_of(mid.mesh));
  return text(mid.gaussians, " Gaussians (eta ",
              plan.splitting.gaussians[mid.gaussians - 1].width / plan.height(), "), ",
              mesh_of(mid, cell), " with ", mid.padded_planes - mid.planes, " planes of padding, ",
              window_of(mid.mesh));
}

std::string long_range_of(const Plan &plan, const Cell &cell)
{
  const LongRangePlan &far = plan.long_range;
  if (far.variant == LongRangeVariant::PAIRS) return "summed pair by pair";
  if (!far.has_series())
    return text("all ", plan.splitting.gaussians.size(),
                far.variant == LongRangeVariant::PLANES
                    ? " Gaussians summed between the planes of that mesh"
                    : " Gaussians in the transform of that mesh");
  const std::string common =
      text(plan.long_range_gaussians().size(), " Gaussians, Chebyshev order ", far.orders, ", ");
  if (far.variant == LongRangeVariant::FFT)
    return text(common, "fft on ", layers_of(far), ", ", window_of(far.mesh));
  return text(common, far.variant == LongRangeVariant::MESH ? "on the mid-range mesh" : "direct",
              ", about ", std::lround(wave_count(far.max_wave, cell)), " waves");
}

std::string transforms_of(const Plan &plan, int ranks)
{
  const LongRangePlan &far = plan.long_range;
  if (ranks == 1 || (!plan.mid_range && far.variant != LongRangeVariant::FFT)) return "";
  const RankGrid grid = fastest_rank_grid(
      plan.mid_range ? plan.mid_range->mesh.transform_of(plan.mid_range->planes, false)
                     : far.mesh.transform_of(far.orders, true),
      ranks);
  return text("\n  transforms: rows on ", grid.rows * grid.stacked, " and columns on ",
              grid.lines * grid.stacked, " of ", ranks, " ranks",
              grid.stacked > 1 ? text(", in ", grid.stacked, " layers") : "");
}

}  // namespace

std::string describe(const ActivePlan &active_plan, double unit_force, int ranks)
{
  const Plan &plan = active_plan.plan();
  const Variances &variances = active_plan.choice().variances;
  const Census &census = active_plan.conditions().census;
  const auto error = [&](double variance) {
    std::ostringstream out;
    out.precision(2);
    out << active_plan.bias() * std::sqrt(variance) / unit_force;
    return out.str();
  };
  return text("  splitting: ", plan.splitting.description, ", cutoff ", plan.splitting.cutoff,
              "\n  ", box_of(plan, census),
              plan.splitting.ewald_alpha > 0
                  ? ""
                  : text("\n  near field: table of degree ", active_plan.table().degree()),
              "\n  mid range: ", mid_range_of(plan, census.cell),
              "\n  long range: ", long_range_of(plan, census.cell), transforms_of(plan, ranks),
              "\n  predicted relative errors: splitting ", error(variances.splitting), ", table ",
              error(variances.table), ", band ", error(variances.band), ", window ",
              error(variances.window), ", padding ", error(variances.padding), ", Chebyshev ",
              error(variances.chebyshev), "\n");
}

std::string summarise(const ActivePlan &active_plan)
{
  const Plan &plan = active_plan.plan();
  std::string mesh = "no mesh";
  if (plan.long_range.variant == LongRangeVariant::FFT) mesh = layers_of(plan.long_range);
  if (plan.mid_range) mesh = mesh_of(*plan.mid_range, active_plan.conditions().census.cell);
  if (plan.long_range.orders > 0) mesh += text(", Chebyshev order ", plan.long_range.orders);
  return text(plan.splitting.description, ", cutoff ", plan.splitting.cutoff, ", ", mesh);
}

}  // namespace sog2d
