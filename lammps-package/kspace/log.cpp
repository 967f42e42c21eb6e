#include "kspace/log.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "comm.h"
#include "control/report.h"
#include "error.h"
#include "force.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

bool is_tail(const sog2d::Request &request)
{
  return request.law == sog2d::Law::DISPERSION;
}

/// The tail's plan is held to so much less than the request, for the sake of the surface tension.
double margin_of(const sog2d::PlanController &controller)
{
  return is_tail(controller.request()) ? controller.active_plan().conditions().amplification : 1;
}

/// Whether it is a bulk with far fewer charges than cubes of the cutoff, and those are many.
bool is_mostly_empty(const sog2d::Census &census, double cutoff)
{
  const double cubes = census.cell.measure() / std::pow(cutoff, 3);
  return census.cell.periods() == 3 && cubes > 2 * std::max(census.count, 1000.0);
}

/// The overrides in force, in the words of kspace_modify.
std::string overrides_of(const sog2d::Request &request)
{
  const sog2d::Overrides &set = request.overrides;
  std::string words;
  if (set.mesh)
    words += fmt::format(" mesh {} {} {}", (*set.mesh)[0], (*set.mesh)[1], (*set.mesh)[2]);
  if (set.width) words += fmt::format(" order {}", *set.width);
  if (request.ewald_alpha > 0)
    words += fmt::format(" gewald{} {}", is_tail(request) ? "/disp" : "", request.ewald_alpha);
  if (set.eta) words += fmt::format(" eta {}", *set.eta);
  if (set.orders) words += fmt::format(" chebyshev {}", *set.orders);
  if (set.window) words += " window ...";
  if (set.variant) words += " longrange ...";
  return words;
}

}  // namespace

void Log::plan_for_run(const sog2d::Term &term, double stock_precision)
{
  const sog2d::PlanController &controller = term.controller();
  const sog2d::Request &request = controller.request();
  const double unit = request.unit_force;
  const sog2d::Conditions &seen = controller.active_plan().conditions();
  const double margin = margin_of(controller);
  const double expected = controller.active_plan().expected_error() / margin;
  missed_.erase(request.law), was_single_.reset(), has_told_of_tables_ = false;
  if (comm->me != 0) return;
  utils::logmesg(lmp,
                 "SOG2D initialization{} ...\n{}  estimated absolute RMS force accuracy = {:.3g}\n"
                 "  estimated relative force accuracy = {:.3g}\n",
                 is_tail(request) ? " of the dispersion tail" : "",
                 sog2d::describe(controller.active_plan(), unit * margin, comm->nprocs),
                 expected * term.units(), expected / unit);
  if (const auto &mixing = term.sites().charges().site_mixing->mixing)
    utils::logmesg(lmp, "  passes for the mixing of types = {}\n", mixing->parts.size());
  if (request.overrides.mesh && !controller.active_plan().plan().mid_range)
    utils::logmesg(lmp,
                   "SOG2D notice: this slab needs no mesh along its open axis, so that number of "
                   "kspace_modify mesh has no effect\n");
  if (is_mostly_empty(seen.census, term.cutoff()) && !is_tail(request))
    utils::logmesg(lmp,
                   "SOG2D advice: the mesh fills a box that is mostly empty, and will take most of "
                   "the time; use a longer Coulomb cutoff, or open boundaries if the system is "
                   "meant to be isolated\n");
  warn_of_miss(controller);

  // The stock pair style's own error is no news to an input that is held to what it had.
  const double added = stock_precision * seen.near_force(request.law, request.cutoff);
  if (added > request.error / 2 && !term.is_tightened())
    error->warning(FLERR,
                   "The {}table of pair style {} add{} an error of about {:.1g}; for an accuracy "
                   "of {:.3g}, use {}",
                   is_tail(request) ? "dispersion " : "erfc and ", force->pair_style,
                   is_tail(request) ? "s" : "", added / unit, request.error / unit,
                   is_tail(request) ? "'pair_modify table/disp 0'" : "a coul/sog pair style");
}

