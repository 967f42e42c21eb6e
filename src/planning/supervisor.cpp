#include "planning/supervisor.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "planning/measured_error.h"
#include "solver/chebyshev_kernel.h"
#include "support/collective.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

/// The fraction of the requested error that a plan aims at. The error of a few sites or waves
/// fluctuates more than that of many, and needs more room.
double aim_for(const Census &census, double cutoff)
{
  if (census.is_narrow(cutoff)) return 0.3;
  return std::max(0.6, 0.75 / (1 + 3 / std::sqrt(census.count + 1)));
}

// Multiples of the aim: for a plan made while the error grows, the most that a new plan may be
// measured at, and what makes a plan due for renewal.
constexpr double WHILE_GROWING = 0.5;
constexpr double ACCEPTED = 1.13;
constexpr double DUE = 1.22;

constexpr double YARDSTICK = 0.05;  // of the requested error

// Where the model overestimates the error of a dense system, the plan is relaxed, but by so little
// that it would be near the request if the charges lost all order. A symmetric lattice, which has
// next to no error, tells nothing.
constexpr double WORTH_RELAXING = 1.1;
constexpr double LEAST_BIAS = 0.5;
constexpr double SYMMETRIC = 0.02;

// Structure changes fastest at the start of a run, so the interval doubles from the first to the
// last of these numbers of steps.
constexpr int FIRST_INTERVAL = 250;
constexpr int LAST_INTERVAL = 1000;
constexpr double PROBES = 256;

/// Rounds a factor up to a power of 2^(1/8), so that rounding errors do not change a plan.
double in_steps(double factor)
{
  return std::exp2(std::ceil(8 * std::log2(factor)) / 8);
}

bool differs(double a, double b, double fraction)
{
  return std::abs(a - b) > fraction * std::max(std::abs(a), std::abs(b));
}

/// Whether the error model could give a noticeably different answer.
bool differs(const Census &a, const Census &b, double cutoff)
{
  return differs(a.cell.edges()[0], b.cell.edges()[0], 0.002) ||
         differs(a.cell.edges()[1], b.cell.edges()[1], 0.002) ||
         differs(a.cell.ly, b.cell.ly, 0.002) || differs(a.q2, b.q2, 0.03) ||
         differs(a.q4, b.q4, 0.06) || differs(a.count, b.count, 0.06) ||
         differs(a.span() + cutoff, b.span() + cutoff, 0.06);
}

/// Leaves the sites room to move; more if they have already left one plan.
double height_to_cover(double span, const Request &request, bool expect_growth)
{
  const double room = std::min(0.1 * request.cutoff, 0.3 * span) +
                      (expect_growth ? 0.3 : 0.02) * span +
                      (expect_growth ? 0.1 : 0.004) * request.cutoff;
  return span + room + 2 * request.site_slack;
}

}  // namespace

bool Request::operator==(const Request &other) const
{
  const auto members = [](const Request &r) {
    return std::tie(r.error, r.cutoff, r.unit_length, r.unit_charge, r.least_charge, r.site_slack,
                    r.ewald, r.ewald_alpha, r.overrides);
  };
  return members(*this) == members(other);
}

Supervisor::Supervisor(const Request &request, const Decomposition &decomposition)
    : request_(request), decomposition_(decomposition)
{
}

double Supervisor::due() const
{
  return DUE * aim_for(census_, request_.cutoff);
}

Census Supervisor::planning_census() const
{
  if (census_.q4 > 0) return census_;
  Census two_ions = census_;
  two_ions.count = 2;
  two_ions.q2 = 2 * square(request_.unit_charge);
  two_ions.q4 = 2 * square(square(request_.unit_charge));
  return two_ions;
}

void Supervisor::observe(const Charges &charges)
{
  census_ = take_census(charges, request_.least_charge, decomposition_.comm());
  const double middle = census_.mean[2] + middle_above_anchor_;
  if (std::max(census_.z_high - middle, middle - census_.z_low) > choice_.plan.height / 2)
    middle_above_anchor_ = (census_.z_low + census_.z_high) / 2 - census_.mean[2];
  frame_ = {census_.cell, census_.mean, census_.mean[2] + middle_above_anchor_};

  const Census now = planning_census();
  if (!far_field_ || !differs(now, predicted_for_, request_.cutoff)) return;
  const Conditions conditions = planned_for_.changed_to(now, request_.cutoff);
  expected_error_ =
      bias_ *
      std::sqrt(ErrorModel(choice_.plan.splitting, conditions).predict(choice_.plan).total());
  predicted_for_ = now;
}

