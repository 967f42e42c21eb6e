// When a plan may have another cutoff than the pair style's, and the ghosts for a longer one.

#include <algorithm>

#include "atom.h"
#include "comm.h"
#include "force.h"
#include "host/commands.h"
#include "host/compat.h"
#include "host/hybrid.h"
#include "host/neighboring.h"
#include "host/run_state.h"
#include "kspace/own_solver.h"
#include "modify.h"
#include "pair/pair_sog.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::CutoffFreedom;

bool may_scale_coulomb(const Fix *adapt)
{
  const std::vector<std::string> keywords = keywords_of(*adapt);
  return keywords.empty() || std::any_of(keywords.begin(), keywords.end(), [](const auto &word) {
           return word == "scale" || word == "kspace";
         });
}

}  // namespace

bool OwnSolver::is_half_of_splitting_used() const
{
  return !front_.compute_flag || pairs_->is_any_off() || tail_pairs_->is_any_off();
}

/// Whether the input weighs or reads the near and the far field apart.
bool OwnSolver::is_split_used() const
{
  const std::vector<Fix *> adapts = modify->get_fix_by_style("^adapt");
  const bool is_scaled =
      pairs_->has_scales() || std::any_of(adapts.begin(), adapts.end(), may_scale_coulomb);
  // rRESPA may take the two fields at different rates.
  return is_scaled || run_state().has_substeps || is_half_of_splitting_used() ||
         is_current_command(*input, "pair_write") ||
         split_readers_.are_any(tail_pairs_->any(), electrode_mask_);
}

bool OwnSolver::may_show_splitting(const sog2d::Setup &setup)
{
  if (is_split_used() || !modify->get_compute_by_style("^group/group").empty()) return true;
  if (!setup.coulomb || !setup.coulomb->may_become_partial) return false;
  const sog2d::Atoms now = atoms();
  const auto is_charged = [&](int i) { return now.q[i] != 0 || (now.groups[i] & electrode_mask_); };
  sog2d::TypeSet charged;
  charged.add(now, is_charged, decomposition_.comm());
  const bool may_get_any_type = setup.coulomb->insertions != sog2d::Insertions::NONE;
  return !pairs_->are_set_for([&](int type) { return may_get_any_type || charged.has(type); });
}

CutoffFreedom OwnSolver::cutoff_freedom() const
{
  if (!front_.may_adjust_cutoff() || is_split_used()) return CutoffFreedom::NONE;

  // Compute group/group sums the near field itself, up to the pair style's cutoff.
  const bool can_lengthen =
      ghost_reach_.can_extend() && modify->get_compute_by_style("^group/group").empty();
  return can_lengthen ? CutoffFreedom::ANY : CutoffFreedom::SHORTER;
}

/// A plan leaves room for the box to be changed between runs, and then keeps its cutoff while it
/// can.
double OwnSolver::longest_cutoff(sog2d::Law law) const
{
  constexpr double WITH_ROOM = 0.7;
  const double most = ghost_reach_.most();
  const double margin = neighbor->skin + (water_ ? water_->ghost_margin() : 0);
  const sog2d::Term *term = solver_.term(law);
  const double kept = term && term->cutoff() + margin <= most ? term->cutoff() : 0;
  return std::max(kept, WITH_ROOM * most - margin);
}

void OwnSolver::free_cutoffs(sog2d::Setup &setup)
{
  const CutoffFreedom freedom = cutoff_freedom();
  const bool shows_splitting = may_show_splitting(setup);
  for (const sog2d::Law law : {sog2d::Law::COULOMB, sog2d::Law::DISPERSION})
    if (auto &term = law == sog2d::Law::COULOMB ? setup.coulomb : setup.dispersion) {
      term->freedom = freedom, term->can_move_ghosts = can_move_ghosts_;
      term->shows_splitting = shows_splitting, term->longest_cutoff = longest_cutoff(law);
    }
  if (!setup.coulomb || water_ || pairs_->is_ewald()) return;
  std::vector<double> &reaches = setup.coulomb->short_range_of_types;
  reaches.resize(atom->ntypes + 1);
  const bool are_shared = may_share_sums(*lmp);
  for (const SubStyle &sub : sub_styles(*force)) {
    PairSOG *ours = PairSOG::as_ours(sub.pair);
    if (!ours || !(are_shared || ours->has_coulomb())) continue;
    const std::vector<double> its =
        ours->reaches_of_types(sog2d::NearField::SHARE_OF_ONE_TABLE * setup.accuracy);
    for (std::size_t type = 0; type < its.size(); ++type)
      reaches[type] = std::max(reaches[type], its[type]);
  }
}

bool OwnSolver::has_longer_cutoff() const
{
  const auto &terms = solver_.terms();
  return std::any_of(terms.begin(), terms.end(), [](const sog2d::Term *term) {
    return term->cutoff() > term->request().cutoff;
  });
}

/// Never below the pair style's, of which LAMMPS would warn. That style must be initialised.
double OwnSolver::needed_reach() const
{
  double reach = 0;
  for (const sog2d::Term *term : solver_.terms())
    reach = std::max({reach, term->cutoff(), term->request().cutoff});
  reach += water_ ? water_->ghost_margin() : 0;
  return std::max(reach, force->pair->cutforce) + neighbor->skin;
}

void OwnSolver::reach_with_ghosts()
{
  if (!has_longer_cutoff() && ghost_reach_.needed() == 0) return;
  init_pair_out_of_turn(lmp);
  // A run without a set-up counts on the same ghosts, but not after the system has been remade.
  const double needed = needed_reach();
  const bool is_remade = needed < ghost_reach_.needed() / 2 && !is_writing(*lmp);
  const bool is_too_far = ghost_reach_.needed() > ghost_reach_.most();
  if (can_move_ghosts_ || is_remade || is_too_far || comm->cutghostuser < ghost_reach_.needed())
    ghost_reach_.extend_to(has_longer_cutoff() ? needed : 0);
}

}  // namespace LAMMPS_NS::SOG2D
