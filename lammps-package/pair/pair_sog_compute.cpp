// What a pair style of ours computes.

#include <algorithm>
#include <functional>

#include "atom.h"
#include "compute.h"
#include "force.h"
#include "host/hybrid.h"
#include "neighbor.h"
#include "pair/pair_sog.h"

namespace LAMMPS_NS::SOG2D {
namespace {

struct PairMembers : Pair {
  static constexpr auto SUMS_MOMENT = &PairMembers::vflag_fdotr;
};

}  // namespace

void PairSOG::compute(int eflag, int vflag)
{
  if (!requested_ && !solver()) resume_solver();
  SolverHost *found = solver();
  if (!found) return WrappedPair::compute(eflag, vflag);
  const double start = platform::walltime();
  interactions_ = interactions();
  const bool is_in_sum = force->pair != this && force->pair->fdotr_is_set();
  start_tallies(eflag, is_in_sum ? vflag | VIRIAL_PAIR : vflag);
  if (is_last_of_team()) {
    if (is_in_sum && !is_hybrid(*force, "/scaled"))
      add_near_fields_to_sum(*found);
    else
      add_near_fields(*found);
  }
  found->note_time_of_pairs(platform::walltime() - start);
}

sog2d::Interactions PairSOG::interactions()
{
  sog2d::Interactions all;
  all.coulomb_constant = force->qqrd2e * coulomb_scale().value_or(1);
  std::copy_n(force->special_coul + 1, 3, all.bonded_coulomb.begin() + 1);
  std::copy_n(force->special_lj + 1, 3, all.bonded_short_range.begin() + 1);
  return all;
}

bool PairSOG::is_last_of_team() const
{
  return std::none_of(
      std::find(team_.begin(), team_.end(), this) + 1, team_.end(),
      [](const PairSOG *later) { return later->compute_flag && later->is_summed(); });
}

void PairSOG::add_near_fields(SolverHost &host)
{
  members_.clear();
  bool are_oscillators_needed = false;
  for (PairSOG *style : team_) {
    if (style != this && !(style->compute_flag && style->is_summed())) continue;
    members_.push_back({&style->terms(), style->revision_, style->interactions_});
    are_oscillators_needed = are_oscillators_needed || style->needs_oscillators();
  }
  sog2d::NearJob job{
      {},
      output_to(*atom, eflag_atom, eatom, vflag_atom, vatom, eflag_global, vflag_global),
      force->newton_pair ? &ghosts_.taken(*this) : nullptr,
      host.needs_resting_forces(evflag != 0),
      tally_computes(),
      are_oscillators_needed ? drude_.oscillators() : nullptr};
  for (SharedSums::Sum &sum : sums_.for_members(members_)) {
    (void)host.solver_for(sum.near_field.has_coulomb(), sum.near_field.has_tail());
    job.interactions = sum.interactions;
    host.use([&](sog2d::Solver &solver) {
      const sog2d::PairTotals totals = solver.add_near_field(sum.near_field, job);
      if (eflag_global) eng_coul += totals.coulomb_energy, eng_vdwl += totals.short_range_energy;
      for (int c = 0; c < 6 && vflag_global; ++c) virial[c] += totals.virial[c];
    });
  }
}

// A hybrid sums F.r for all its sub-styles, and some have no other virial. The rounding of our
// forces would grow with the box in that sum, so their part of it is replaced, or else the whole of
// it.
void PairSOG::add_near_fields_to_sum(SolverHost &host)
{
  const bool is_alone =
      is_team_whole_ && std::all_of(team_.begin(), team_.end(), std::mem_fn(&PairSOG::is_summed));
  const std::array<double, 6> before = is_alone ? std::array<double, 6>{} : moment_of_forces();
  add_near_fields(host);
  const std::array<double, 6> after = is_alone ? before : moment_of_forces();
  for (int c = 0; c < 6; ++c) force->pair->virial[c] += virial[c] - (after[c] - before[c]);
  if (is_alone) force->pair->*PairMembers::SUMS_MOMENT = 0;
}

/// F.r, as LAMMPS sums it.
std::array<double, 6> PairSOG::moment_of_forces()
{
  std::array<double, 6> moment{};
  std::swap_ranges(moment.begin(), moment.end(), virial);
  virial_fdotr_compute();
  std::swap_ranges(moment.begin(), moment.end(), virial);
  return moment;
}

/// Passes each pair on to the TALLY computes, as Pair::ev_tally would.
sog2d::PairListener PairSOG::tally_computes()
{
  if (!evflag || num_tally_compute == 0) return {};
  did_tally_flag = 1;
  return [this](int i, int j, const sog2d::PairTerms &terms, const sog2d::Vec3 &offset) {
    for (int n = 0; n < num_tally_compute; ++n)
      list_tally_compute[n]->pair_tally_callback(
          i, j, atom->nlocal, force->newton_pair, terms.short_range_energy, terms.coulomb_energy,
          terms.force_over_r, offset[0], offset[1], offset[2]);
  };
}

// The inner levels of rRESPA use the bare Coulomb force, so the stock ones serve. The outer level
// is everything, less what they add.
void PairSOG::compute_outer(int eflag, int vflag)
{
  if (requested_ && !solver()) return WrappedPair::compute_outer(eflag, vflag);
  const auto reverse_forces = [this] {
    const int count = atom->nlocal + (force->newton_pair ? atom->nghost : 0);
    for (int i = 0; i < count; ++i)
      for (int c = 0; c < 3; ++c) atom->f[i][c] = -atom->f[i][c];
  };
  compute(eflag, vflag);
  reverse_forces();
  compute_inner();
  if (list_flags() == NeighConst::REQ_RESPA_ALL) compute_middle();
  reverse_forces();
}

double PairSOG::single(int i, int j, int type_i, int type_j, double r2, double coulomb_factor,
                       double short_range_factor, double &force_over_r)
{
  const SolverHost *found = solver();
  if (!found || (!has_coulomb() && dispersion_cutoff() == 0))
    return WrappedPair::single(i, j, type_i, type_j, r2, coulomb_factor, short_range_factor,
                               force_over_r);
  const sog2d::Interactions all =
      found->solver_for(has_coulomb(), terms().has_tail()).with_tables(terms(), interactions());
  const sog2d::PairTerms pair =
      terms().between(all, type_i, type_j, has_coulomb() ? atom->q[i] * atom->q[j] : 0, r2,
                      coulomb_factor, short_range_factor);
  force_over_r = pair.force_over_r;
  return pair.coulomb_energy + pair.short_range_energy;
}

int PairSOG::pack_forward_comm(int count, int *atoms, double *buffer, int crosses, int *images)
{
  return ghosts_.pack(count, atoms, buffer, crosses ? images : nullptr);
}

void PairSOG::unpack_forward_comm(int count, int first, double *buffer)
{
  ghosts_.unpack(count, first, buffer);
}

}  // namespace LAMMPS_NS::SOG2D