Supervisor::Reason Supervisor::misfit() const
{
  if (census_.span() > choice_.plan.height) return "the charges spread in z";
  for (int axis = 0; axis < 2; ++axis)
    if (census_.cell.edges()[axis] > MOST_CELL_GROWTH * planned_for_.census.cell.edges()[axis])
      return "the box grew";
  return std::nullopt;
}

Supervisor::Reason Supervisor::drift(double allowed) const
{
  // A plan that overrides kept from meeting the request is renewed only when it gets worse.
  if (expected_error_ <=
      std::max(allowed * request_.error,
               error_when_planned_ > due() * request_.error ? 1.3 * error_when_planned_ : 0))
    return std::nullopt;
  const Census &then = planned_for_.census;
  return differs(then.q2, planning_census().q2, 0.1) ? "the charges changed"
                                                     : "the box or the density changed";
}

bool Supervisor::splitting_is_stale() const
{
  return kept_splitting_ && !splitting_is_held_ &&
         std::max(error_when_planned_ / request_.error, measured_when_planned_) > due();
}

Supervisor::Reason Supervisor::review(const Charges &charges, Moment moment)
{
  const double last_fingerprint = census_.fingerprint;
  observe(charges);
  const bool was_edited =
      moment == Moment::BEFORE_RUN && differs(last_fingerprint, census_.fingerprint, 1e-9);
  const bool is_wasteful =
      expected_error_ < error_when_planned_ / 8 ||
      height_to_cover(census_.span(), request_, true) < choice_.plan.height / 2;

  Reason reason = far_field_ ? misfit() : "there was none";
  if (!reason) reason = drift(due());
  if (!reason && splitting_is_stale()) reason = "the splitting could not change until now";
  if (!reason && is_wasteful) reason = "a cheaper plan will do";
  if (!reason && (was_edited || steps_to_measurement_ <= 0) &&
      measure(charges, inspection(charges)) >
          (measured_when_planned_ > due() ? 1.5 * measured_when_planned_ : due()))
    reason = "the measured error neared the request";
  if (reason) plan(charges, moment);
  return reason;
}

Supervisor::Reason Supervisor::follow(const Charges &charges)
{
  observe(charges);
  Reason reason = misfit();
  if (!reason) reason = drift(1);
  if (reason) plan(charges, Moment::DURING_RUN, true);
  return reason;
}

bool Supervisor::end_step()
{
  return --steps_to_measurement_ <= 0 || splitting_is_stale() || drift(due());
}

bool Supervisor::is_surprised_by(const Multipoles &now)
{
  // Past what random signs would give, a change in these means that errors add up differently.
  const Multipoles &then = multipoles_when_measured_;
  const double chance = std::sqrt(census_.q2);
  const double added = now.charge - then.charge;
  if (std::abs(added) > chance || std::abs(now.dipole - then.dipole - added * census_.mean[2]) >
                                      chance * (census_.span() + request_.cutoff))
    steps_to_measurement_ = 0;
  return now.q2 > 1.03 * census_.q2 || steps_to_measurement_ <= 0;
}

void Supervisor::plan(const Charges &charges, Moment moment, bool keep_splitting)
{
  const MPI_Comm comm = decomposition_.comm();
  const bool was_outspread = far_field_ && census_.span() > choice_.plan.height;
  const bool was_outgrown = far_field_ && drift(due());
  planned_for_ = census_.q4 > 0
                     ? survey(charges, census_, request_.least_charge, request_.cutoff, comm)
                     : Conditions{planning_census()};
  Goal goal;
  goal.height = height_to_cover(census_.span(), request_, was_outspread);
  goal.ranks = size_of(comm);
  goal.splittings = u_series_trials(request_.cutoff, census_);

  yardstick_.reset();
  try {
    goal.error = YARDSTICK * request_.error;
    const Choice tight = choose_plan(goal, planned_for_);
    if (tight.variances.total() <= square(4 * goal.error)) yardstick_ = tight.plan;
  } catch (const Refusal &) {  // NOLINT(bugprone-empty-catch): the model alone must do
  }

  goal.overrides = request_.overrides;
  kept_splitting_ = far_field_ && (keep_splitting || splitting_is_held_);
  if (kept_splitting_)
    goal.splittings = only_trial(choice_.plan.splitting);
  else if (request_.ewald)
    goal.splittings = ewald_trials(request_.cutoff, request_.ewald_alpha);

  fit_to_measurement(charges, goal,
                     aim_for(census_, request_.cutoff) *
                         (moment == Moment::DURING_RUN && was_outgrown ? WHILE_GROWING : 1));
  error_when_planned_ = expected_error_;
  steps_to_measurement_ = measurement_interval_ = FIRST_INTERVAL;
}

