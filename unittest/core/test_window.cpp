#include <gtest/gtest.h>

#include <cmath>
#include <vector>

#include "core/slabs.h"
#include "mesh/stencil.h"

namespace sog2d::test {
namespace {

constexpr std::array<WindowKind, 3> KINDS{
    WindowKind::KAISER_BESSEL, WindowKind::EXPONENTIAL_OF_SEMICIRCLE, WindowKind::GAUSSIAN};

WindowShape usual(WindowKind kind, int width)
{
  return {kind, width, (kind == WindowKind::GAUSSIAN ? 1.4 : 2.4) * width};
}

/// The textbook formula, lowered to end at zero.
double formula(const WindowShape &shape, double distance)
{
  const double root = std::sqrt(1 - square(2 * distance / shape.width));
  if (shape.kind == WindowKind::KAISER_BESSEL) return std::cyl_bessel_i(0, shape.beta * root) - 1;
  return std::exp(shape.beta * (shape.kind == WindowKind::GAUSSIAN ? square(root) : root)) - 1;
}

TEST(Window, FollowsItsDefinitionAndSumsToOne)
{
  Dice dice(3);
  for (const WindowKind kind : KINDS)
    for (const int width : {3, 6, 11, 16, 24}) {
      const WindowShape shape = usual(kind, width);
      const Window window(shape);
      const double t = dice.between(-1, 1);
      double scale = 0;
      for (int j = 0; j < width; ++j) scale += formula(shape, window.distance(j, t));
      double sum = 0;
      for (int j = 0; j < width; ++j) {
        sum += window.weight(j, t).value;
        EXPECT_NEAR(exact_window(shape, window.distance(j, t)),
                    formula(shape, window.distance(j, t)) / scale, 1e-13);
        EXPECT_NEAR(window.weight(j, t).value, exact_window(shape, window.distance(j, t)),
                    3 * std::exp(-shape.beta) + 1e-14);
        const double next_piece = j > 0 ? window.weight(j - 1, -1).value : 0;
        EXPECT_NEAR(window.weight(j, 1).value, next_piece, 1e-14);
      }
      EXPECT_NEAR(sum, 1, 1e-14);
    }
}

TEST(Window, HasTheKaiserBesselSpectrum)
{
  const Window window({WindowKind::KAISER_BESSEL, 12, 30});
  for (const double wave : {0.3, 1.5, 3.0}) {
    const double root = std::sqrt(square(30) - square(6 * wave));
    EXPECT_NEAR(window.spectrum(wave), std::sinh(root) / root / (std::sinh(30) / 30), 1e-10);
  }
}

/// A few sites on a small mesh with random values.
struct StencilCase {
  static constexpr int SIDE = 30;

  StencilCase(int width, int chebyshev_orders)
      : window(usual(WindowKind::KAISER_BESSEL, width)),
        stencil{&window,
                chebyshev_orders,
                {-2, 1, 0},
                SIDE,
                std::ptrdiff_t{SIDE} * SIDE,
                {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}},
        mesh(std::size_t{SIDE} * SIDE * SIDE + Stencil::OVERHANG)
  {
    Dice dice(width);
    for (double &value : mesh) value = dice.between(-1, 1);
    for (int i = 0; i < 5; ++i) {
      placements.push_back({{dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)},
                            {SIDE - width - 2 - i, 1 + i, chebyshev_orders > 0 ? 0 : i},
                            i});
      sites.push_back({0, 0, 0, dice.between(-1, 1)});
    }
  }

  template <typename Real = double>
  [[nodiscard]] std::vector<Field> gathered(const std::vector<Placement> &at) const
  {
    std::vector<Field> fields(at.size());
    std::vector<Real> values(mesh.begin(), mesh.end());
    gather(stencil, at, values.data(), fields);
    return fields;
  }

  [[nodiscard]] double interpolated(const Placement &at) const
  {
    const int orders = stencil.chebyshev_orders;
    double sum = 0;
    for (int k = 0; k < (orders > 0 ? orders : window.width()); ++k)
      for (int j = 0; j < window.width(); ++j)
        for (int i = 0; i < window.width(); ++i)
          sum +=
              mesh[((at.first[2] + k) * SIDE + at.first[1] - 1 + j) * SIDE + at.first[0] + 2 + i] *
              window.weight(i, at.t[0]).value * window.weight(j, at.t[1]).value *
              (orders > 0 ? std::cos(k * std::acos(at.t[2])) : window.weight(k, at.t[2]).value);
    return sum;
  }

  Window window;
  Stencil stencil;
  std::vector<double> mesh;
  std::vector<Placement> placements;
  std::vector<Site> sites;
};

template <typename Check>
void for_every_stencil(const Check &check)
{
  for (int width = NARROWEST_WINDOW; width <= WIDEST_WINDOW; width += width < 13 ? 1 : 11)
    for (const int orders : {0, 5}) {
      SCOPED_TRACE(testing::Message() << "width " << width << ", orders " << orders);
      const StencilCase one(width, orders);
      on_every_target([&] { check(one); });
    }
}

TEST(Stencil, GathersTheWeightedSumAndItsGradient)
{
  for_every_stencil([](const StencilCase &one) {
    const Field field = one.gathered(one.placements)[0];
    EXPECT_NEAR(field.potential, one.interpolated(one.placements[0]), 1e-14);
    for (int axis = 0; axis < 3; ++axis) {
      Placement ahead = one.placements[0];
      Placement behind = ahead;
      ahead.t[axis] += 1e-5, behind.t[axis] -= 1e-5;
      EXPECT_NEAR(field.e[axis], (one.interpolated(behind) - one.interpolated(ahead)) / 2e-5, 1e-8);
    }
  });
}

TEST(Stencil, SpreadsAsTheAdjointOfGathering)
{
  for_every_stencil([](const StencilCase &one) {
    std::vector<double> density(one.mesh.size());
    spread(one.stencil, one.placements, one.sites, density.data());
    const std::vector<Field> fields = one.gathered(one.placements);
    double on_sites = 0;
    for (std::size_t i = 0; i < fields.size(); ++i)
      on_sites += one.sites[i].q * fields[i].potential;
    EXPECT_NEAR(std::inner_product(density.begin(), density.end(), one.mesh.begin(), 0.0), on_sites,
                1e-14);
  });
}

TEST(Stencil, DoesBothInSinglePrecision)
{
  for_every_stencil([](const StencilCase &one) {
    std::vector<float> density(one.mesh.size());
    spread(one.stencil, one.placements, one.sites, density.data());
    const std::vector<Field> fields = one.gathered<float>(one.placements);
    double on_sites = 0;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const double expected = one.interpolated(one.placements[i]);
      EXPECT_NEAR(fields[i].potential, expected, 1e-5);
      on_sites += one.sites[i].q * expected;
    }
    EXPECT_NEAR(std::inner_product(density.begin(), density.end(), one.mesh.begin(), 0.0), on_sites,
                1e-5);
  });
}

}  // namespace
}  // namespace sog2d::test
