// The solver with a host that calls it in any order.

#include <gtest/gtest.h>

#include <numeric>

#include "core/slabs.h"
#include "mesh/strips.h"
#include "reference/exact_sum.h"
#include "solver/solver.h"
#include "support/refusal.h"

namespace sog2d::test {
namespace {

constexpr double ACCURACY = 1e-7;

/// Charges in the middle of a cell that is so wide that they need no ghosts.
class Droplet : public Host {
 public:
  Droplet()
  {
    for (const Site &site : random_slab(1, 24, {8, 8, 0}, 8).sites)
      x.insert(x.end(), {site.x + 11, site.y + 11, site.z}), q.push_back(site.q);
    near_field.set_terms(NearTerms::of_charges(1));
    setup.coulomb.emplace().request.cutoff = 6;
    setup.precision = Precision::DOUBLE;
  }

  [[nodiscard]] const Decomposition &decomposition() const override { return one_rank_; }
  [[nodiscard]] RunState run_state() const override { return state; }
  Atoms atoms() override
  {
    Atoms all;
    all.box = box;
    all.total = all.owned = static_cast<int>(q.size());
    all.type_count = 1, all.numbering = {1, 0, true};
    all.x = x.data(), all.q = q.data(), all.types = all.groups = ones_.data();
    all.images = Integers(ones_.data()), all.image_bits = 10;
    all.topology = &topology_;
    return all;
  }

  void add_near_field() { solver.add_near_field(near_field, {{}, {forces.data()}}); }
  void add_far_field() { solver.add_far_field({forces.data()}); }

  /// The RMS error of the forces, which it then clears.
  double take_error()
  {
    std::vector<Site> sites;
    for (std::size_t i = 0; i < q.size(); ++i)
      sites.push_back({x[3 * i], x[3 * i + 1], x[3 * i + 2], q[i]});
    const std::vector<Field> exact = exact_fields(box.cell(), sites);
    double sum = 0;
    for (std::size_t n = 0; n < forces.size(); ++n)
      sum += square(std::exchange(forces[n], 0) - q[n / 3] * exact[n / 3].e[n % 3]);
    return std::sqrt(sum / static_cast<double>(q.size()));
  }

  Box box{{{{30, 0, 0}, {0, 30, 0}, {0, 0, 40}}}, {true, true, false}, {0, 0, -20}};
  std::vector<double> x, q, forces = std::vector<double>(72);
  RunState state;
  Setup setup{ACCURACY};
  NearField near_field;

 private:
  Strips one_rank_;
  Topology topology_;
  std::vector<int> ones_ = std::vector<int>(24, 1);

 public:
  Solver solver{*this};
};

TEST(Solver, CatchesUpWithChargesThatGrowUnannounced)
{
  Droplet host;
  host.solver.set_up(host.setup);
  for (host.state.step = 0; host.state.step < 6; ++host.state.step) {
    host.add_near_field(), host.add_far_field();
    EXPECT_LE(host.take_error(), ACCURACY);
    for (double &q : host.q) q *= 2;
  }
}

TEST(Solver, SeesAtomsThatMovedBetweenTheNearAndTheFarField)
{
  Droplet host;
  host.solver.set_up(host.setup);
  host.add_near_field(), host.add_far_field();
  ++host.state.step;
  host.add_near_field();
  host.take_error();

  host.x[2] += 1.5;
  host.add_far_field(), host.add_near_field();
  EXPECT_LE(host.take_error(), ACCURACY);
}

TEST(Solver, VerifiesItsFirstEvaluationOnly)
{
  Droplet host;
  host.setup.verify_samples = 24;
  host.solver.set_up(host.setup);
  host.add_near_field();
  const Verification found = host.solver.add_far_field({host.forces.data()}).verification.value();
  EXPECT_EQ(found.atoms, 24);
  EXPECT_NEAR(found.error, host.take_error(), 0.01 * ACCURACY);
  EXPECT_FALSE(host.solver.add_far_field({host.forces.data()}).verification);
}

TEST(Solver, FollowsAChangeOfBoundaryWithoutASetUp)
{
  Droplet host;
  host.solver.set_up(host.setup);
  for (const int periods : {2, 3, 0, 1}) {
    host.box.periodic = {periods > 0, periods > 1, periods > 2}, ++host.state.step;
    host.add_near_field(), host.add_far_field();
    EXPECT_LE(host.take_error(), ACCURACY) << periods;
  }
}

}  // namespace
}  // namespace sog2d::test
