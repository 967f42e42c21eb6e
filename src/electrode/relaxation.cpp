#include "electrode/relaxation.h"

namespace sog2d {
namespace {

void add(double factor, const std::vector<double> &from, std::vector<double> &to)
{
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

}  // namespace

Relaxation relax(std::vector<double> &charges, const std::vector<double> &outside,
                 const Elastance &potentials_of, const Partition &rows,
                 const Constraints &constraints, double threshold)
{
  const Partition &parts = constraints.parts;
  parts.impose(constraints.totals, charges);
  Relaxation result{potentials_of(charges)};
  add(1, outside, result.potentials);

  std::vector<double> direction(charges.size());
  const double most_iterations = rows.as_one().size_of(0);
  double last_miss = 1;
  for (;; ++result.iterations) {
    std::vector<double> gradient = result.potentials;
    parts.add(-1, parts.means(gradient), gradient);
    const double miss = rows.dot(gradient, gradient);
    result.has_converged = miss <= threshold;
    if (!(miss > threshold) || result.iterations > most_iterations) break;

    add(miss / last_miss, direction, gradient);
    direction = std::move(gradient), last_miss = miss;
    const std::vector<double> change = potentials_of(direction);
    const double step = -miss / rows.dot(direction, change);
    add(step, direction, charges), add(step, change, result.potentials);
  }
  return result;
}

}  // namespace sog2d
