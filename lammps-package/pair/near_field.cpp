#include "pair/near_field.h"

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include "atom.h"
#include "error.h"
#include "force.h"
#include "kspace/kspace_sog2d.h"
#include "near/plain_loop.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::Roster;

/// Whether rosters made for one short-range term hold for the other.
bool pairs_alike(const sog2d::ShortRange &a, const sog2d::ShortRange &b)
{
  if (a.kinds_of_types() != b.kinds_of_types()) return false;
  for (std::size_t i = 0; i < a.kind_count(); ++i)
    for (std::size_t j = 0; j < i + 1; ++j)
      if (a.between(i, j).cutoff != b.between(i, j).cutoff ||
          a.between(i, j).acts() != b.between(i, j).acts())
        return false;
  return a.scales_coulomb() == b.scales_coulomb();
}

}  // namespace

NearField::NearField(LAMMPS *lmp, Pair &pair)
    : Pointers(lmp),
      pair_(pair),
      ghosts_(lmp),
      roster_maker_(lmp),
      water_sites_(lmp),
      precision_(lmp, false)
{
  at_rest_.is_at_rest = true;
}

void NearField::init()
{
  clock_.expire();
  ghosts_.require_all_ghosts();
  roster_maker_.init();
  precision_.note_init();
}

void NearField::set_terms(StyleTerms terms)
{
  if (!pairs_alike(terms.short_range, terms_.short_range)) {
    are_rosters_valid_ = false;
    precision_.note_change();
  }
  terms_ = std::move(terms);
}

void NearField::keep_rosters(const KSpaceSOG2D &solver)
{
  if (clock_.has_struck(*neighbor)) {
    if (force->newton_pair) ghosts_.find(pair_);
  } else if (are_rosters_valid_ && !roster_maker_.have_traits_changed()) {
    return;
  }
  const bool has_short_range = terms_.short_range.reach() > 0;
  const bool are_apart = terms_.has_coulomb && has_short_range &&
                         (pair_.tip4pflag || are_two_sums_faster(solver.near_table().cutoff()));
  parts_[0].has_coulomb = terms_.has_coulomb;
  parts_[0].has_short_range = has_short_range && !are_apart;
  parts_[1].has_short_range = are_apart;
  for (Part &part : parts_)
    if (part.has_coulomb || part.has_short_range) enrol(part, solver);
  are_rosters_valid_ = true;
  at_rest_.has_coulomb = terms_.has_coulomb && solver.resting_group();
  at_rest_.has_short_range = has_short_range && solver.resting_group();
  is_rest_enrolled_ = false;
}

// A sum costs about the square of its number of atoms times the cube of its cutoff. A term that
// joins Coulomb's adds a third to the cost of the atoms that have it.
bool NearField::are_two_sums_faster(double coulomb_cutoff) const
{
  const sog2d::ShortRange &term = terms_.short_range;
  double charged = 0;
  double with_term = 0;
  double with_either = 0;
  for (int i = 0; i < atom->nlocal; ++i) {
    const bool has_term = term.reach_of(term.kinds_of_types()[atom->type[i]]) > 0;
    charged += atom->q[i] != 0 ? 1 : 0;
    with_term += has_term ? 1 : 0;
    with_either += has_term || atom->q[i] != 0 ? 1 : 0;
  }
  const auto volume = [&](double cutoff) { return std::pow(cutoff + neighbor->skin / 2, 3); };
  return sog2d::square(charged) * volume(coulomb_cutoff) +
             1.4 * sog2d::square(with_term) * volume(term.reach()) <
         with_either * (with_either + with_term / 3) *
             volume(std::max(coulomb_cutoff, term.reach()));
}

void NearField::enrol(Part &part, const KSpaceSOG2D &solver)
{
  const sog2d::ShortRange &term = terms_.short_range;
  const std::vector<int> &kinds = term.kinds_of_types();
  RosterMaker::Wishes wishes;
  wishes.groups = solver.resting_group();
  wishes.rule = [&](const RosterMaker::Traits &a, const RosterMaker::Traits &b) {
    if (((a.groups & wishes.groups) && (b.groups & wishes.groups)) != part.is_at_rest)
      return Roster::NONE;
    const bool interact = (part.has_coulomb && a.is_charged && b.is_charged) ||
                          (part.has_short_range && term.between_types(a.type, b.type).acts());
    return interact ? terms_.served[a.type][b.type] : Roster::NONE;
  };
  wishes.kinds_of_types = &kinds;
  wishes.taken_ghosts = force->newton_pair ? &ghosts_.taken() : nullptr;
  wishes.sets_bonded_apart = true;
  Roster &roster = part.sum.new_roster();
  roster_maker_.fill(roster, wishes);
  if (is_on_m_sites(part)) water_sites_.enrol(*solver.water(), roster);
}

