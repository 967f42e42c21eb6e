#include "control/rounding_guard.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/geometry.h"
#include "support/threads.h"

namespace sog2d {
namespace {

constexpr int STEPS_BETWEEN_MEASUREMENTS = 1000;
constexpr int FEWEST_STEPS = 20;  // so that measuring never takes much of the time
constexpr double MOST_GROWTH = 3;

}  // namespace

void RoundingGuard::measure(Span<const double> in_single, Span<const double> in_double,
                            std::size_t sites)
{
  double sum = 0;
  for (std::size_t n = 0; n < in_single.size(); ++n) sum += square(in_single[n] - in_double[n]);
  error_ = std::sqrt(sum / static_cast<double>(std::max<std::size_t>(sites, 1)));
  steps_left_ = STEPS_BETWEEN_MEASUREMENTS;
}

void RoundingGuard::note_step(Span<const double> forces)
{
  const double force2 = sum_shares(forces.size(), [&](Range share) {
    const Span<const double> some = forces.at(share);
    return std::transform_reduce(some.begin(), some.end(), some.begin(), 0.0);
  });
  const int age = STEPS_BETWEEN_MEASUREMENTS - steps_left_--;
  if (age == 0) force2_ = force2;
  // A start with overlaps may have been too much for single precision, and soon relaxes.
  const bool has_changed =
      !(force2 <= square(MOST_GROWTH) * force2_) || force2 * square(MOST_GROWTH) < force2_;
  if (has_changed && age >= FEWEST_STEPS) expire();
}

}  // namespace sog2d
