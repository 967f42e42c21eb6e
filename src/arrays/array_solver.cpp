#include "arrays/array_solver.h"

#include <algorithm>
#include <cmath>

#include "arrays/cutoff_choice.h"
#include "solver/voltage.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

const Vec3 &place_of(const Problem &problem, std::size_t n)
{
  const std::size_t atoms = problem.positions.size();
  return n < atoms ? problem.positions[n] : problem.targets[n - atoms];
}

}  // namespace

ArraySolver::ArraySolver(Use use, const Communicator &comm)
    : strips_(comm), local_(comm), do_plans_last_(use == Use::FRAMES)
{
  near_field_.set_terms(NearTerms::of_charges(1));
}

Atoms ArraySolver::atoms()
{
  Atoms atoms = local_.atoms();
  atoms.topology = &exclusions_;
  return atoms;
}

void ArraySolver::solve(const sog2d_problem &given, sog2d_result &result)
{
  const UprightBox box(box_of(given, strips_.comm()));
  problem_.read(given, box, strips_.comm());
  try {
    solve_problem();
  } catch (const MeshTooLarge &refusal) {
    planned_for_.reset();
    throw Refusal(refusal.cause +
                  "; bring the atoms and targets closer together, or ask for less accuracy");
  } catch (...) {
    planned_for_.reset();
    throw;
  }
  write(given, box, result);
}

void ArraySolver::solve_problem()
{
  const bool has_charges = problem_.charged > 0;
  const DistantFields distant(problem_);
  list_points(distant);
  fields_.resize(problem_.positions.size() + problem_.targets.size());
  if (has_charges) {
    solve_charges();
  } else {
    fields_.assign(fields_.size(), {});
    Solution of_voltage;
    if (problem_.voltage != 0)
      add_voltage(problem_.voltage, problem_.walls, problem_.cell, {}, {}, {}, of_voltage);
    totals_ = {of_voltage.energy, 0, of_voltage.virial};
  }

  for (std::size_t n = 0; n < fields_.size(); ++n)
    if (distant.reaches(place_of(problem_, n))) fields_[n] = distant.at(place_of(problem_, n));
  if (has_charges) {
    refuse_coincident();
    exclusions_.subtract(problem_, fields_, totals_);
  }
  if (!std::isfinite(totals_.coulomb_energy))
    throw Refusal("the energy is too large for a double; use other units");
  wall_charges_ = problem_.walls.charges(distant.multipoles(), problem_.cell, problem_.voltage);
}

void ArraySolver::list_points(const DistantFields &distant)
{
  const std::size_t atoms = problem_.positions.size();
  points_.clear(), probed_.clear();
  Region covered = problem_.extent;
  for (std::size_t n = problem_.charged == atoms ? atoms : 0; n < atoms + problem_.targets.size();
       ++n) {
    const Vec3 &point = place_of(problem_, n);
    if ((n < atoms && problem_.charges[n] != 0) || distant.reaches(point)) continue;
    points_.push_back(n);
    if (strips_.comm().rank() == 0) probed_.push_back(point);
    covered = covered.joined(Region::at(point));
  }
  spans_ = problem_.cell.is_cluster() ? problem_.spans : covered.lengths();
}

void ArraySolver::solve_charges()
{
  // A barostat may take the cell far, but only a little at a time.
  const bool is_step = planned_for_ &&
                       planned_for_->serves(Aim(problem_, spans_, planned_for_->will_last)) &&
                       !is_strained(last_cell_, problem_.cell, 0.03);
  last_cell_ = problem_.cell;
  if (planned_for_) do_plans_last_ = !state_.is_setting_up;
  if (is_step) {
    follow_problem();
    if (is_like_planned(evaluate())) return;
    solver_.doubt_plans();
  } else {
    solver_.switch_off(), planned_for_.reset();
  }
  start_run(Aim(problem_, spans_, do_plans_last_));
  planned_structure_ = evaluate();
}

