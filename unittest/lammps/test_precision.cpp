// Single precision in the pair kernel: when it is used, and what it must not change.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string DYNAMICS = "mass * 40\nvelocity all create 300 3 loop geom\nfix move all nve\n";

System water()
{
  return salt_water().with_box(-6, 14);
}

std::string field(double accuracy, const std::string &precision = "auto")
{
  return force_field("sog") + sog2d_style(accuracy) + "kspace_modify precision " + precision + "\n";
}

/// The forces after one step in which nothing moves.
State step_of(const System &system, const std::string &script)
{
  return Simulation(system, script).measure("run 1");
}

TEST(Precision, IsMixedWhereTheRequestLeavesRoomAndTheLogTellsItsError)
{
  Simulation simulation(water(), field(1e-5));
  const State mixed = simulation.measure("run 1");
  const double error = force_error(mixed, step_of(water(), field(1e-5, "double")));
  EXPECT_GT(error, 1e-10);
  EXPECT_LT(error, 0.15e-5);
  const double logged = number_after(simulation.log(), "rounding adds a relative error of");
  EXPECT_NEAR(logged, error, 0.5 * error);
}

TEST(Precision, IsDoubleForATightRequest)
{
  Simulation simulation(water(), field(1e-8));
  EXPECT_EQ(simulation.measure("run 1").forces, step_of(water(), field(1e-8, "double")).forces);
  EXPECT_TRUE(mentions(simulation.log(), {"double precision"}));
}

TEST(Precision, ThatIsForcedAndTooLowDrawsAWarningAndIsSeenByVerify)
{
  Simulation simulation(water(), field(1e-10, "mixed") + "kspace_modify verify 50\nrun 0");
  EXPECT_TRUE(mentions(warnings(simulation.log()), {"rounding", "precision mixed"}));
  EXPECT_GT(number_after(simulation.log(), "measured relative force error ="), 1e-9);
}

TEST(Precision, RoundsNoWorseFarFromTheOrigin)
{
  const auto rounding_at = [](double distance) {
    const std::string far = text(distance) + " " + text(distance);
    const std::string move = "change_box all x delta " + far + " z delta " + far + " remap\n";
    return force_error(step_of(water(), move + field(1e-4)),
                       step_of(water(), move + field(1e-4, "double")));
  };
  EXPECT_LT(rounding_at(1e6), 2 * rounding_at(0));
}

TEST(Precision, IsDoubleWhereEnergiesAreSubtracted)
{
  EXPECT_NE(step_of(salt(), field(1e-4)).forces, step_of(salt(), field(1e-4, "double")).forces)
      << "plain dynamics is in double precision too";
  for (const std::string script :
       {"minimize 0 0 5 20", "fix slope all numdiff 1 1e-4\nthermo 1\nrun 2"}) {
    SCOPED_TRACE(script);
    const auto force = [&](const std::string &precision) {
      return Simulation(salt(), field(1e-4, precision) + script).value("fx[3]");
    };
    EXPECT_EQ(force("auto"), force("double"));
  }
  const auto widom = [](const std::string &precision) {
    return Simulation(salt(), field(1e-4, precision) + R"(
        fix insert all widom 1 20 1 5 300 charge 0.1 full_energy
        thermo_style custom step f_insert[1]
        run 2)")
        .value("f_insert[1]");
  };
  const double in_double = widom("double");
  EXPECT_NE(in_double, 0);  // which the fix also reports if it has no average
  EXPECT_EQ(widom("auto"), in_double);
}

TEST(Trajectory, IsTheSameToTheLastBitWhateverIsReported)
{
  const auto after = [](const std::string &output) {
    Simulation simulation(water(), field(1e-4) + GIVEN_CUTOFF + DYNAMICS + output);
    const State state = simulation.measure("run 60");
    EXPECT_TRUE(mentions(simulation.log(), {"mixed precision"}));
    return state.forces;
  };
  const std::vector<Vec3> quiet = after("thermo 1000");
  EXPECT_EQ(after("thermo 1"), quiet);
  EXPECT_EQ(after(R"(compute each all pe/atom
      compute stress all stress/atom NULL
      compute heard all pe/tally all
      dump some all custom 7 some.dump c_each c_stress[1] c_heard[1])"),
            quiet);
}

TEST(Trajectory, WithTablesIsTheSameWhateverIsReported)
{
  if (!Simulation().has_style("pair", "nm/cut/coul/long")) GTEST_SKIP();
  const auto after = [](const std::string &output) {
    Simulation simulation(MPI_COMM_WORLD, {"-sf", "sog2d"});
    simulation.load(ions({24, 24}, 20, 500, 1.6).with_charges_times(0.1));
    simulation.run(R"(pair_style nm/cut/coul/long 9
        pair_coeff * * 0.001 1 12 6
        pair_coeff 2 2 0.15 2 11 6
        kspace_style sog2d 1e-6
        timestep 0.1
        )" + DYNAMICS +
                   output);
    return simulation.measure("run 30").forces;
  };
  EXPECT_EQ(after("thermo_style custom step pe\nthermo 3"), after("thermo 1000"));
}

}  // namespace
}  // namespace sog2d::test
