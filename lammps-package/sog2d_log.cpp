#include "sog2d_log.h"

#include <algorithm>
#include <cmath>

#include "comm.h"
#include "error.h"
#include "force.h"
#include "planning/report.h"
#include "support/refusal.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

bool is_set_by_hand(const sog2d::Request &request)
{
  return request.overrides.any() || request.ewald_alpha > 0;
}

}  // namespace

double PlanLog::unit_force(const sog2d::Request &request) const
{
  return sog2d::square(request.unit_charge / request.unit_length) *
         std::min(force->dielectric, 1.0);
}

void PlanLog::plan_for_run(const sog2d::Supervisor &supervisor, double stock_precision)
{
  const sog2d::Request &request = supervisor.request();
  const double unit = unit_force(request);
  const double expected = supervisor.expected_error();
  if (expected > 10 * request.error && !is_set_by_hand(request))
    throw sog2d::Refusal(sog2d::text("an accuracy of ", request.error / unit,
                                     " is lost in rounding for these charges; ask for ",
                                     2 * expected / unit, " or more"));
  has_warned_ = false;
  if (comm->me != 0) return;
  utils::logmesg(lmp,
                 "SOG2D initialization ...\n{}  estimated absolute RMS force accuracy = {:.3g}\n"
                 "  estimated relative force accuracy = {:.3g}\n",
                 sog2d::describe(supervisor, unit), expected * force->qqrd2e, expected / unit);
  if (request.overrides.mesh && !supervisor.choice().plan.mid_range)
    utils::logmesg(lmp,
                   "SOG2D notice: this slab needs no mesh in z, so the third number of "
                   "kspace_modify mesh has no effect\n");
  warn_of_miss(supervisor);

  const sog2d::Conditions &seen = supervisor.conditions();
  const double near_force =
      std::sqrt(seen.mean_q2() * std::max(seen.near_density / request.cutoff,
                                          seen.partner_q2() / std::pow(request.cutoff, 4)));
  if (stock_precision * near_force > request.error / 2)
    error->warning(FLERR,
                   "The erfc and table of pair style {} add an error of about {:.1g}; for an "
                   "accuracy of {:.3g}, use a coul/sog pair style",
                   force->pair_style, stock_precision * near_force / unit, request.error / unit);
}

void PlanLog::plan_during_run(const sog2d::Supervisor &supervisor, const std::string &reason)
{
  if (comm->me != 0) return;
  utils::logmesg(lmp, "SOG2D: new plan at step {} ({}): {}, estimated relative accuracy {:.3g}\n",
                 update->ntimestep, reason, sog2d::summarise(supervisor.choice().plan),
                 supervisor.expected_error() / unit_force(supervisor.request()));
  warn_of_miss(supervisor);
}

void PlanLog::warn_of_miss(const sog2d::Supervisor &supervisor)
{
  const sog2d::Request &request = supervisor.request();
  if (has_warned_ || supervisor.expected_error() <= request.error) return;
  has_warned_ = true;
  const char *cause = "rounding sets a floor; ask for less";
  if (supervisor.kept_splitting())
    cause = request.ewald
                ? "the pair style could not be given a new g_ewald in time; start a new run"
                : "the splitting could not be changed in time; start a new run";
  if (is_set_by_hand(request)) cause = "the settings of kspace_modify allow no better; remove them";
  const double unit = unit_force(request);
  error->warning(FLERR,
                 "Kspace style {} expects an error of {:.3g}, which misses the requested accuracy "
                 "of {:.3g}: {}",
                 force->kspace_style, supervisor.expected_error() / unit, request.error / unit,
                 cause);
}

void PlanLog::verification(const sog2d::Supervisor &supervisor, double measured, std::size_t atoms)
{
  const sog2d::Request &request = supervisor.request();
  if (comm->me == 0)
    utils::logmesg(
        lmp,
        "SOG2D verify: measured relative force error = {:.3g} on {} atoms, requested {:.3g}{}\n",
        measured / unit_force(request), atoms, request.error / unit_force(request),
        request.ewald ? " (without the error of the pair style's erfc and table)" : "");
}

}  // namespace LAMMPS_NS::SOG2D
