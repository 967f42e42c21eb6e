#include "kspace/stock_accuracy.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "atom.h"
#include "domain.h"
#include "force.h"
#include "kspace/stock_error.h"
#include "support/collective.h"

namespace LAMMPS_NS::SOG2D {
namespace {

// The estimate is good to about a third for liquids, but in a warm crystal errors cancel.
constexpr double CORRELATION = 0.3;
// Where nothing was set by hand the accuracy says what is wanted, unless it has played no part.
constexpr double LEAST_GAIN_BY_CHANCE = 10;
constexpr double FINEST_PAIR_PRECISION = 1e-9;

}  // namespace

StockAccuracy::Crowd StockAccuracy::count(const sog2d::Request &asked,
                                          const std::function<double(int)> &square_of) const
{
  Crowd crowd;
  std::array<double, 2> ends{};
  ends.fill(std::numeric_limits<double>::lowest());
  for (int i = 0; i < atom->nlocal; ++i)
    if (const double q2 = square_of(i); q2 > 0) {
      crowd.count += 1, crowd.q2 += q2;
      ends = {std::max(ends[0], -atom->x[i][2]), std::max(ends[1], atom->x[i][2])};
    }
  sog2d::sum_over_ranks(world, &crowd);
  ends = sog2d::max_over_ranks(world, ends);
  if (crowd.count == 0) return {2, 2 * sog2d::square(asked.unit_charge), domain->zprd};
  crowd.height = ends[0] + ends[1] + asked.cutoff;
  return crowd;
}

StockAccuracy::Crowd StockAccuracy::with_ions(Crowd crowd, const sog2d::Request &asked,
                                              const StockTuning &tuning)
{
  if (tuning.expects_ions) crowd.q2 = std::max(crowd.q2, 2 * sog2d::square(asked.unit_charge));
  return crowd;
}

double StockAccuracy::estimate(const sog2d::Request &asked, const StockTuning &tuning,
                               const NearStyles &styles, Crowd crowd) const
{
  const sog2d::Vec3 lengths{domain->xprd, domain->yprd, domain->zprd * tuning.slab_factor};
  const double area = lengths[0] * lengths[1];
  StockSettings settings{asked.law, asked.cutoff, {}, tuning.order, tuning.g_ewald};
  settings.pair_precision = std::max(styles.precision_of_stock_forms(), FINEST_PAIR_PRECISION);
  if (tuning.points) {
    for (int axis = 0; axis < 3; ++axis)
      settings.spacings[axis] = lengths[axis] / std::max((*tuning.points)[axis], 1);
  } else {
    const double of_box =
        crowd.q2 /
        std::sqrt(static_cast<double>(std::max<bigint>(atom->natoms, 1)) * area * domain->zprd);
    settings.spacings = first_spacings_of_pppm(settings, lengths, asked.error * force->qqrd2e,
                                               of_box * force->qqrd2e);
  }
  crowd = with_ions(crowd, asked, tuning);
  const double error =
      stock_error_of(settings) * crowd.q2 / std::sqrt(crowd.count * area * crowd.height);
  if (!(error > 0) || (!tuning.is_by_hand && LEAST_GAIN_BY_CHANCE * error > asked.error))
    return asked.error;
  return std::min(CORRELATION * error, asked.error);
}

double StockAccuracy::tightened(const sog2d::Request &asked,
                                const std::optional<StockTuning> &tuning, const NearStyles &styles,
                                const std::function<double(int)> &square_of)
{
  const bool is_new = asked.error != asked_;
  asked_ = asked.error;
  if (!tuning) return error_ = asked_;
  const Crowd crowd = count(asked, square_of);
  const double error = estimate(asked, *tuning, styles, crowd);
  crowd_ = with_ions(crowd, asked, *tuning), atoms_ = atom->natoms;

  // A new request costs a new plan, and the link to earlier energies. So the error stays from run
  // to run while it is about right, and takes round values, on which replicas agree.
  if (is_new || error_ > 1.2 * error || error_ < error / 4)
    error_ = asked_ * std::exp2(std::floor(2 * std::log2(error / asked_)) / 2);
  return error_;
}

double StockAccuracy::loosened_for(double q2)
{
  if (!is_tighter()) return error_;
  const double count = std::max(crowd_.count + static_cast<double>(atom->natoms - atoms_), 1.0);
  const double growth = q2 / crowd_.q2 * std::sqrt(crowd_.count / count);
  if (growth < 2) return error_;
  error_ = std::min(growth * error_, asked_);
  crowd_.q2 = q2, crowd_.count = count, atoms_ = atom->natoms;
  return error_;
}

}  // namespace LAMMPS_NS::SOG2D