sog2d::Interactions NearField::interactions(const KSpaceSOG2D &solver, bool coulomb,
                                            bool short_range) const
{
  sog2d::Interactions all;
  if (coulomb) all.table = &solver.near_table();
  all.coulomb_constant = force->qqrd2e * terms_.coulomb_scale;
  if (short_range || terms_.short_range.scales_coulomb()) all.short_range = &terms_.short_range;
  if (short_range && has_tail()) all.dispersion = &solver.dispersion_table();
  std::copy_n(force->special_coul + 1, 3, all.bonded_coulomb.begin() + 1);
  std::copy_n(force->special_lj + 1, 3, all.bonded_short_range.begin() + 1);
  return all;
}

bool NearField::is_on_m_sites(const Part &part) const
{
  return part.has_coulomb && pair_.tip4pflag && !part.is_at_rest;
}

sog2d::Particles NearField::particles_of(const Part &part, const KSpaceSOG2D &solver)
{
  if (is_on_m_sites(part)) return {water_sites_.positions(*solver.water()), atom->q};
  return {atom->x[0], part.has_coulomb ? atom->q : nullptr};
}

sog2d::PairTotals NearField::add(Part &part, const KSpaceSOG2D &solver,
                                 const sog2d::PairOutput &output, sog2d::Precision precision)
{
  if (atom->nlocal == 0 || (!part.has_coulomb && !part.has_short_range)) return {};
  const bool on_m_sites = is_on_m_sites(part);
  const sog2d::PairTotals totals = part.sum.add(
      interactions(solver, part.has_coulomb, part.has_short_range), particles_of(part, solver),
      on_m_sites ? water_sites_.output_like(output) : output, precision);
  if (on_m_sites) broken_oxygen_ = water_sites_.share_out(*solver.water(), output);
  return totals;
}

sog2d::PairTotals NearField::add_moving(const KSpaceSOG2D &solver, const sog2d::PairOutput &output,
                                        sog2d::Precision precision)
{
  sog2d::PairTotals totals;
  for (Part &part : parts_) totals.add(add(part, solver, output, precision));
  return totals;
}

// Atoms of a solid may be far closer than their sigma. Such forces cancel only in double precision.
sog2d::PairTotals NearField::add_resting(KSpaceSOG2D &solver, const sog2d::PairOutput &output)
{
  if (!solver.resting_group() || !solver.onlookers().need_forces(pair_.evflag != 0)) return {};
  if (!std::exchange(is_rest_enrolled_, true)) enrol(at_rest_, solver);
  return add(at_rest_, solver, output, sog2d::Precision::DOUBLE);
}

void NearField::compute(KSpaceSOG2D &solver, const sog2d::Witness &listener)
try {
  if (terms_.has_coulomb || has_tail()) solver.before_near_field();
  keep_rosters(solver);
  broken_oxygen_ = 0;
  const sog2d::Precision precision = precision_.choose(
      solver.precision_request(),
      [&](sog2d::Precision trial, double *forces) { add_moving(solver, {forces}, trial); },
      solver.rounding());

  sog2d::PairOutput output;
  if (atom->nlocal > 0)
    output = {atom->f[0], pair_.eflag_atom ? pair_.eatom : nullptr,
              pair_.vflag_atom ? pair_.vatom[0] : nullptr, pair_.eflag_global != 0,
              pair_.vflag_global != 0};
  sog2d::PairTotals totals = add_moving(solver, output, precision);
  precision_.note_forces();
  totals.add(add_resting(solver, output));
  if (pair_.tip4pflag) solver.water()->refuse_broken_molecule(broken_oxygen_);
  if (pair_.eflag_global) {
    pair_.eng_coul += totals.coulomb_energy;
    pair_.eng_vdwl += totals.short_range_energy;
  }
  for (int c = 0; c < 6 && pair_.vflag_global; ++c) pair_.virial[c] += totals.virial[c];

  if (!listener || atom->nlocal == 0) return;
  for (Part *part : {&parts_[0], &parts_[1], &at_rest_})
    part->sum.tell(interactions(solver, part->has_coulomb, part->has_short_range),
                   particles_of(*part, solver), listener);
} catch (const std::bad_alloc &) {
  error->one(FLERR,
             "Pair style {} ran out of memory for its list; use a shorter cutoff or more ranks",
             force->pair_style);
}

sog2d::PairTerms NearField::single(const KSpaceSOG2D &solver, int type_i, int type_j,
                                   double charges, double r2, double coulomb_factor,
                                   double short_range_factor) const
{
  const std::vector<int> &kinds = terms_.short_range.kinds_of_types();
  return sog2d::pair_terms(interactions(solver, terms_.has_coulomb, true), kinds[type_i],
                           kinds[type_j], charges, r2, coulomb_factor, short_range_factor);
}

std::size_t NearField::listed_pairs() const
{
  std::size_t count = 0;
  for (const Part &part : parts_)
    if (part.has_coulomb || part.has_short_range) count += part.sum.pair_count();
  return count;
}

std::size_t NearField::bytes() const
{
  return parts_[0].sum.bytes() + parts_[1].sum.bytes() + at_rest_.sum.bytes() +
         roster_maker_.bytes() + water_sites_.bytes();
}

}  // namespace LAMMPS_NS::SOG2D