void Log::plan_during_run(const sog2d::Term &term, sog2d::Cause cause)
{
  const sog2d::PlanController &controller = term.controller();
  if (comm->me != 0) return;
  utils::logmesg(lmp, "SOG2D: new plan{} at step {} ({}): {}, estimated relative accuracy {:.3g}\n",
                 is_tail(controller.request()) ? " for the tail" : "", update->ntimestep,
                 sog2d::words_for(cause), sog2d::summarise(controller.active_plan()),
                 controller.active_plan().expected_error() / margin_of(controller) /
                     controller.request().unit_force);
  warn_of_miss(controller);
}

void Log::warn_of_new_splitting(sog2d::Cause cause)
{
  if (comm->me != 0) return;
  error->warning(
      FLERR,
      "Kspace style {} has had to change its splitting. Excluded, softened and scaled "
      "pairs keep their far field, so energies from here on cannot be compared with "
      "earlier ones; {}",
      force->kspace_style,
      cause == sog2d::Cause::CUTOFF
          ? "use 'kspace_modify cutoff/adjust no' from the start"
          : "ask for a tighter accuracy from the start, or start with the largest charges");
}

void Log::warn_of_miss(const sog2d::PlanController &controller)
{
  const sog2d::Request &request = controller.request();
  if (controller.active_plan().expected_error() <= request.error ||
      !missed_.insert(request.law).second)
    return;
  std::string cause = "rounding sets a floor; ask for less";
  if (controller.kept_splitting())
    cause = request.ewald
                ? "the pair style could not be given a new g_ewald in time; start a new run"
                : "the splitting could not be changed in time; start a new run";
  if (request.is_set_by_hand())
    cause = "'kspace_modify" + overrides_of(request) + "' allows no better; remove it";
  if (request.ewald_alpha > 0) cause += ", unless a table or an expression is made for that value";
  const double unit = request.unit_force;
  error->warning(FLERR,
                 "Kspace style {} expects an error of {:.3g}, which misses the requested accuracy "
                 "of {:.3g}: {}",
                 force->kspace_style, controller.active_plan().expected_error() / unit,
                 request.error / unit, cause);
}

void Log::precision(double rounding, double requested, bool is_single)
{
  if (std::exchange(was_single_, is_single) == is_single || comm->me != 0) return;
  if (!is_single) return utils::logmesg(lmp, "SOG2D steps: double precision\n");
  utils::logmesg(lmp,
                 "SOG2D steps: mixed precision, whose rounding adds a relative error of {:.2g}\n",
                 rounding);
  if (!(rounding <= requested / 2))
    error->warning(FLERR,
                   "Rounding takes up the requested accuracy of {:.3g}; remove 'kspace_modify "
                   "precision mixed'",
                   requested);
}

void Log::first_evaluation(const sog2d::FarResult &result, const sog2d::Solver &solver,
                           double unit_force)
{
  const double requested = solver.accuracy() / unit_force;
  if (result.rounding && update->whichflag == 1)
    precision(result.rounding->error / unit_force, requested, result.rounding->is_single);
  if (result.rounding && result.rounding->of_tables && !std::exchange(has_told_of_tables_, true) &&
      comm->me == 0)
    utils::logmesg(lmp, "SOG2D tables of pair terms: measured relative force error = {:.2g}\n",
                   *result.rounding->of_tables / unit_force);
  if (result.verification && comm->me == 0)
    utils::logmesg(
        lmp,
        "SOG2D verify: measured relative force error = {:.3g} on {} atoms, requested {:.3g}{}\n",
        result.verification->error / unit_force, result.verification->atoms, requested,
        solver.has_foreign_near_field() ? " (without the error of the pair style's erfc and table)"
                                        : "");
}

}  // namespace LAMMPS_NS::SOG2D
