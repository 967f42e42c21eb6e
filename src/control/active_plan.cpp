#include "control/active_plan.h"

#include <cmath>
#include <utility>

#include "far/wave.h"
#include "support/communicator.h"

namespace sog2d {
namespace {

/// Whether the error model could give a noticeably different answer.
bool are_unlike(const Census &a, const Census &b, double cutoff)
{
  for (int axis = 0; axis < 3; ++axis)
    if (a.cell.is_open(axis) ? differs(a.span(axis) + cutoff, b.span(axis) + cutoff, 0.06)
                             : differs(a.cell.edges()[axis], b.cell.edges()[axis], 0.002) ||
                                   differs(a.span(axis), b.span(axis), 0.002))
      return true;
  return differs(a.q2, b.q2, 0.03) || differs(a.q4, b.q4, 0.06) ||
         differs(a.count, b.count, 0.06) || differs(a.walls.width(), b.walls.width(), 0.06);
}

MeshFrame frame_of(const AnchoredCensus &anchored, const Region &coverage)
{
  return {anchored.census.cell, anchored.anchor, coverage.shifted_by(anchored.anchor).middle(),
          anchored.census.walls, anchored.has_strays(coverage)};
}

}  // namespace

ActivePlan::ActivePlan(Choice choice, const Conditions &conditions, double bias,
                       const Decomposition &decomposition)
    : decomposition_(decomposition),
      choice_(std::move(choice)),
      planned_for_(conditions),
      predicted_for_(conditions),
      model_(choice_.plan.splitting, predicted_for_),
      bias_(bias),
      expected_error_(bias * std::sqrt(choice_.variances.total())),
      table_(choice_.plan.splitting, choice_.plan.table_tolerance)
{
}

FarField &ActivePlan::far_field()
{
  if (!far_field_)
    far_field_ = std::make_unique<FarField>(plan(), planned_for_.census.cell, decomposition_);
  return *far_field_;
}

const Solution &ActivePlan::solve(const AnchoredCensus &anchored, const Region &coverage,
                                  Span<const Site> sites, const Wanted &wanted)
{
  return far_field().solve(frame_of(anchored, coverage), sites, wanted, anchored.site_mixing);
}

void ActivePlan::start(const AnchoredCensus &anchored, const Region &coverage,
                       Span<const Site> sites, const Wanted &wanted, Reduction &reduction)
{
  far_field().start(frame_of(anchored, coverage), sites, wanted, anchored.site_mixing, reduction);
}

bool ActivePlan::covers(const AnchoredCensus &anchored, const Region &coverage) const
{
  const Census &census = anchored.census;
  return !has_outgrown(census.cell, planned_for_.census.cell) &&
         (census.cell.is_cluster() || coverage.contains(anchored.from_anchor(census.extent)));
}

void ActivePlan::predict_for(const Census &census)
{
  if (!are_unlike(census, predicted_for_.census, cutoff())) return;
  predicted_for_ = planned_for_.changed_to(census, cutoff());
  expected_error_ = bias_ * std::sqrt(model_.predict(plan()).total());
  broadcast(decomposition_.comm(), 0, expected_error_);  // libm may differ between nodes
}

}  // namespace sog2d
