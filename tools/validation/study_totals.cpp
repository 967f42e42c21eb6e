// The whole solver against the direct Ewald sum.

#include <array>
#include <cmath>
#include <string>

#include "errors.h"
#include "paper_splittings.h"
#include "plans.h"
#include "record.h"
#include "studies.h"
#include "support/refusal.h"

namespace sog2d::studies {
namespace {

/// Fewer ions are sampled as the reference gets dearer.
struct Size {
  int ions;
  int sampled;
};
constexpr std::array<Size, 4> SIZES{{{1000, 200}, {10000, 50}, {100000, 16}, {1000000, 4}}};

/// The paper's parameters for one system. A film has no mid range, so no eta, padding or modes.
struct Parameters {
  int points;
  int width;
  int orders;
  double eta = 0;
  double padding = 0;
  int modes = 0;
};

Plan plan_from(const Parameters &given, const Box &box, const Splitting &splitting)
{
  const WindowShape window = paper_window(given.width);
  if (given.eta == 0)
    return {splitting,
            {0, 0, box.height},
            0,
            std::nullopt,
            fft_long_range(box, given.points, window, given.orders)};
  std::size_t count = 1;
  while (splitting.gaussians[count].width <= given.eta * box.height) ++count;
  const auto narrow = Span<const Gaussian>(splitting.gaussians).first(count);
  return {splitting,
          {0, 0, box.height},
          0,
          mid_range(box, narrow, given.points, window, given.padding),
          direct_long_range(box, given.modes, given.orders)};
}

void measure(const std::string &quantity, const std::string &series, const Ions &ions,
             const Plan &plan, const Potentials &exact)
{
  const LateralMesh &mesh = plan.mid_range ? plan.mid_range->mesh : plan.long_range.mesh;
  record(quantity, series,
         {{"x", static_cast<double>(ions.sites.size())},
          {"error", relative_error(potentials_of(whole_fields(ions, plan)), exact)},
          {"sampled", ions.probes.size()},
          {"aspect", ions.box.side / ions.box.height},
          {"points", mesh.size[0]},
          {"planes", plan.mid_range ? plan.mid_range->padded_planes : 0},
          {"width", mesh.window.width},
          {"orders", plan.long_range.orders}});
}

/// The paper's plan, and the planner's for the same splitting. In a cube, also the paper's plan
/// with ample padding, and then with ample modes and orders too.
void compare_plans(const std::string &name, const Ions &ions, const Potentials &exact,
                   const Splitting &splitting, Parameters given)
{
  measure("paper's plan", name, ions, plan_from(given, ions.box, splitting), exact);
  measure("planner's plan", name, ions, planned(ions, splitting), exact);
  if (given.eta == 0) return;
  given.padding = 1 + 6 * given.eta;
  measure("ample padding", name, ions, plan_from(given, ions.box, splitting), exact);
  given.modes += 4;
  given.orders = 32;
  measure("ample long range", name, ions, plan_from(given, ions.box, splitting), exact);
}

}  // namespace

void growing_systems()
{
  for (const bool is_cube : {true, false})
    for (const auto &[count, sampled] : SIZES) {
      const double side = is_cube ? 20 * std::cbrt(count / 1000.0) : 30 * std::sqrt(count / 1000.0);
      const Ions ions({side, is_cube ? side : 0.3}, count, sampled);
      const Potentials exact = ewald_potentials(ions);
      for (const int row : {2, 4, 6}) {
        if (row == 6 && is_cube && count > 100000) continue;  // over 10^8 mesh points
        const Plan plan = planned(ions, paper_splitting(row));
        measure(is_cube ? "cubes" : "films", text("row ", row), ions, plan, exact);
      }
    }
}

void paper_parameter_sets()
{
  struct Set {
    int row;
    Parameters cube;
    Parameters film;
  };
  // The solver needs at least two Chebyshev orders, where the paper's first cube has one.
  constexpr std::array<Set, 3> SETS{{{2, {8, 9, 2, 0.68, 1.47, 1}, {16, 9, 2}},
                                     {4, {16, 13, 9, 0.68, 1.64, 3}, {24, 13, 4}},
                                     {6, {36, 17, 14, 0.68, 2.23, 5}, {64, 17, 8}}}};
  for (const bool is_cube : {true, false}) {
    const std::string shape = is_cube ? "cube" : "film";
    const Ions small(is_cube ? Box{20, 20} : Box{30, 0.3}, SIZES[0].ions, SIZES[0].sampled);
    const Potentials exact = ewald_potentials(small);
    for (const Set &set : SETS)
      compare_plans(text(shape, ", row ", set.row), small, exact, paper_splitting(set.row),
                    is_cube ? set.cube : set.film);

    const Ions dense({10, is_cube ? 10 : 0.1}, 100000, 12);
    compare_plans("dense " + shape, dense, ewald_potentials(dense),
                  high_density_splitting(is_cube ? 1.8 : 1.3),
                  is_cube ? Parameters{94, 15, 20, 0.37, 1.99, 7} : Parameters{130, 19, 8});
  }
}

}  // namespace sog2d::studies