// Errors depend on the crowding and on the order of the charges, and frames may differ in any way.
// A crystal's symmetry hides errors as it hides forces, so a measurement holds only while those
// stay alike. All are allowed to fluctuate as they would among random charges.
bool ArraySolver::is_like_planned(const Structure &now) const
{
  const auto count = static_cast<double>(problem_.charged);
  const double unit_energy = square(problem_.rms_charge) / problem_.spacing();
  const double forces_allowed = 0.03 + (0.05 + 1.5 / std::sqrt(count)) * now.mean_force;
  return std::abs(now.mean_force - planned_structure_.mean_force) <= forces_allowed &&
         !differs(now.pairs, planned_structure_.pairs, 0.15 + 1 / std::sqrt(count)) &&
         std::abs(now.energy - planned_structure_.energy) <=
             (0.03 * count + 5 * std::sqrt(count)) * unit_energy;
}

void ArraySolver::follow_problem()
{
  ++state_.step, state_.is_setting_up = false;
  local_.follow(problem_, setup_.coulomb.value().request.cutoff,
                problem_.walls.reflect() || !points_.empty());
  strips_.divide(problem_.cell, local_.shared_span());
  exclusions_.follow(problem_);
}

void ArraySolver::start_run(const Aim &aim)
{
  const Communicator comm = strips_.comm();
  CutoffChoice choice = choose_cutoff(problem_, spans_, aim.error);
  broadcast(comm, 0, choice);  // libm may differ between nodes
  require_memory(
      choice.bytes / comm.size() + bytes_for(static_cast<double>(problem_.positions.size()),
                                             static_cast<double>(problem_.targets.size()), 0),
      comm);

  // The same request keeps the energy one function.
  if (!planned_for_ || differs(choice.cutoff, setup_.coulomb.value().request.cutoff, 0.4)) {
    setup_ = {aim.error, TermSetup()};
    setup_.precision = Precision::DOUBLE;  // any two energies may be subtracted
    Request &request = setup_.coulomb->request;
    request.cutoff = choice.cutoff;
    request.unit_length = std::clamp(1.0, choice.cutoff / 100, choice.cutoff / 5);
    request.unit_charge = aim.rms_charge;
    request.is_brief = aim.is_brief;
    planned_for_ = aim;
  }
  follow_problem();
  state_.is_setting_up = true;
  near_field_.set_up();
  solver_.set_up(setup_);
}

ArraySolver::Structure ArraySolver::evaluate()
{
  const Atoms atoms = local_.atoms();
  forces_.assign(std::size_t{3} * atoms.count() + 1, 0), energies_.assign(atoms.count() + 1, 0);
  NearJob job{{}, {forces_.data(), energies_.data(), nullptr, true, true}, &local_.taken_ghosts()};
  job.interactions.bonded_coulomb[1] = 0;
  const PairTotals own = solver_.add_near_field(near_field_, job);
  struct {
    double energy;
    Virial virial;
    double pairs;
  } near{own.coulomb_energy, own.virial, static_cast<double>(near_field_.listed_pairs())};
  const FarResult far = solver_.add_far_field(job.output);
  sum_over_ranks(strips_.comm(), &near);
  totals_ = {near.energy, 0, near.virial};
  totals_.add({far.energy, 0, far.virial});

  const Term &term = *solver_.term(Law::COULOMB);
  if (const double expected = term.controller().active_plan().expected_error();
      expected > problem_.accuracy)
    throw Refusal(text("an accuracy of ", problem_.accuracy,
                       " is lost in rounding for these charges; ask for ", 2 * expected,
                       " or more"));
  collect_fields();
  const double cutoff = term.request().cutoff;
  return {near.pairs * std::pow(cutoff / (cutoff + atoms.skin), 2.5), totals_.coulomb_energy,
          term.request().is_brief ? 0 : mean_force()};
}

double ArraySolver::mean_force() const
{
  const double unit = problem_.unit_force();
  double sum = 0;
  for (std::size_t i = 0; i < problem_.charges.size(); ++i)
    sum += std::min(2 * unit,
                    std::abs(problem_.charges[i]) * std::sqrt(dot(fields_[i].e, fields_[i].e)));
  return sum / (unit * static_cast<double>(problem_.charged));
}

