// How a solver is set up, and keeps its plans up with the atoms.

#include <algorithm>
#include <cmath>

#include "solver/solver.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

// Electrodes start uncharged. Planning for this much on every site also makes the capacitance
// matrix as accurate as the forces.
constexpr double ELECTRODE_CHARGE = 0.5;

// Of the error, where there are two laws. They add in squares, and the tail's is cheap to lower.
constexpr double COULOMB_SHARE = 0.95;
constexpr double DISPERSION_SHARE = 0.3;

constexpr double PASSES_WITH_ELECTRODES = 1.4;  // the first does not gather at most sites
constexpr double SHORTEST_OF_DISPERSION = 0.7;  // of the given cutoff

void give_error(TermSetup &setup, double accuracy)
{
  double &error = setup.request.error;
  error = error > 0 ? std::min(error, accuracy / setup.units) : accuracy / setup.units;
}

}  // namespace

void Solver::set_up(const Setup &setup)
{
  setup_ = setup;
  terms_.clear(), observed_.reset();
  mixing_ = {}, charged_types_ = {}, rounding_ = {}, broken_oxygen_ = 0;
  precision_.note_set_up(), activity_.note_set_up();
  if (!setup.coulomb) coulomb_.reset();
  if (!setup.dispersion) dispersion_.reset();

  const Atoms atoms = host_.atoms();

  const bool has_both = setup.coulomb && setup.dispersion;
  const double left = setup.has_curves ? std::sqrt(1 - square(NearField::SHARE_OF_TABLES)) : 1;
  if (setup.coulomb) set_up_coulomb(*setup.coulomb, left * (has_both ? COULOMB_SHARE : 1), atoms);
  if (setup.dispersion)
    set_up_dispersion(*setup.dispersion, left * (has_both ? DISPERSION_SHARE : 1), atoms);
  if (std::any_of(terms_.begin(), terms_.end(), std::mem_fn(&Term::is_tightened))) {
    setup_.accuracy = 0;
    for (const Term *term : terms_)
      setup_.accuracy = std::hypot(setup_.accuracy, term->units() * term->request().error / left);
  }

  take_census(atoms, false, false);
  const ReviewContext context = activity_.context(host_.run_state(), StepPhase::START);
  for (Term *term : terms_) {
    term->observe(context);
    announce(*term, term->review(context, true));
  }
}

Term &Solver::switch_on(std::unique_ptr<Term> &term)
{
  if (!term) term = std::make_unique<Term>(host_.decomposition());
  return *terms_.emplace_back(term.get());
}

void Solver::set_up_coulomb(TermSetup setup, double share, const Atoms &atoms)
{
  Request &request = setup.request;
  request.law = Law::COULOMB;
  give_error(setup, share * setup_.accuracy);
  if (atoms.water) request.site_slack = std::abs(atoms.water->site_distance);
  if (setup_.electrode_groups) request.least_charge = ELECTRODE_CHARGE * request.unit_charge;
  switch_on(coulomb_).set_up(setup, atoms, [&](int i) {
    const bool is_electrode = (atoms.groups[i] & setup_.electrode_groups) != 0;
    return square(std::max(std::abs(atoms.q[i]), is_electrode ? request.least_charge : 0));
  });
  if (setup_.electrode_groups) coulomb_->limit_cutoffs(PASSES_WITH_ELECTRODES, 0);
}

void Solver::set_up_dispersion(TermSetup setup, double share, const Atoms &atoms)
{
  setup.request.law = Law::DISPERSION;
  give_error(setup, share * setup_.accuracy);
  mixing_.add_types(atoms, comm_);
  // For the types of all ranks, since a coefficient may be refused.
  std::vector<double> of_type(atoms.type_count + 1);
  for (int type = 1; type <= atoms.type_count; ++type)
    if (mixing_.has(type)) of_type[type] = std::abs(setup_.coefficients->between(type, type));
  switch_on(dispersion_).set_up(setup, atoms, [&](int i) { return of_type[atoms.types[i]]; });

  // A shorter cutoff needs a closer mixing, which must not cost a pass.
  const auto passes_at = [&](double factor) {
    const Request &request = dispersion_->request();
    return mixing_.mixing(*setup_.coefficients, atoms.type_count, request, factor * request.cutoff)
        ->parts.size();
  };
  const std::size_t passes = passes_at(1);
  dispersion_->limit_cutoffs(
      static_cast<double>(passes),
      passes_at(SHORTEST_OF_DISPERSION) == passes ? SHORTEST_OF_DISPERSION : 1);
}

void Solver::share_plans(const Communicator &replicas)
{
  const ReviewContext context = activity_.context(host_.run_state(), StepPhase::START);
  for (Term *term : terms_) announce(*term, term->review_with(replicas, context));
}

void Solver::doubt_plans()
{
  for (Term *term : terms_) term->controller().doubt();
}

void Solver::switch_off()
{
  terms_.clear(), coulomb_.reset(), dispersion_.reset();
}

