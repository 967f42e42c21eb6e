// Overrides, the stock keywords, and verify.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

const std::string NOTICE = "SOG2D notice:";
const std::string VERIFIED = "SOG2D verify: measured relative force error =";

std::string modified(const std::string &splitting, const std::string &keywords)
{
  return coulomb(splitting, 1e-5) + "kspace_modify " + keywords + "\n";
}

struct Override : Named {
  std::string keywords;
  std::string shown;  // in the plan
  System system = salt();
};

std::vector<Override> sufficient_overrides()
{
  const System film = ions({30, 30}, 1, 60);
  return {
      {{"Mesh"}, "mesh 30 27 60 longrange mesh", "mesh 30 27 60"},
      {{"OddMesh"}, "mesh 23 19 53 longrange mesh", "mesh 23 19 53"},
      {{"MeshOfAFilm"}, "mesh 40 45 1", "mesh 40 45", film},
      {{"Order"}, "order 11", "width 11"},
      {{"WidestOrder"}, "order 24", "width 24"},
      {{"KaiserBessel"}, "window kb", "Kaiser-Bessel window"},
      {{"Semicircle"}, "window es", "semicircle window"},
      {{"Gaussian"}, "window gaussian", "Gaussian window"},
      {{"NoMidRange"}, "eta 0", "mid range: none"},
      {{"Chebyshev"}, "chebyshev 31", "Chebyshev order 31"},
      {{"LongRangeFromMesh"}, "longrange mesh", "on the mid-range mesh"},
      {{"LongRangeByFft"}, "longrange fft", "fft on mesh"},
      {{"LongRangeDirect"}, "longrange direct", "direct"},
      {{"FilmByFft"}, "longrange fft", "fft on mesh", film},
      {{"FilmDirect"}, "longrange direct", "direct", film},
  };
}

using SufficientOverride = RowAndSplittingTest<Override>;

TEST_P(SufficientOverride, IsUsedAndKeepsTheAccuracy)
{
  const auto &[row, splitting] = GetParam();
  Simulation simulation(row.system, modified(splitting, row.keywords));
  expect_exact(simulation.measure(), 1e-5);
  EXPECT_TRUE(mentions(logged_plan(simulation.log()), {row.shown}));
  EXPECT_EQ(warnings(simulation.log()), "");
}

RUN_ON_ROWS_AND_SPLITTINGS(SufficientOverride, sufficient_overrides());

using Keyword = SplittingTest;

TEST_P(Keyword, OverrideThatMissesTheRequestDrawsAWarning)
{
  for (const std::string keywords :
       {"mesh 6 6 12", "mesh 12 12 32 order 3", "longrange fft eta 2 chebyshev 3"}) {
    SCOPED_TRACE(keywords);
    Simulation simulation(salt(), modified(GetParam(), keywords));
    const State state = simulation.measure();
    EXPECT_GT(force_error(state, exact_forces_and_energies(state)), 1e-5);
    EXPECT_TRUE(mentions(warnings(simulation.log()), {"misses the requested accuracy"}));
  }
}

TEST_P(Keyword, EtaBoundsTheWidthsOnTheMidRangeMesh)
{
  double last = 0;
  for (const double eta : {0.5, 1.5}) {
    Simulation simulation(salt(), modified(GetParam(), "eta " + text(eta)));
    expect_exact(simulation.measure(), 1e-5);
    const double widest = number_after(logged_plan(simulation.log()), "(eta");
    EXPECT_LE(widest, eta);
    EXPECT_GT(widest, last);
    last = eta;
  }
}

TEST_P(Keyword, OverridesApplyToTheNextRunAndCanBeTakenBack)
{
  Simulation simulation(salt(), coulomb(GetParam()));
  const std::string automatic = logged_plan(simulation.run("run 0"));
  const std::string overridden = logged_plan(simulation.run(
      "kspace_modify mesh 32 32 64 window gaussian eta 0.5 chebyshev 30 longrange fft\nrun 0"));
  EXPECT_NE(overridden, "");
  EXPECT_NE(overridden, automatic);
  simulation.run("kspace_modify mesh 0 0 0 window auto eta auto chebyshev auto longrange auto");
  EXPECT_EQ(logged_plan(simulation.run("run 0")), automatic);
}

