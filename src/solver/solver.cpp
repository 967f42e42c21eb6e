// An evaluation: the near fields, and the far field with its walls.

#include "solver/solver.h"

#include <algorithm>
#include <cmath>

#include "solver/voltage.h"

namespace sog2d {

bool Solver::Observed::may_hold_for(const Atoms &atoms, const RunState &state) const
{
  return numbering.holds_for(atoms.numbering) && step == state.step && !(box != atoms.box);
}

Term *Solver::term(Law law) const
{
  return (law == Law::COULOMB ? coulomb_ : dispersion_).get();
}

double Solver::units_of(const Term &term) const
{
  return term.law() == Law::COULOMB ? host_.coulomb_constant() : term.units();
}

PrecisionRequest Solver::precision_request(const Atoms &atoms) const
{
  return {setup_.precision,
          setup_.accuracy,
          setup_.needs_double || terms_.front()->request().exact_table,
          host_.run_state(),
          comm_,
          static_cast<std::size_t>(atoms.owned),
          static_cast<std::size_t>(atoms.count())};
}

Interactions Solver::with_tables(const NearTerms &terms, Interactions all) const
{
  if (terms.has_coulomb())
    all.table = &coulomb_->table(), all.bonded_cutoff = coulomb_->request().cutoff;
  if (terms.has_tail()) all.dispersion = &dispersion_->table();
  return all;
}

PairTotals Solver::add_near_field(NearField &near_field, NearJob job)
{
  const Atoms atoms = host_.atoms();
  // The near fields of one evaluation share what the first of them has observed.
  const bool is_observed = observed_ && observed_->by != &near_field &&
                           observed_->may_hold_for(atoms, host_.run_state());
  if ((near_field.has_coulomb() || near_field.has_tail()) && !is_observed)
    prepare_near_field(atoms, &near_field);
  job.interactions = with_tables(near_field.terms_, job.interactions);
  if (near_field.has_coulomb())
    near_field.coulomb_neighbors_ = coulomb_->controller().active_plan().conditions().neighbors;
  if (coulomb_) near_field.unit_charge_ = coulomb_->request().unit_charge;
  const PairTotals totals =
      near_field.compute(atoms, job, setup_.resting_groups, precision_request(atoms), rounding_);
  broken_oxygen_ = std::max(broken_oxygen_, near_field.broken_oxygen_);
  // In a step the next reduction tells of it, but a start may have none to follow.
  if (atoms.water && host_.run_state().is_setting_up && on_any_rank(comm_, broken_oxygen_ != 0))
    refuse_broken_water(atoms);
  return totals;
}

FarResult Solver::add_far_field(const AtomOutput &output)
{
  const Atoms atoms = host_.atoms();
  if (observed_ && observed_->may_hold_for(atoms, host_.run_state()))
    review(StepPhase::AFTER_NEAR_FIELD);
  else
    follow_atoms();

  FarResult result;
  const bool is_tallied =
      output.wants_energy || output.wants_virial || output.energies || output.virials;
  const Wanted wanted{output.wants_virial, output.virials != nullptr, !is_tallied, 0,
                      choose_precision(atoms)};
  if (activity_.is_first_evaluation()) {
    result.rounding = rounding_;
    if (setup_.verify_samples > 0) result.verification = verify();
  }
  const Walls walls = coulomb_ ? coulomb_->sites().charges().walls : Walls();
  if (walls.reflect()) voltage_ = host_.voltage();
  while (!try_far_field(atoms, wanted)) follow_atoms();
  observed_.reset();

  const auto add = [&](const Term &term, const Solution &solution) {
    const double units = units_of(term);
    term.add_to(output, solution, units);
    if (output.wants_energy) result.energy += units * solution.energy;
    const Virial virial = term.sites().axes().to_host(solution.virial);
    for (int c = 0; c < 6 && output.wants_virial; ++c) result.virial[c] += units * virial[c];
  };
  for (std::size_t n = 0; n < terms_.size(); ++n) {
    Term &term = *terms_[n];
    add(term, *solutions_[n]);
    term.controller().note_evaluation(term.sites().sites(),
                                      host_.is_near_field_partial(term.law()));
  }
  if (walls.reflect()) {
    if (voltage_ != 0)
      add_voltage(voltage_, walls, atoms.box.cell(), coulomb_->sites().sites(), wanted,
                  solutions_.front()->multipoles, near_images_.solution());
    add(*coulomb_, near_images_.solution());
  }

  precision_.note_forces({output.forces, std::size_t{3} * atoms.owned});
  activity_.note_evaluation(host_.run_state());
  review(StepPhase::AFTER_EVALUATION);
  return result;
}

/// The second reduction of an evaluation. Returns false on all ranks if the atoms had moved since
/// they were observed, or had left a mesh.
bool Solver::try_far_field(const Atoms &atoms, const Wanted &wanted)
{
  struct {
    double moved = 0, broken_water = 0;
  } seen;
  if (observed_ && observed_->checksum != atoms.checksum()) seen.moved = 1;
  if (broken_oxygen_ != 0) seen.broken_water = 1;
  reduction_.start().sum(&seen);
  for (Term *term : terms_)
    term->controller().start_evaluation(term->sites().sites(), wanted, reduction_);
  start_near_images(atoms, wanted, reduction_);
  reduction_.run(comm_);

  if (seen.broken_water > 0) refuse_broken_water(atoms);
  solutions_.clear();
  for (Term *term : terms_) solutions_.push_back(term->controller().finish_evaluation());
  return seen.moved == 0 && std::count(solutions_.begin(), solutions_.end(), nullptr) == 0;
}

void Solver::start_near_images(const Atoms &atoms, const Wanted &wanted, Reduction &reduction)
{
  if (!coulomb_) return;
  SiteList &sites = coulomb_->sites();
  if (const Walls walls = sites.charges().walls; walls.reflect())
    near_images_.start({walls, sites.sites(), sites.ghosts(atoms), atoms.skin}, coulomb_->table(),
                       wanted, reduction);
}

Precision Solver::choose_precision(const Atoms &atoms)
{
  const auto evaluate = [&](Precision trial, double *forces) {
    const Wanted wanted{false, false, true, 0, trial};
    for (Term *term : terms_)
      term->add_to({forces}, term->controller().solve(term->sites().sites(), wanted),
                   units_of(*term));
    if (!coulomb_ || !coulomb_->sites().charges().walls.reflect()) return;
    start_near_images(atoms, wanted, reduction_.start());  // whose forces need no reduction
    coulomb_->add_to({forces}, near_images_.solution(), units_of(*coulomb_));
  };
  return precision_.choose(precision_request(atoms), std::cref(evaluate), rounding_);
}

Verification Solver::verify()
{
  Verification found{std::hypot(rounding_.error, rounding_.of_tables.value_or(0))};
  for (Term *term : terms_) {
    const auto [error, atoms] =
        term->controller().verify(term->sites().charges(), setup_.verify_samples);
    found = {std::hypot(found.error, term->units() * error), std::max(found.atoms, atoms)};
  }
  return found;
}

std::size_t Solver::bytes() const
{
  std::size_t sum = near_images_.bytes();
  for (const Term *term : terms_) sum += term->bytes();
  return sum;
}

}  // namespace sog2d
