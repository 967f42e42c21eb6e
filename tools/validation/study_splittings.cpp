// The error of each splitting by itself, on small random systems.

#include <cmath>
#include <vector>

#include "control/measured_error.h"
#include "errors.h"
#include "paper_splittings.h"
#include "plans.h"
#include "record.h"
#include "studies.h"
#include "support/refusal.h"

namespace sog2d::studies {
namespace {

constexpr Box BOX{1, 1};
constexpr double CUTOFF = 0.3;
constexpr int IONS = 100;
constexpr unsigned SYSTEMS = 9;

/// Resolves the Gaussians to rounding, so that only the splitting's error is left.
Plan converged_plan(const Splitting &splitting)
{
  std::size_t count = 1;
  while (splitting.gaussians[count].width < 0.25 * BOX.height) ++count;
  const int points = 8 * static_cast<int>(std::ceil(0.6 * BOX.side / splitting.gaussians[0].width));
  const auto narrow = Span<const Gaussian>(splitting.gaussians).first(count);
  return {splitting,
          {0, 0, BOX.height},
          0,
          mid_range(BOX, narrow, points, paper_window(16)),
          direct_long_range(BOX, 17, 40)};
}

double energy(const Ions &ions, const std::vector<Field> &fields)
{
  double sum = 0;
  for (std::size_t i = 0; i < fields.size(); ++i) sum += ions.sites[i].q * fields[i].potential / 2;
  return sum;
}

std::vector<double> components(const std::vector<Field> &fields)
{
  std::vector<double> all;
  for (const Field &field : fields) all.insert(all.end(), field.e.begin(), field.e.end());
  return all;
}

}  // namespace

void splitting_errors()
{
  for (int row = 1; row <= PAPER_ROWS; ++row) {
    const USeries &printed = printed_series(row);
    const USeries solved = solved_series(row);
    record("root", text(row),
           {{"b", printed.b},
            {"printed_r0", printed.r0},
            {"r0", solved.r0},
            {"printed_omega", printed.omega},
            {"omega", solved.omega}});
  }
  for (unsigned seed = 1; seed <= SYSTEMS; ++seed) {
    const Ions ions(BOX, IONS, IONS, seed);
    const auto exact = exact_fields_at_probes(ions.charges(), ions.probes, Communicator());
    for (int row = 1; row <= PAPER_ROWS; ++row) {
      const auto found = whole_fields(ions, converged_plan(paper_splitting(row, CUTOFF)));
      record("splitting", text(row),
             {{"energy", relative_error({energy(ions, found)}, {energy(ions, exact)})},
              {"force", relative_error(components(found), components(exact))},
              {"potential", relative_error(potentials_of(found), potentials_of(exact))}});
    }
  }
}

}  // namespace sog2d::studies