TEST_P(Keyword, ThatCannotMatterDrawsOneNotice)
{
  const State plain = evaluate(salt(), coulomb(GetParam(), 1e-5));
  std::vector<std::string> settings{"slab 3.0",
                                    "slab ew2d",
                                    "mesh/disp 8 8 8",
                                    "order/disp 7",
                                    "gewald/disp 0.3",
                                    "mix/disp geom",
                                    "force/disp/real 0.001",
                                    "disp/auto yes",
                                    "kmax/ewald 4 4 4",
                                    "minorder 4",
                                    "force/disp/kspace 0.01",
                                    "overlap no",
                                    "fftbench yes",
                                    "collective yes",
                                    "diff ik",
                                    "pressure/scalar yes",
                                    "amat twostep"};

  if (GetParam() == "sog") settings.emplace_back("gewald 0.3");
  if (SOG2D_LAMMPS_VERSION >= 20260704)
    settings.insert(settings.end(), {"slab auto", "nonblocking yes"});
  for (const std::string &setting : settings) {
    SCOPED_TRACE(setting);
    Simulation simulation(salt(), modified(GetParam(), setting));
    std::string log = simulation.log();
    EXPECT_EQ(simulation.measure().forces, plain.forces);
    log += simulation.log();
    const std::string keyword = setting.substr(0, setting.find(' '));
    EXPECT_EQ(count_lines_with(log, NOTICE), 1);
    EXPECT_TRUE(mentions(lines_with(log, NOTICE),
                         {keyword.find("disp") == std::string::npos ? keyword : "disp"}));
  }
}

TEST_P(Keyword, ComputeNoLeavesThePairStyleAlone)
{
  Simulation simulation(salt(), coulomb(GetParam()) + GIVEN_CUTOFF + "run 0");
  const double near_energy = simulation.value("ecoul");
  simulation.run("kspace_modify compute no\nrun 0");
  EXPECT_NEAR(simulation.value("pe"), near_energy, 1e-9);
}

TEST_P(Keyword, VerifyReportsTheTrueError)
{
  for (const std::string keywords : {"verify 1000", "verify 1000 mesh 8 8 16 order 4"}) {
    SCOPED_TRACE(keywords);
    Simulation simulation(salt_water(2), modified(GetParam(), keywords));
    const State state = simulation.measure();
    const double error = force_error(state, exact_forces_and_energies(state));
    const std::string line = lines_with(simulation.log(), VERIFIED);
    EXPECT_NEAR(number_after(line, VERIFIED), error, 0.05 * error);
    EXPECT_EQ(number_after(line, " on "), 100);
    EXPECT_EQ(number_after(line, "requested"), 1e-5);
  }
}

TEST_P(Keyword, VerifySamplesAtEachRunAndChangesNoForce)
{
  Simulation simulation(salt_water(), coulomb(GetParam(), 1e-5) + lennard_jones());
  const State plain = simulation.measure("run 1");
  EXPECT_EQ(count_lines_with(simulation.log(), VERIFIED), 0);

  expect_close(simulation.measure("kspace_modify verify 20\nrun 3"), plain, 1e-13);
  const std::string line = lines_with(simulation.log(), VERIFIED);
  EXPECT_EQ(number_after(line, " on "), 20);
  EXPECT_LE(number_after(line, VERIFIED), 1e-5);
  EXPECT_GE(number_after(line, VERIFIED), 1e-8);
  EXPECT_EQ(count_lines_with(simulation.run("run 3"), VERIFIED), 1);
  EXPECT_EQ(count_lines_with(simulation.run("kspace_modify verify 0\nrun 0"), VERIFIED), 0);
}

RUN_ON_BOTH_SPLITTINGS(Keyword);

TEST(EwaldParameter, IsHonoured)
{
  const std::string pair = coulomb("long") + "kspace_modify gewald 0.55\n";
  Simulation ours(salt(), pair);
  expect_exact(ours.measure(), ACCURACY);
  Simulation stock(salt(),
                   pair + "kspace_style ewald 1e-2\nkspace_modify slab 2 gewald 0.55\nrun 0");
  EXPECT_NEAR(ours.value("ecoul"), stock.value("ecoul"), 1e-9);
}

TEST(EwaldParameter, ThatMissesTheRequestDrawsAWarning)
{
  const Simulation simulation(salt(), coulomb("long") + "kspace_modify gewald 0.2\nrun 0");
  EXPECT_TRUE(
      mentions(warnings(simulation.log()), {"misses the requested accuracy", "gewald 0.2"}));
}

}  // namespace
}  // namespace sog2d::test
