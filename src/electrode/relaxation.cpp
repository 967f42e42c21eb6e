#include "electrode/relaxation.h"

#include <numeric>

namespace sog2d {
namespace {

double dot(const std::vector<double> &a, const std::vector<double> &b)
{
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add(double factor, const std::vector<double> &from, std::vector<double> &to)
{
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

}  // namespace

Relaxation relax(std::vector<double> &charges, const std::vector<double> &outside,
                 const Elastance &potentials_of, const Constraints &constraints, double threshold)
{
  const Partition &parts = constraints.parts;
  parts.impose(constraints.totals, charges);
  Relaxation result{potentials_of(charges)};
  add(1, outside, result.potentials);

  std::vector<double> direction(charges.size());
  double last_miss = 1;
  for (;; ++result.iterations) {
    std::vector<double> gradient = result.potentials;
    parts.add(-1, parts.means(gradient), gradient);
    const double miss = dot(gradient, gradient);
    result.has_converged = miss <= threshold;
    if (!(miss > threshold) || static_cast<std::size_t>(result.iterations) > charges.size()) break;

    add(miss / last_miss, direction, gradient);
    direction = std::move(gradient), last_miss = miss;
    const std::vector<double> change = potentials_of(direction);
    const double step = -miss / dot(direction, change);
    add(step, direction, charges), add(step, change, result.potentials);
  }
  return result;
}

}  // namespace sog2d
