#include "host/precision_choice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "atom.h"
#include "fix.h"
#include "modify.h"
#include "support/collective.h"
#include "support/geometry.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {

using sog2d::Precision;

void PrecisionChoice::note_init()
{
  constexpr int DYNAMICS = 1;
  is_first_ = true;
  // Under rRESPA a step has several evaluations, so those of compute fep cannot be told apart.
  run_needs_double_ = update->whichflag != DYNAMICS ||
                      !modify->get_fix_by_style("^numdiff").empty() ||
                      (utils::strmatch(update->integrate_style, "^respa") &&
                       !modify->get_compute_by_style("^fep").empty());
}

// Any other evaluation may have its energy subtracted from another: that of a set-up, a further
// one in a step, and those that a Monte Carlo fix makes while it is due.
bool PrecisionChoice::is_step_of_dynamics() const
{
  if (update->setupflag) return false;
  if (update->ntimestep == last_step_ && !utils::strmatch(update->integrate_style, "^respa"))
    return false;
  return std::none_of(modify->fix, modify->fix + modify->nfix, [&](const Fix *fix) {
    return fix->force_reneighbor && fix->next_reneighbor == update->ntimestep;
  });
}

bool PrecisionChoice::anywhere(bool here) const
{
  return is_collective_ ? sog2d::on_any_rank(world, here) : here;
}

Precision PrecisionChoice::choose(const PrecisionRequest &request, const Evaluate &evaluate,
                                  Rounding &rounding)
{
  is_given_ = request.given.has_value();
  const bool may_be_single =
      is_given_ ? request.given == Precision::SINGLE : !run_needs_double_ && !request.is_exact;
  is_counted_ = may_be_single && !is_given_ && is_step_of_dynamics();
  if (is_counted_ || update->setupflag) last_step_ = update->ntimestep;

  const bool is_first = std::exchange(is_first_, false);
  if (may_be_single && (is_first || is_counted_)) {
    const bool is_due = anywhere(guard_.is_due());
    if (is_due) measure(evaluate);
    // Where no rounding was seen, single precision was not used, and so has not been vouched for.
    if (is_due || is_first)
      is_too_coarse_ =
          anywhere(!guard_.allows_single(request.error)) || !anywhere(guard_.error() > 0);
  }
  steps_are_single_ = may_be_single && (is_given_ || !is_too_coarse_);
  if (is_first) rounding.add(rounding_of_all_ranks(steps_are_single_));
  return steps_are_single_ && (is_given_ || is_counted_) ? Precision::SINGLE : Precision::DOUBLE;
}

Precision PrecisionChoice::foresee() const
{
  const bool is_single = !is_first_ && steps_are_single_ && (is_given_ || is_step_of_dynamics());
  return is_single ? Precision::SINGLE : Precision::DOUBLE;
}

void PrecisionChoice::measure(const Evaluate &evaluate)
{
  std::vector<double> in_single(std::size_t{3} * (atom->nlocal + atom->nghost));
  std::vector<double> in_double(in_single.size());
  evaluate(Precision::SINGLE, in_single.data());
  evaluate(Precision::DOUBLE, in_double.data());
  guard_.measure(in_single, in_double, atom->nlocal);
}

void PrecisionChoice::note_forces()
{
  if (!is_counted_) return;
  const double *forces = atom->nlocal > 0 ? atom->f[0] : nullptr;
  guard_.note_step({forces, std::size_t{3} * atom->nlocal});
}

Rounding PrecisionChoice::rounding_of_all_ranks(bool is_single) const
{
  const double atoms = is_single ? atom->nlocal : 0;
  std::array<double, 2> sums{atoms, is_single ? atoms * sog2d::square(guard_.error()) : 0};
  sog2d::sum_over_ranks(world, &sums);
  return {std::sqrt(sums[1] / std::max(static_cast<double>(atom->natoms), 1.0)), sums[0] > 0};
}

}  // namespace LAMMPS_NS::SOG2D
