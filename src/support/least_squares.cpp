#include "support/least_squares.h"

#include <cstddef>
#include <numeric>
#include <utility>

namespace sog2d {
namespace {

double dot(const std::vector<double> &a, const std::vector<double> &b)
{
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

// Modified Gram-Schmidt with the target as one more column, which is as stable as Householder's QR.
std::vector<double> shortest_combination(std::vector<std::vector<double>> columns,
                                         std::vector<double> target)
{
  const std::size_t count = columns.size();
  columns.push_back(std::move(target));
  std::vector<std::vector<double>> overlaps(count, std::vector<double>(count + 1));
  for (std::size_t j = 0; j < count; ++j) {
    const std::vector<double> &done = columns[j];
    const double length2 = dot(done, done);
    for (std::size_t later = j + 1; later <= count; ++later) {
      const double overlap = overlaps[j][later] = dot(done, columns[later]) / length2;
      for (std::size_t i = 0; i < done.size(); ++i) columns[later][i] -= overlap * done[i];
    }
  }
  std::vector<double> x(count);
  for (std::size_t j = count; j-- > 0;) {
    x[j] = -overlaps[j][count];
    for (std::size_t later = j + 1; later < count; ++later) x[j] -= overlaps[j][later] * x[later];
  }
  return x;
}

}  // namespace sog2d
