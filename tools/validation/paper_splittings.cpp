#include "paper_splittings.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace sog2d::studies {

const USeries &printed_series(int row)
{
  static constexpr std::array<USeries, PAPER_ROWS> TABLE{{
      {2, 1.9892536839080267, 0.9944464927622323},
      {1.62976708826776469, 2.7520026668023417, 1.0078069793438068},
      {1.48783512395703226, 3.7554672283554990, 0.9919117057598183},
      {1.32070036405934420, 4.3914554711638349, 1.0018891411481198},
      {1.21812525709410644, 5.6355288151271085, 1.0009014615603334},
      {1.14878150173321925, 7.2956245490719404, 1.0000368348358225},
  }};
  return TABLE.at(row - 1);
}

USeries solved_series(int row)
{
  const USeries &printed = printed_series(row);
  const std::vector<USeries> roots = solve_u_series(printed.b);
  return *std::min_element(roots.begin(), roots.end(), [&](const USeries &a, const USeries &b) {
    return std::abs(a.r0 - printed.r0) < std::abs(b.r0 - printed.r0);
  });
}

Splitting paper_splitting(int row, double cutoff)
{
  return u_series_splitting(printed_series(row), cutoff);
}

Splitting high_density_splitting(double cutoff)
{
  const std::vector<USeries> roots = solve_u_series(1.17);
  const auto norm = [&](const USeries &root) {
    return u_series_splitting(root, cutoff).residual.norm;
  };
  const double least = norm(roots.back());
  const auto is_close = [&](const USeries &root) { return norm(root) <= 4 * least; };
  return u_series_splitting(*std::find_if(roots.begin(), roots.end(), is_close), cutoff);
}

}  // namespace sog2d::studies
