#include "planning/engine.h"

#include <cmath>
#include <utility>

#include "solver/wave.h"
#include "support/collective.h"

namespace sog2d {
namespace {

/// Whether the error model could give a noticeably different answer.
bool are_unlike(const Census &a, const Census &b, double cutoff)
{
  return differs(a.cell.edges()[0], b.cell.edges()[0], 0.002) ||
         differs(a.cell.edges()[1], b.cell.edges()[1], 0.002) ||
         differs(a.cell.ly, b.cell.ly, 0.002) || differs(a.q2, b.q2, 0.03) ||
         differs(a.q4, b.q4, 0.06) || differs(a.count, b.count, 0.06) ||
         differs(a.span() + cutoff, b.span() + cutoff, 0.06) ||
         differs(a.walls.width(), b.walls.width(), 0.06);
}

Frame frame_of(const Pose &pose, const Interval &window)
{
  return {pose.census.cell, pose.anchor, pose.anchor[2] + window.middle(), pose.census.walls};
}

}  // namespace

Engine::Engine(Choice choice, const Conditions &conditions, double bias,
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

FarField &Engine::far_field()
{
  if (!far_field_)
    far_field_ = std::make_unique<FarField>(plan(), planned_for_.census.cell, decomposition_);
  return *far_field_;
}

/// Adds up solve(sites, sign) over the parts. A site's field is that which its strength feels.
template <typename Solve>
const Solution &Engine::in_parts(const Blend &blend, Span<const Site> sites, const Solve &solve)
{
  if (!blend.mixing) return solve(sites, 1);
  Solution &sum = blended_;
  sum.fields.assign(sites.size(), {});
  sum.site_virials.clear();
  sum.anchor_field = {}, sum.energy = 0, sum.virial = {};
  blend.for_each_part(sites, [&](const Mixing::Part &part, Span<const Site> charged) {
    const Solution &one = solve(charged, part.sign);
    const auto add = [&](const auto &from, auto &to) {
      for (std::size_t c = 0; c < from.size(); ++c) to[c] += part.sign * from[c];
    };
    for (std::size_t i = 0; i < sites.size(); ++i)
      sum.fields[i].add(part.sign * part.shares[blend.kinds[i]], one.fields[i]);
    sum.site_virials.resize(one.site_virials.size());
    for (std::size_t i = 0; i < one.site_virials.size(); ++i)
      add(one.site_virials[i], sum.site_virials[i]);
    add(one.anchor_field, sum.anchor_field), add(one.virial, sum.virial);
    sum.energy += part.sign * one.energy;
  });
  return sum;
}

const Solution &Engine::solve(const Pose &pose, const Interval &window, Span<const Site> sites,
                              const Wanted &wanted)
{
  double shift = wanted.energy_shift;
  return in_parts(pose.blend, sites,
                  [&](Span<const Site> charged, double sign) -> const Solution & {
                    Wanted of_part = wanted;
                    of_part.anchoring = sites;
                    of_part.energy_shift = sign * std::exchange(shift, 0);
                    return far_field().solve(frame_of(pose, window), charged, of_part);
                  });
}

const Solution &Engine::sample(const Pose &pose, const Interval &window, Span<const Site> sites,
                               const std::vector<bool> &marked, Sampling sampling)
{
  return in_parts(pose.blend, sites,
                  [&](Span<const Site> charged, double /*sign*/) -> const Solution & {
                    return far_field().sample(frame_of(pose, window), charged, marked, sampling);
                  });
}

bool Engine::covers(const Pose &pose, const Interval &window) const
{
  for (int axis = 0; axis < 2; ++axis)
    if (pose.census.cell.edges()[axis] > MOST_CELL_GROWTH * planned_for_.census.cell.edges()[axis])
      return false;
  return window.contains(pose.extent());
}

void Engine::predict_for(const Census &census)
{
  const double cutoff = plan().splitting.cutoff;
  if (!are_unlike(census, predicted_for_.census, cutoff)) return;
  predicted_for_ = planned_for_.changed_to(census, cutoff);
  expected_error_ = bias_ * std::sqrt(model_.predict(plan()).total());
  broadcast(decomposition_.comm(), 0, expected_error_);  // libm may differ between nodes
}

}  // namespace sog2d