SiteList::Options Solver::options_for(const Term &term, const Atoms &atoms, bool are_atoms_ready)
{
  SiteList::Options options;
  options.are_atoms_ready = are_atoms_ready;
  if (term.law() == Law::DISPERSION) {
    options.mixing = mixing_.mixing(*setup_.coefficients, atoms.type_count, term.request(),
                                    std::min(term.cutoff(), term.request().cutoff));
    options.withdrawn = setup_.coefficients->withdrawn_groups();
  } else {
    options.uncharged_too = setup_.electrode_groups;
    options.walls = host_.walls(), options.probed = host_.probed_points();
  }
  return options;
}

/// The first reduction of an evaluation. Whatever is rare takes more only once a rank has seen it.
void Solver::take_census(const Atoms &atoms, bool are_atoms_ready, bool checks_types)
{
  observed_.reset();
  const auto is_charged = [&](int i) {
    return atoms.q[i] != 0 || (atoms.groups[i] & setup_.electrode_groups);
  };
  checks_types = checks_types && setup_.coulomb && setup_.coulomb->may_become_partial;
  struct {
    double runaways = 0, broken_water = 0, new_types = 0, new_charged_types = 0, rounding_due = 0;
  } seen;

  reduction_.start().sum(&seen);
  for (Term *term : terms_) {
    term->start_census(atoms, options_for(*term, atoms, are_atoms_ready), reduction_);
    if (term->sites().has_runaway()) seen.runaways = 1;
    broken_oxygen_ = std::max(broken_oxygen_, term->sites().broken_oxygen());
  }
  if (broken_oxygen_ != 0) seen.broken_water = 1;
  if (dispersion_ && mixing_.lacks_any(atoms)) seen.new_types = 1;
  if (checks_types && charged_types_.lacks_any(atoms, is_charged)) seen.new_charged_types = 1;
  if (precision_.is_due()) seen.rounding_due = 1;
  reduction_.run(comm_);

  for (const Term *term : terms_)
    if (seen.runaways > 0) term->sites().refuse_runaway(atoms, host_.run_state().step, comm_);
  if (seen.broken_water > 0) refuse_broken_water(atoms);
  if (seen.rounding_due > 0) precision_.note_change();
  if (seen.new_charged_types > 0) {
    (charged_types_ = {}).add(atoms, is_charged, comm_);
    host_.check_charged_types(charged_types_);
  }
  if (seen.new_types == 0) return;
  mixing_.add_types(atoms, comm_);
  dispersion_->start_census(atoms, options_for(*dispersion_, atoms, are_atoms_ready),
                            reduction_.start());
  reduction_.run(comm_);
}

void Solver::refuse_broken_water(const Atoms &atoms) const
{
  const std::vector<std::int64_t> ids = gather_from_ranks(comm_, std::vector{broken_oxygen_});
  throw Refusal(atoms.water->describe_broken(*std::max_element(ids.begin(), ids.end())));
}

/// Lets the splitting catch up with changed charges. Without a `near_field`, the host's atoms
/// may not be ready for one yet.
void Solver::prepare_near_field(const Atoms &atoms, const NearField *near_field)
{
  const RunState state = host_.run_state();
  const bool is_at_start = activity_.is_at_start(state);
  // A start is seen as the set-up saw it, so that unchanged atoms are known to be.
  const bool serves_far_field = near_field && !is_at_start;
  take_census(atoms, serves_far_field);
  if (is_at_start && coulomb_ && host_.is_near_field_partial(Law::COULOMB))
    coulomb_->note_partial_near_field();

  const ReviewContext context =
      activity_.context(state, is_at_start ? StepPhase::START : StepPhase::BEFORE_NEAR_FIELD);
  for (Term *term : terms_) {
    const bool is_due = term->is_surprised(atoms) || is_at_start;
    if (is_due || serves_far_field) term->observe(context);
    if (is_due) announce(*term, term->review(context));
  }
  if (serves_far_field)
    observed_ = {atoms.numbering, state.step, atoms.box, atoms.checksum(), near_field};
}

void Solver::note_new_charges()
{
  activity_.note_new_charges();
  // Now, since whatever asks for a far field before the next near field must keep the splitting.
  prepare_near_field(host_.atoms(), nullptr);
}

bool Solver::has_foreign_near_field() const
{
  return std::any_of(terms_.begin(), terms_.end(),
                     [](const Term *term) { return term->request().ewald; });
}

void Solver::follow_atoms()
{
  take_census(host_.atoms(), true);
  const ReviewContext context = activity_.context(host_.run_state(), StepPhase::AFTER_NEAR_FIELD);
  for (Term *term : terms_) term->observe(context);
  review(StepPhase::AFTER_NEAR_FIELD);
}

void Solver::review(StepPhase phase)
{
  const ReviewContext context = activity_.context(host_.run_state(), phase);
  for (Term *term : terms_) announce(*term, term->review(context));
}

void Solver::announce(const Term &term, const std::optional<NewPlan> &plan)
{
  if (!plan) return;
  precision_.note_change();
  host_.note_new_plan(term, *plan);
}

}  // namespace sog2d
