#include "solver/stock_accuracy.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "planning/stock_error.h"

namespace sog2d {
namespace {

// The estimate is good to about a third for liquids, but in a warm crystal errors cancel.
constexpr double CORRELATION = 0.25;
// Where nothing was set by hand the accuracy says what is wanted, unless it has played no part.
constexpr double LEAST_GAIN_BY_CHANCE = 10;
constexpr double FINEST_PAIR_PRECISION = 1e-9;
constexpr double NO_BOUND = std::numeric_limits<double>::infinity();

}  // namespace

StockAccuracy::Crowd StockAccuracy::count(const Request &asked, const Atoms &atoms,
                                          const std::function<double(int)> &square_of,
                                          const Communicator &comm)
{
  Crowd crowd;
  Region extent = Region::nothing();
  for (int i = 0; i < atoms.owned; ++i)
    if (const double q2 = square_of(i); q2 > 0) {
      crowd.count += 1, crowd.q2 += q2;
      const double *x = atoms.position(i);
      extent = extent.joined(Region::at({x[0], x[1], x[2]}));
    }
  sum_over_ranks(comm, &crowd);

  Vec3 lengths = atoms.box.lengths();
  for (int axis = 0; axis < 3; ++axis) {
    if (atoms.box.periodic[axis] || crowd.count == 0) continue;
    const auto ends = max_over_ranks<2>(comm, {-extent[axis].low, extent[axis].high});
    lengths[axis] = ends[0] + ends[1] + asked.cutoff;
  }
  if (crowd.count == 0) crowd = {2, 2 * square(asked.unit_charge)};
  crowd.volume = lengths[0] * lengths[1] * lengths[2];
  return crowd;
}

double StockAccuracy::estimate(const Request &asked, const StockTuning &tuning,
                               const Box &box) const
{
  Vec3 lengths = box.lengths();
  const double height = std::exchange(lengths[2], lengths[2] * tuning.slab_factor);
  const double area = lengths[0] * lengths[1];
  const double of_box =
      coupling_of(crowd_.q2, static_cast<double>(std::max<std::int64_t>(atoms_, 1)), area * height);
  const double first_g = tuning.g_ewald.value_or(first_g_ewald(
      asked.cutoff, asked.error * tuning.coulomb_constant, of_box * tuning.coulomb_constant));

  StockSettings settings{asked.law, asked.cutoff, {}, tuning.order, tuning.g_ewald};
  if (tuning.order == 0) settings.g_ewald = first_g;  // only pppm goes on to refine it
  settings.pair_precision = std::max(tuning.pair_precision, FINEST_PAIR_PRECISION);
  for (int axis = 0; axis < 3; ++axis)
    settings.spacings[axis] =
        lengths[axis] / (tuning.points ? std::max((*tuning.points)[axis], 1)
                                       : first_points_of_pppm(lengths[axis], first_g));
  const double error = stock_error_of(settings) *
                       coupling_of(std::max(crowd_.q2, least_q2_), crowd_.count, crowd_.volume);
  if (!(error > 0) || (!tuning.is_by_hand && LEAST_GAIN_BY_CHANCE * error > asked.error))
    return NO_BOUND;
  return CORRELATION * error;
}

double StockAccuracy::tightened(const Request &asked, const std::optional<StockTuning> &tuning,
                                const Atoms &atoms, const std::function<double(int)> &square_of,
                                const Communicator &comm)
{
  const bool is_new = std::exchange(asked_, asked.error) != asked.error;
  double error = NO_BOUND;
  if (tuning) {
    crowd_ = count(asked, atoms, square_of, comm), atoms_ = atoms.total;
    least_q2_ = tuning->expects_ions ? 2 * square(asked.unit_charge) : 0;
    error = estimate(asked, *tuning, atoms.box);
  }
  // Another error may cost a new plan. So it stays from run to run while it is about right, and
  // takes round values, on which replicas agree.
  if (is_new || of_stock_ > 1.2 * error || of_stock_ < error / 4)
    of_stock_ = asked_ * std::exp2(std::floor(2 * std::log2(error / asked_)) / 2);
  return error_ = std::min(of_stock_, asked_);
}

double StockAccuracy::loosened_for(double q2, std::int64_t atoms)
{
  if (!is_tighter()) return error_;
  const double count = std::max(crowd_.count + static_cast<double>(atoms - atoms_), 1.0);
  const double growth = q2 / std::max(crowd_.q2, least_q2_) * std::sqrt(crowd_.count / count);
  if (growth > 2) error_ = std::clamp(growth * of_stock_, error_, asked_);
  return error_;
}

}  // namespace sog2d
