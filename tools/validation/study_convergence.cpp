// Each solver alone against a direct sum of its Gaussians, with one parameter varied and the others
// out of the way.

#include <cmath>
#include <optional>
#include <string>

#include "errors.h"
#include "paper_splittings.h"
#include "plans.h"
#include "record.h"
#include "studies.h"
#include "support/refusal.h"

namespace sog2d::studies {
namespace {

constexpr Box CUBE{20, 20};
constexpr int IONS = 1000;
constexpr int SAMPLED = 100;
constexpr int CUBE_POINTS = 64;
constexpr int AMPLE_WIDTH = 16;

/// Some of the Gaussians of the paper's last splitting, and their exact potential.
class Part {
 public:
  Part(const Box &box, Span<const Gaussian> gaussians)
      : ions_(box, IONS, SAMPLED),
        gaussians_(gaussians),
        exact_(gaussian_potentials(ions_, gaussians))
  {
  }

  [[nodiscard]] double mid_range_error(int points, const WindowShape &window,
                                       std::optional<double> padding = std::nullopt) const
  {
    const MidRangePlan plan = mid_range(ions_.box, gaussians_, points, window, padding);
    return far_field_error(ions_, mid_range_alone(ions_.box, gaussians_, plan), exact_);
  }

  [[nodiscard]] double long_range_error(const LongRangePlan &plan) const
  {
    return far_field_error(ions_, long_range_alone(ions_.box, gaussians_, plan), exact_);
  }

 private:
  Ions ions_;
  Span<const Gaussian> gaussians_;
  Potentials exact_;
};

Span<const Gaussian> all_gaussians()
{
  static const Splitting splitting = paper_splitting(PAPER_ROWS);
  return splitting.gaussians;
}

/// Where Gaussian `last` is the widest of the mid range.
double eta_of(int last)
{
  return all_gaussians()[last].width / CUBE.height;
}

void point(const std::string &quantity, const std::string &series, double x, double error)
{
  record(quantity, series, {{"x", x}, {"error", error}});
}

std::string eta_label(int last)
{
  return text("η = ", std::round(100 * eta_of(last)) / 100);
}

void windows_and_meshes()
{
  const Part part(CUBE, all_gaussians().first(9));
  for (const WindowKind kind :
       {WindowKind::GAUSSIAN, WindowKind::KAISER_BESSEL, WindowKind::EXPONENTIAL_OF_SEMICIRCLE}) {
    for (int width = NARROWEST_WINDOW; width <= WIDEST_WINDOW; ++width)
      point("window", name_of(kind), width,
            part.mid_range_error(CUBE_POINTS, paper_window(width, kind)));
    for (int points = 8; points <= 48; points += 4)
      point("mesh", name_of(kind), points,
            part.mid_range_error(points, paper_window(WIDEST_WINDOW, kind)));
  }
}

void padding()
{
  const WindowShape window = paper_window(AMPLE_WIDTH);
  for (int last = 0; last <= 22; last += 2) {
    const Part part(CUBE, all_gaussians().first(last + 1));
    for (const double lambda : {1.3, 1.5, 1.7, 2.3})
      point("eta", text("λ = ", lambda), eta_of(last),
            part.mid_range_error(CUBE_POINTS, window, lambda));
    if (last < 10 || last % 4 != 2) continue;  // the paper draws 10, 14, 18 and 22
    for (int step = 0; step <= 10; ++step) {
      const double lambda = 1 + 0.5 * step * eta_of(last);
      point("padding", eta_label(last), lambda, part.mid_range_error(CUBE_POINTS, window, lambda));
    }
  }
}

}  // namespace

void mid_range_in_cube()
{
  windows_and_meshes();
  padding();
}

void long_range_in_cube()
{
  constexpr int AMPLE_MODES = 35;
  constexpr int AMPLE_ORDERS = 64;
  for (const int last : {1, 3, 5, 7}) {
    const Part part(CUBE, all_gaussians().after(last + 1));
    for (int modes = 1; modes <= 31; modes += 2)
      point("modes", eta_label(last), modes,
            part.long_range_error(direct_long_range(CUBE, modes, AMPLE_ORDERS)));
    for (int orders = 4; orders <= 56; orders += 4)
      point("orders", eta_label(last), orders,
            part.long_range_error(direct_long_range(CUBE, AMPLE_MODES, orders)));
  }
}

void long_range_in_film()
{
  constexpr double SIDE = 100;
  constexpr int AMPLE_POINTS = 256;
  constexpr int AMPLE_ORDERS = 12;
  for (const int aspect : {100, 500, 1000}) {
    const Box film{SIDE, SIDE / aspect};
    const Part part(film, all_gaussians());
    const std::string series = text("γ = ", aspect);
    const auto error = [&](int points, int width, int orders) {
      return part.long_range_error(fft_long_range(film, points, paper_window(width), orders));
    };
    for (int width = NARROWEST_WINDOW; width <= 18; ++width)
      point("film window", series, width, error(AMPLE_POINTS, width, AMPLE_ORDERS));
    for (int points = 20; points <= 220; points += 20)
      point("film mesh", series, points, error(points, AMPLE_WIDTH, AMPLE_ORDERS));
    for (int orders = 2; orders <= AMPLE_ORDERS; ++orders)
      point("film orders", series, orders, error(AMPLE_POINTS, AMPLE_WIDTH, orders));
  }
}

}  // namespace sog2d::studies
