#include "control/error_meter.h"

#include <algorithm>
#include <cmath>

#include "control/plan_message.h"
#include "near/table_sums.h"
#include "planning/tension.h"
#include "support/communicator.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

constexpr double YARDSTICK = 0.05;  // of the requested error
constexpr double PROBES = 256;

// Structure changes fastest at the start of a run, so the interval doubles from the first to the
// last of these numbers of evaluations.
constexpr int FIRST_INTERVAL = 250;
constexpr int LAST_INTERVAL = 1000;

/// Closer pairs lose their bare term on both sides of a comparison, since its rounding
/// would pass for an error. No lattice has this distance.
double close_range(const Cell &cell, double cutoff)
{
  return std::min(cutoff, cell.narrowest()) / (4 * PI);
}

}  // namespace

void ErrorMeter::prepare(const Request &request, double cutoff, const Conditions &conditions,
                         const Vec3 &covered, double bias)
{
  if (request.is_brief) return yardstick_.reset();
  // It has a near field only at the probes, so a longer one is cheaper. Tensions are compared
  // beyond one cutoff.
  const double own_cutoff = request.law == Law::COULOMB
                                ? std::max(cutoff, std::min(request.cutoff, 1.5 * cutoff))
                                : cutoff;
  Goal goal;
  goal.error = YARDSTICK * request.error / bias;
  goal.covered = covered;
  goal.ranks = decomposition_.comm().size();
  goal.splittings = yardstick_ && yardstick_->cutoff() == own_cutoff &&
                            is_apt(yardstick_->plan().splitting, conditions, goal.error)
                        ? only_trial(yardstick_->plan().splitting)
                        : yardstick_trials(own_cutoff, conditions.census, request.law);
  yardstick_.reset();
  try {
    const Choice tight = agreed(choose_plan(goal, conditions), decomposition_.comm());
    if (tight.variances.total() <= square(4 * goal.error))
      yardstick_ = std::make_unique<ActivePlan>(tight, conditions, 1, decomposition_);
  } catch (const Refusal &) {  // NOLINT(bugprone-empty-catch): the model alone must do
  }
  if (!yardstick_ && bias > 1) prepare(request, cutoff, conditions, covered, 1);
}

std::vector<Field> ErrorMeter::fields_of(const Solution &far, const NearTable &table,
                                         const Charges &charges, const std::vector<Probe> &probes,
                                         double closest) const
{
  return fields_at_probes(charges, probes, far, table, decomposition_.comm(), closest);
}

double ErrorMeter::tension_of(const Solution &far, const NearTable &table,
                              const Charges &charges) const
{
  const double inside = charges.site_mixing->total(charges.sites, [&](Span<const Site> charged) {
    return tension_in_table(table, charges.cell, charged, decomposition_.comm());
  });
  return far.virial[2] - (far.virial[0] + far.virial[1]) / 2 - inside;
}

void ErrorMeter::take_reference(const ChargesOnMesh &placed, const Request &request)
{
  probes_.clear();
  if (!yardstick_ || !is_charged(placed.anchored.census, request)) return;
  const Communicator &comm = decomposition_.comm();
  const Charges &charges = placed.charges;
  probes_ = draw_probes(charges, placed.anchored.census, request.least_charge, PROBES, comm);
  closest_ = close_range(charges.cell, yardstick_->cutoff());
  Marks is_probe(charges.sites.size());
  for (const Probe &probe : probes_)
    if (probe.rank == comm.rank()) is_probe[probe.index] = 1;
  const bool has_tension = request.law == Law::DISPERSION;
  const Solution &far = yardstick_->solve(placed.anchored, placed.coverage, charges.sites,
                                          has_tension ? Wanted{true} : Wanted::at(is_probe));
  expected_ = fields_of(far, yardstick_->table(), charges, probes_, closest_);
  if (has_tension) expected_tension_ = tension_of(far, yardstick_->table(), charges);
  yardstick_->rest();
}

Measurement ErrorMeter::measure(ActivePlan &active_plan, const ChargesOnMesh &placed,
                                const Request &request) const
{
  if (probes_.empty()) return {};
  const bool has_tension = request.law == Law::DISPERSION;
  const Solution &far =
      active_plan.solve(placed.anchored, placed.coverage, placed.charges.sites, {has_tension});
  const MeasuredError error = compare(
      probes_, fields_of(far, active_plan.table(), placed.charges, probes_, closest_), expected_);
  const double energy = std::max(error.site_energy / 7, std::abs(error.mean_energy) / 2);
  Measurement found{std::max(error.force, energy / request.unit_length) / request.error,
                    error.mean_energy / request.unit_length / request.error};
  if (has_tension) {
    const double bias =
        std::abs(tension_of(far, active_plan.table(), placed.charges) - expected_tension_);
    const double whole = std::max(std::abs(expected_tension_),
                                  least_tension(yardstick_->conditions(), yardstick_->cutoff())) *
                         share_of_tail(yardstick_->cutoff(), request.cutoff);
    found.error = std::max(found.error, bias / whole / MOST_TENSION_BIAS);
  }
  broadcast(decomposition_.comm(), 0, found);
  return found;
}

std::pair<double, std::size_t> ErrorMeter::verify(ActivePlan &active_plan,
                                                  const ChargesOnMesh &placed,
                                                  const Request &request, int samples) const
{
  const Communicator &comm = decomposition_.comm();
  const Charges &charges = placed.charges;
  const Census &census = placed.anchored.census;
  // Draw until there are enough, and thin them out evenly.
  std::vector<Probe> drawn;
  for (double wanted = samples;
       static_cast<double>(drawn.size()) < std::min<double>(samples, census.count); wanted *= 1.2)
    drawn = draw_probes(charges, census, request.least_charge, wanted, comm);
  std::vector<Probe> probes(std::min<std::size_t>(samples, drawn.size()));
  for (std::size_t p = 0; p < probes.size(); ++p)
    probes[p] = drawn[p * drawn.size() / probes.size()];

  const Solution &far = active_plan.solve(placed.anchored, placed.coverage, charges.sites);
  const double closest = close_range(charges.cell, active_plan.cutoff());
  const std::vector<Field> exact =
      exact_fields_at_probes(charges, probes, comm, closest, request.law);
  return {
      compare(probes, fields_of(far, active_plan.table(), charges, probes, closest), exact).force,
      probes.size()};
}

void MeasurementClock::restart(const Census &census)
{
  waited_ = 0;
  is_surprised_ = false;
  measured_at_ = census.multipoles;
  interval_ = FIRST_INTERVAL;
}

void MeasurementClock::note_measurement(const Census &census)
{
  // Among a few ions every move is a jump, so each false alarm is heeded less.
  quiet_ = is_surprised_ ? 4 * quiet_ + 1 : 0;
  if (!is_surprised_) interval_ = std::min(2 * interval_, LAST_INTERVAL);
  measured_at_ = census.multipoles;
  waited_ = 0;
  is_surprised_ = false;
}

void MeasurementClock::look_at(const Multipoles &now, const Census &census, double cutoff)
{
  // Past what random signs would give, a change in these means that errors add up differently.
  const double chance = std::sqrt(std::max(census.q2, measured_at_.q2));
  const double added = now.charge - measured_at_.charge;
  const double moved = now.dipole - measured_at_.dipole - added * census.mean[2];
  if (waited_ >= quiet_ &&
      (std::abs(added) > chance || std::abs(moved) > chance * (census.span() + cutoff)))
    is_surprised_ = true;
}

}  // namespace sog2d