void Supervisor::fit_to_measurement(const Charges &charges, Goal goal, double aim)
{
  const auto choose = [&](double bias) {
    bias_ = bias;
    goal.error = aim * request_.error / bias;
    adopt(choose_plan(goal, planned_for_));
  };
  choose(1);
  const std::optional<Inspection> on_charges = inspection(charges);
  double measured = measure(charges, on_charges);

  const bool is_dense =
      planned_for_.shell_density * std::pow(request_.cutoff, 3) > 5 * planned_for_.partner_q2();
  const double overestimate = expected_error_ / (measured * request_.error);
  if (is_dense && measured > SYMMETRIC && overestimate > WORTH_RELAXING) {
    choose(std::max(LEAST_BIAS, in_steps(1 / overestimate)));
    measured = measure(charges, on_charges);
  }
  for (int attempts_left = 4; measured > ACCEPTED * aim; --attempts_left) {
    const double shortfall = std::max(1.0, measured * request_.error / expected_error_);
    const bool is_at_its_best = expected_error_ > aim * request_.error;
    if (attempts_left == 0 || is_at_its_best) {
      bias_ *= shortfall, expected_error_ *= shortfall;
      break;
    }
    choose(bias_ * in_steps(shortfall));
    measured = measure(charges, on_charges);
  }
  measured_when_planned_ = measured;
}

void Supervisor::adopt(Choice choice)
{
  choice_ = std::move(choice);
  middle_above_anchor_ = (census_.z_low + census_.z_high) / 2 - census_.mean[2];
  frame_.middle = census_.mean[2] + middle_above_anchor_;
  predicted_for_ = planned_for_.census;
  expected_error_ = bias_ * std::sqrt(choice_.variances.total());
  table_ = std::make_unique<NearTable>(choice_.plan.splitting, choice_.plan.table_tolerance);
  far_field_.reset();
  far_field_ = std::make_unique<FarField>(choice_.plan, census_.cell, decomposition_);
}

std::optional<Inspection> Supervisor::inspection(const Charges &charges) const
{
  if (!yardstick_ || census_.q4 == 0) return std::nullopt;
  const MPI_Comm comm = decomposition_.comm();
  const std::vector<Probe> probes =
      draw_probes(charges, census_, request_.least_charge, PROBES, comm);
  FarField solver(*yardstick_, census_.cell, decomposition_);
  const NearTable table(yardstick_->splitting, yardstick_->table_tolerance);
  std::vector<bool> is_probe(charges.sites.size());
  for (const Probe &probe : probes)
    if (probe.rank == rank_in(comm)) is_probe[probe.index] = true;
  const Solution &far = solver.sample(frame_, charges.sites, is_probe);
  return Inspection{probes, fields_at_probes(charges, probes, far, table, comm)};
}

double Supervisor::measure(const Charges &charges, const std::optional<Inspection> &inspection)
{
  steps_to_measurement_ = measurement_interval_ =
      std::min(2 * measurement_interval_, LAST_INTERVAL);
  multipoles_when_measured_ = census_.multipoles;
  if (!inspection) return 0;
  const auto &[probes, expected] = *inspection;
  const MeasuredError error = compare(
      probes,
      fields_at_probes(charges, probes, solve(charges.sites), *table_, decomposition_.comm()),
      expected);
  const double energy = std::max(error.site_energy / 7, std::abs(error.mean_energy) / 2);
  return std::max(error.force, energy / request_.unit_length) / request_.error;
}

std::pair<double, std::size_t> Supervisor::verify(const Charges &charges, int samples)
{
  const MPI_Comm comm = decomposition_.comm();
  // Draw until there are enough, and thin them out evenly.
  std::vector<Probe> drawn;
  for (double wanted = samples;
       static_cast<double>(drawn.size()) < std::min<double>(samples, census_.count); wanted *= 1.2)
    drawn = draw_probes(charges, census_, request_.least_charge, wanted, comm);
  std::vector<Probe> probes(std::min<std::size_t>(samples, drawn.size()));
  for (std::size_t p = 0; p < probes.size(); ++p)
    probes[p] = drawn[p * drawn.size() / probes.size()];
  const auto found = fields_at_probes(charges, probes, solve(charges.sites), *table_, comm);
  return {compare(probes, found, exact_fields_at_probes(charges, probes, comm)).force,
          probes.size()};
}

}  // namespace sog2d
