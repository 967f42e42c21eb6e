#include "solver/term.h"

#include <algorithm>
#include <utility>

namespace sog2d {
namespace {

// On the given cutoff. A box may fill up while the cutoff or the ghosts' reach is held.
constexpr double LEAST_FACTOR = 1.0 / 32;
constexpr double MOST_FACTOR = 1e6;
constexpr double MOST_FACTOR_IF_FILLED = 3.2;

// Of the cutoff. It is irrational, so that no lattice lies on the grains' borders.
constexpr double LOTTERY_GRAIN = 1 / (20 * PI);

constexpr double MOSTLY = 0.7;  // of the sites: then two terms are faster in one sum

}  // namespace

void Term::set_up(const TermSetup &setup, const Atoms &atoms,
                  const std::function<double(int)> &square_of)
{
  const bool is_asked_again = std::exchange(setup_, setup).request == setup.request;
  has_been_partial_ = has_been_partial_ || setup.is_partial;
  // An error to suit faint charges would be out of reach for those that a reserve is made for.
  if (setup_.stock_tuning)
    setup_.stock_tuning->expects_ions = setup.insertions != Insertions::NONE ||
                                        setup.may_become_partial || reserve() != Reserve::NONE;
  Request request = setup.request;
  request.error = stock_accuracy_.tightened(request, setup_.stock_tuning, atoms, square_of, comm_);
  if (is_asked_again) controller_.allow_error(request.error);
  controller_.change_request(request);
  scope_ = scope_for(atoms, square_of);
}

CutoffScope Term::scope_for(const Atoms &atoms, const std::function<double(int)> &square_of) const
{
  if (setup_.freedom == CutoffFreedom::NONE || request().ewald || request().is_set_by_hand())
    return {};
  // In an empty box no ghosts would make a long cutoff dear.
  const bool may_lengthen = setup_.freedom == CutoffFreedom::ANY && atoms.total > 0;
  const double most = std::clamp(setup_.longest_cutoff / request().cutoff, 1.0, MOST_FACTOR);
  CutoffScope scope{{LEAST_FACTOR, may_lengthen ? most : 1}, static_cast<double>(atoms.total)};
  // Dispersion's pairs are those of the repulsion.
  if (law() == Law::DISPERSION) scope.listed = request().cutoff;
  if (setup_.short_range_of_types.empty()) return scope;
  struct {
    double sites = 0, with_term = 0, reaches = 0;
  } sums;
  for (int i = 0; i < atoms.owned; ++i) {
    if (square_of(i) == 0) continue;
    const double reach = setup_.short_range_of_types[atoms.types[i]];
    sums.sites += 1, sums.with_term += reach > 0 ? 1 : 0, sums.reaches += reach;
  }
  sum_over_ranks(comm_, &sums);
  if (sums.with_term > MOSTLY * sums.sites) scope.listed = sums.reaches / sums.with_term;
  return scope;
}

Reserve Term::reserve() const
{
  // A near field by Ewald's formula has taken its splitting before new atoms or charges show.
  const bool may_be_overtaken =
      setup_.request.ewald &&
      (setup_.may_become_partial || setup_.insertions == Insertions::UNANNOUNCED);
  const bool is_held = setup_.is_partial || setup_.splitting_is_copied || may_be_overtaken;
  if (setup_.insertions != Insertions::NONE && (is_held || setup_.may_become_partial))
    return Reserve::AMPLE;
  return is_held ? Reserve::LIQUID : Reserve::NONE;
}

void Term::start_census(const Atoms &atoms, SiteList::Options options, Reduction &reduction)
{
  options.cutoff = request().cutoff;
  options.first_id = static_cast<std::uint64_t>(comm_.rank()) << 32U;
  if (is_splitting_seen()) options.lottery_grain = LOTTERY_GRAIN * request().cutoff;
  sites_.collect(atoms, options);
  census_.start(sites_.charges(), request().least_charge, reduction);
}

bool Term::is_surprised(const Atoms &atoms)
{
  const Multipoles now = census_.finish(sites_.charges()).multipoles;
  // A tightened error grows with the charges, as the stock solver's would.
  controller_.allow_error(stock_accuracy_.loosened_for(now.q2, atoms.total));
  return controller_.is_surprised_by(now);
}

ReviewContext Term::completed(ReviewContext context, bool is_set_up) const
{
  context.splitting_is_copied = setup_.splitting_is_copied && !is_set_up;
  context.reserve = reserve();
  context.is_splitting_seen = is_splitting_seen();
  context.may_coarsen = !stock_accuracy_.is_bound();
  context.cutoffs = scope_;
  double &most = context.cutoffs.factors.high;
  if (context.reserve != Reserve::NONE || setup_.insertions != Insertions::NONE)
    most = std::min(most, MOST_FACTOR_IF_FILLED);
  if (!is_set_up || !setup_.can_move_ghosts)
    most = std::min(most, std::max(cutoff() / request().cutoff, 1.0));  // for the ghosts
  return context;
}

void Term::observe(const ReviewContext &context)
{
  const Charges charges = sites_.charges();
  controller_.observe(charges, census_.finish(charges), context);
}

std::optional<NewPlan> Term::review(const ReviewContext &context, bool is_set_up)
{
  return controller_.review(sites_.charges(), completed(context, is_set_up));
}

std::optional<NewPlan> Term::review_with(const Communicator &replicas, const ReviewContext &context)
{
  return controller_.review_with(replicas, sites_.charges(), completed(context, true));
}

void Term::add_to(const AtomOutput &output, const Solution &solution, double units) const
{
  const Span<const Site> sites = sites_.sites();
  const AxisOrder axes = sites_.axes();
  sites_.share_out([&, forces = output.forces](std::size_t site, std::size_t to, double share) {
    const Vec3 on_site = solution.force(site, sites[site].q);
    for (int c = 0; c < 3; ++c) forces[3 * to + axes.of_host[c]] += units * share * on_site[c];
  });
  if (output.energies)
    sites_.share_out([&](std::size_t site, std::size_t to, double share) {
      output.energies[to] += units * share * sites[site].q * solution.fields[site].potential / 2;
    });
  if (output.virials)
    sites_.share_out([&](std::size_t site, std::size_t to, double share) {
      const Virial virial = axes.to_host(solution.site_virials[site]);
      for (int c = 0; c < 6; ++c) output.virials[6 * to + c] += units * share * virial[c];
    });
}

}  // namespace sog2d
