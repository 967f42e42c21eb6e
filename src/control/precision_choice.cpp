#include "control/precision_choice.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace sog2d {

// Any other evaluation may have its energy subtracted from another: that of a set-up, a further
// one in a step, and those of Monte Carlo moves.
bool PrecisionChoice::is_step_of_dynamics(const RunState &state) const
{
  return !state.is_setting_up && !state.are_moves_due &&
         (state.step != last_step_ || state.has_substeps);
}

Precision PrecisionChoice::choose(const PrecisionRequest &request, const Evaluate &evaluate,
                                  Rounding &rounding)
{
  is_given_ = request.given.has_value();
  const bool may_be_single = is_given_ ? request.given == Precision::SINGLE : !request.needs_double;
  is_counted_ = may_be_single && !is_given_ && is_step_of_dynamics(request.state);
  if (is_counted_ || request.state.is_setting_up) last_step_ = request.state.step;

  const bool is_first = std::exchange(is_first_, false);
  if (may_be_single && (is_first || (is_counted_ && is_due()))) {
    if (is_due()) measure(request, evaluate);
    std::array<double, 2> counts{guard_.allows_single(request.error) ? 0.0 : 1.0,
                                 guard_.error() > 0 ? 1.0 : 0.0};
    if (is_collective_) sum_over_ranks(request.comm, &counts);
    // Where no rounding was seen, single precision was not used, and so has not been vouched for.
    is_too_coarse_ = counts[0] > 0 || counts[1] == 0;
  }
  steps_are_single_ = may_be_single && (is_given_ || !is_too_coarse_);
  if (is_first) rounding.add(rounding_of_all_ranks(request));
  return steps_are_single_ && (is_given_ || is_counted_) ? Precision::SINGLE : Precision::DOUBLE;
}

Precision PrecisionChoice::foresee(const RunState &state) const
{
  const bool is_single =
      !is_first_ && steps_are_single_ && (is_given_ || is_step_of_dynamics(state));
  return is_single ? Precision::SINGLE : Precision::DOUBLE;
}

void PrecisionChoice::measure(const PrecisionRequest &request, const Evaluate &evaluate)
{
  std::vector<double> in_single(3 * request.count), in_double(in_single.size());
  evaluate(Precision::SINGLE, in_single.data());
  evaluate(Precision::DOUBLE, in_double.data());
  guard_.measure(in_single, in_double, request.owned);
}

void PrecisionChoice::note_forces(Span<const double> forces)
{
  if (is_counted_) guard_.note_step(forces);
}

Rounding PrecisionChoice::rounding_of_all_ranks(const PrecisionRequest &request) const
{
  const auto owned = static_cast<double>(request.owned);
  std::array<double, 3> sums{owned};
  if (steps_are_single_) sums = {owned, owned, owned * square(guard_.error())};
  sum_over_ranks(request.comm, &sums);
  const auto [atoms, in_single, error2] = sums;
  return {std::sqrt(error2 / std::max(atoms, 1.0)), in_single > 0};
}

}  // namespace sog2d