void ArraySolver::collect_fields()
{
  fields_.assign(fields_.size(), {});
  const Atoms atoms = local_.atoms();
  for (std::size_t i = 0; i < static_cast<std::size_t>(atoms.count()); ++i)
    if (atoms.q[i] != 0)
      fields_[atoms.ids[i]].add(
          1 / atoms.q[i],
          {{forces_[3 * i], forces_[3 * i + 1], forces_[3 * i + 2]}, 2 * energies_[i]});
  // An atom shares its energy in the applied field with no other, so that was counted twice.
  for (int i = 0; i < atoms.owned && problem_.voltage != 0; ++i)
    if (atoms.q[i] != 0)
      fields_[atoms.ids[i]].potential -=
          problem_.voltage * problem_.walls.field_of_unit_voltage(atoms.position(i)[2]).potential;

  std::vector<Vec3> taken;
  std::vector<std::size_t> places;
  for (const std::size_t n : points_)
    if (Vec3 point = place_of(problem_, n); local_.takes(point))
      taken.push_back(point), places.push_back(n);
  const std::vector<Field> found =
      points_.empty() ? std::vector<Field>() : solver_.fields_at(taken);
  for (std::size_t p = 0; p < places.size(); ++p) fields_[places[p]] = found[p];
  sum_over_ranks(strips_.comm(), fields_.data(), fields_.size());
}

// Whatever lies on a charge has a huge potential, so only the largest need be looked into.
void ArraySolver::refuse_coincident() const
{
  const auto size_of = [](const Field &field) {
    return std::isnan(field.potential) ? Interval::FAR : std::abs(field.potential);
  };
  const auto worst =
      std::max_element(fields_.begin(), fields_.end(),
                       [&](const Field &a, const Field &b) { return size_of(a) < size_of(b); });
  const auto n = static_cast<std::size_t>(worst - fields_.begin()),
             atoms = problem_.positions.size();
  const Vec3 &point = place_of(problem_, n);
  const Cell &cell = problem_.cell;
  const double rounding = 1e-14 * (problem_.furthest + std::sqrt(dot(point, point)) +
                                   2 * cell.longest_edge() + setup_.coulomb.value().request.cutoff);
  if (size_of(*worst) < 0.01 * problem_.least_charge / rounding) return;
  for (std::size_t j = 0; j < atoms; ++j) {
    if (j == n || problem_.charges[j] == 0 || exclusions_.is_bonded(n, j)) continue;
    if (const Vec3 offset = shortest_image(cell, minus(point, problem_.positions[j]));
        dot(offset, offset) <= square(rounding))
      throw Refusal(n < atoms ? text("atoms ", std::min(n, j), " and ", std::max(n, j),
                                     " coincide, or their images do")
                              : text("target ", n - atoms, " coincides with atom ", j,
                                     ", or with an image of it"));
  }
}

void ArraySolver::write(const sog2d_problem &given, const UprightBox &box,
                        sog2d_result &result) const
{
  result.energy = totals_.coulomb_energy;
  const std::array<Vec3, 3> virial = box.turned_back(totals_.virial);
  for (int a = 0; a < 3; ++a) std::copy(virial[a].begin(), virial[a].end(), result.virial[a]);
  std::copy(wall_charges_.begin(), wall_charges_.end(), result.wall_charges);
  for (std::int64_t i = 0; i < given.count; ++i) {
    const Field &field = fields_[problem_.first_atom + i];
    const double q = given.charges[i];
    if (result.potentials) result.potentials[i] = field.potential;
    if (result.forces)
      box.turn_back({q * field.e[0], q * field.e[1], q * field.e[2]}, result.forces + 3 * i);
  }
  for (std::int64_t i = 0; i < given.target_count; ++i) {
    const Field &field = fields_[problem_.positions.size() + problem_.first_target + i];
    if (result.target_potentials) result.target_potentials[i] = field.potential;
    if (result.target_fields) box.turn_back(field.e, result.target_fields + 3 * i);
  }
}

}  // namespace sog2d
