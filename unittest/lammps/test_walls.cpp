// Dielectric and metal walls, against explicit image charges and textbook results.

#include <cmath>
#include <cstddef>
#include <utility>

#include "harness/cases.h"
#include "reference/exact_sum.h"

namespace sog2d::test {
namespace {

constexpr double VOLT = 23.060549;  // a unit charge's energy, in real units

struct Mirrors {
  double low, high;
  double below, above;  // the strengths of the first images

  // With a dielectric constant of 1.
  [[nodiscard]] std::string commands() const
  {
    const auto wall = [](const std::string &side, double z, double strength) {
      return "kspace_modify wall " + side + " " + text(z) + " " +
             (strength == -1 ? "metal" : text((1 - strength) / (1 + strength))) + "\n";
    };
    return (below != 0 ? wall("zlo", low, below) : "") +
           (above != 0 ? wall("zhi", high, above) : "");
  }

  // Two chains, each of which is reflected back and forth until it has faded.
  [[nodiscard]] std::vector<Site> images_of(const std::vector<Site> &sites) const
  {
    std::vector<Site> images;
    for (const Site &site : sites)
      for (bool is_low : {true, false})
        for (Site image = site; std::abs(image.q) > 1e-11; is_low = !is_low) {
          image.z = 2 * (is_low ? low : high) - image.z;
          image.q *= is_low ? below : above;
          images.push_back(image);
        }
    return images;
  }

  // Adds forces and energies.
  [[nodiscard]] State added_to(State exact) const
  {
    const DirectEwald ewald(exact.cell);
    const std::vector<Site> images = images_of(exact.sites);
    for (std::size_t i = 0; i < exact.sites.size(); ++i) {
      const Site &site = exact.sites[i];
      Field sum;
      for (const Site &image : images)
        sum.add(site.q * image.q, ewald.pair(offset_between(site, image)));
      for (int c = 0; c < 3; ++c) exact.forces[i][c] += sum.e[c];
      exact.atom_energies[i] += sum.potential / 2;
      exact.energy = exact.energy.value() + sum.potential / 2;
    }
    return exact;
  }
};

const Mirrors UNLIKE{-1, 13, 0.9, -0.3};

System few_ions(const Cell &cell = {16, 14}, double height = 12)
{
  return ions(cell, height, 9);
}

struct Cavity : Named {
  System system;
  Mirrors mirrors;
  std::string script{};
};

std::vector<Cavity> cavities()
{
  return {
      {{"OneInsulator"}, few_ions(), {-1, 13, 0.95, 0}},
      {{"OneMetal"}, few_ions(), {-1, 13, 0, -1}},
      {{"Tilted"}, few_ions({16, 14, 5}), UNLIKE},
      {{"ThinnerThanTheCutoff"}, few_ions({20, 20}, 1), {-0.5, 1.5, 0.7, 0.6}},
      {{"Tall"}, few_ions({12, 12}, 400), {-1, 401, -1, 0.2}},
      {{"Distant"}, few_ions(), {-300, 40, 0.5, 0.5}},
      {{"Planes"}, few_ions(), UNLIKE, "kspace_modify longrange planes"},
      {{"MidRange"}, few_ions(), UNLIKE, "kspace_modify longrange mesh"},
      {{"Layers"}, few_ions(), UNLIKE, "kspace_modify longrange fft"},
      {{"WaveByWave"}, few_ions(), UNLIKE, "kspace_modify longrange direct"},
      {{"Moving"}, few_ions(), UNLIKE, "fix drift cations move linear 0.4 0.3 0.02\nrun 30"},
  };
}

using Walls = RowAndSplittingTest<Cavity>;

TEST_P(Walls, MatchExplicitImages)
{
  const auto &[cavity, splitting] = GetParam();
  Simulation simulation(cavity.system,
                        coulomb(splitting) + cavity.mirrors.commands() + cavity.script);
  const State state = simulation.measure("kspace_modify verify 20\nrun 0");
  EXPECT_LE(verified_error(simulation.log()), ACCURACY);
  EXPECT_EQ(warnings(simulation.log()), "");
  if (is_first_rank())
    expect_close(state, cavity.mirrors.added_to(exact_forces_and_energies(state)), ACCURACY);

  // The energy is inversely proportional to length, and the atoms share the virial.
  const Virial &virial = state.virial.value();
  const double allowed = VIRIAL_ALLOWANCE * ACCURACY * static_cast<double>(state.sites.size());
  EXPECT_NEAR(virial[0] + virial[1] + virial[2], state.energy.value(), allowed);
  for (std::size_t c = 0; c < virial.size(); ++c) {
    double sum = 0;
    for (const Virial &own : state.atom_virials) sum += own[c];
    EXPECT_NEAR(sum, virial[c], 1e-9);
  }
}

RUN_ON_ROWS_AND_SPLITTINGS(Walls, cavities());

TEST(Wall, NormalPressureOfEachAtomIsTheDerivativeOfItsEnergy)
{
  constexpr double STRAIN = 1e-4;
  const State state = evaluate(few_ions(), coulomb("sog") + UNLIKE.commands());
  const auto stretched = [&](double factor) {
    State atoms = state;
    for (Site &site : atoms.sites) site.z *= factor;
    const Mirrors mirrors{UNLIKE.low * factor, UNLIKE.high * factor, UNLIKE.below, UNLIKE.above};
    return mirrors.added_to(exact_forces_and_energies(atoms)).atom_energies;
  };
  const std::vector<double> shorter = stretched(1 - STRAIN), taller = stretched(1 + STRAIN);
  for (std::size_t i = 0; i < state.sites.size(); ++i) {
    EXPECT_NEAR(state.atom_virials[i][2], (shorter[i] - taller[i]) / (2 * STRAIN),
                VIRIAL_ALLOWANCE * ACCURACY);
  }
}

TEST(Wall, ActsOnTheMSitesOfBondedWater)
{
  const Mirrors mirrors{-2, 11, -1, 0};
  const State state = evaluate(
      salt_water(), "suffix sog2d\npair_style tip4p/long 3 4 1 1 " + text(OM_LENGTH) +
                        " 8\npair_coeff * *\nkspace_style pppm/tip4p 1e-6\n" + mirrors.commands());
  expect_close(state,
               shared_among_atoms(mirrors.added_to(exact_forces_and_energies(with_m_sites(state)))),
               ACCURACY);
}

TEST(Wall, DrawsALoneChargeAsItsImageWould)
{
  constexpr double SIDE = 2000;
  const State state = evaluate(System{{SIDE, SIDE}}.add({1, 2, 3, 1}),
                               coulomb("sog", ACCURACY, 100) + "kspace_modify wall zlo 0 metal");
  EXPECT_NEAR(state.forces[0][2], -1 / square(2 * 3.0), ACCURACY);
  EXPECT_NEAR(state.energy.value(), -1 / (4 * 3.0), ACCURACY);
}

TEST(MetalWalls, GiveHalfTheEnergyOfADoubledCell)
{
  const Mirrors metals{-4, 16, -1, -1};
  const State state = evaluate(charged_salt(), coulomb("sog") + metals.commands());
  System doubled = charged_salt();
  for (const Site &site : state.sites)
    doubled.add({site.x, site.y, 2 * metals.high - site.z, -site.q});
  State periodic = evaluate(doubled.with_box(-4, 36).with_boundary("p p p"),
                            coulomb("long") + "kspace_style ewald 1e-12");
  periodic.forces.resize(state.sites.size());
  EXPECT_LE(force_error(state, periodic), ACCURACY);
  EXPECT_NEAR(state.energy.value(), periodic.energy.value() / 2, ENERGY_ALLOWANCE * ACCURACY * 40);
}

TEST(MetalWalls, AreAPlateCapacitor)
{
  Simulation simulation(few_ions().with_charges_times(0), coulomb("sog") + R"(
      dielectric 5
      variable volts equal 1+step
      kspace_modify wall zlo -2 metal wall zhi 18 metal voltage v_volts
      compute q all sog2d/walls
      thermo_style custom pe c_q[*]
      run 2)");
  const double charge = 5 * 16 * 14 / (4 * PI * 20) * 3 * VOLT / COULOMB_CONSTANT;
  EXPECT_NEAR(simulation.value("c_q[1]"), -charge, 1e-12);
  EXPECT_NEAR(simulation.value("c_q[2]"), charge, 1e-12);
  EXPECT_NEAR(simulation.value("pe"), -charge * 3 * VOLT / 2, 1e-9);
}

TEST(MetalWalls, TakeAVoltageThatDependsOnTheirCharge)
{
  Simulation simulation(few_ions(), coulomb("sog") + R"(
      compute q all sog2d/walls
      variable volts equal 5*(1-c_q[2])
      kspace_modify wall zlo -2 metal wall zhi 18 metal voltage v_volts
      run 30)");
  double dipole = 0;
  for (const Site &site : few_ions().sites) dipole += site.q * (site.z + 2);
  const double gain = 5 * 16 * 14 / (4 * PI * 20) * VOLT / COULOMB_CONSTANT;
  EXPECT_NEAR(simulation.value("c_q[2]"), (gain - dipole / 20) / (1 + gain), 1e-9);
}

TEST(MetalWalls, TellTheirChargeAfterThePairStyleHasGone)
{
  Simulation simulation(charged_salt(), force_field("sog") + sog2d_style() + R"(
      pair_modify shift no
      kspace_modify wall zlo -4 metal wall zhi 16 metal dispersion yes
      compute q all sog2d/walls
      run 0
      pair_style lj/cut/coul/cut 8
      pair_coeff * * 0.1 3)");
  double induced = 0;
  for (const Site &site : charged_salt().sites) induced -= site.q * (site.z + 4) / 20;
  EXPECT_NEAR(simulation.value("c_q[2]"), induced, 1e-9);
}

const std::string BIASED_SALT = force_field("sog") + sog2d_style() + R"(
    mass * 30
    kspace_modify wall zlo -2 metal wall zhi 14 metal voltage 2
    fix lids all wall/lj93 zlo -2 1 3 8 zhi 14 1 3 8
    fix_modify lids energy yes
)";

TEST(MetalWalls, ConserveEnergyAtAFixedVoltage)
{
  Simulation simulation(salt().with_box(-3, 15),
                        BIASED_SALT + "fix move all nve\ntimestep 0.1\nrun 0");
  const double start = simulation.value("etotal");
  simulation.run("run 600");
  EXPECT_GT(simulation.value("ke"), 100);
  EXPECT_NEAR(simulation.value("etotal"), start, 1e-4 * simulation.value("ke"));
}

TEST(MetalWalls, LetAMinimisationConverge)
{
  Simulation simulation(few_ions().with_box(-3, 15), BIASED_SALT + "minimize 0 1e-3 3000 30000");
  EXPECT_TRUE(mentions(simulation.log(), {"force tolerance"}));
}

TEST(Wall, CanBeChangedAndRemovedBetweenRuns)
{
  Simulation simulation(few_ions(), coulomb("sog") + "kspace_modify wall zlo -5 3\nrun 0");
  const State state = simulation.measure(UNLIKE.commands() + "run 0");
  expect_close(state, UNLIKE.added_to(exact_forces_and_energies(state)), ACCURACY);
  expect_exact(simulation.measure("kspace_modify wall zlo none wall zhi none\nrun 0"), ACCURACY);
}

TEST(Wall, RefusesByNameWhatItCannotServe)
{
  for (const auto &[script, cause] : std::vector<std::pair<std::string, std::string>>{
           {"kspace_modify wall zhi 6 2", "of atom"},
           {"fix sink all move linear 0 0 -0.3\nrun 9", "beyond the wall"},
           {"kspace_modify wall zlo 14 2", "zlo below zhi"},
           {"kspace_modify wall zlo 0 0", "permittivity"},
           {"kspace_modify wall zlo -1 1e20", "use metal"},
           {"kspace_modify wall top 0 2", "zlo or zhi"},
           {"kspace_modify voltage 1", "two metal"},
           {"run 0\nkspace_modify voltage 1\nrun 1 pre no\nkspace_modify voltage 0", "two metal"},
           {"kspace_modify wall zlo -1e30 metal", "remove it"},
           {"change_box all boundary p p s\nkspace_modify wall zlo EDGE 2", "shrink-wrapped"},
           {"comm_modify mode multi\nneighbor 2 multi", "multi"},
           {"compute g cations group/group all kspace yes\nthermo_style custom c_g", "group/group"},
           {"variable s equal 0.5\nfix s all adapt 1 kspace v_s", "scaled"},
           {"fix e cations electrode/conp/sog2d 0 2", "fix electrode"},
           {"change_box all boundary p p p\nsuffix sog2d\npair_style coul/long 8\npair_coeff * *\n"
            "kspace_style pppm 1e-4\nkspace_modify wall zlo -1 2",
            "open in z"}}) {
    Simulation simulation(few_ions().with_box(-4, 16), coulomb("sog") + UNLIKE.commands());
    EXPECT_TRUE(mentions(simulation.refusal(script + "\nrun 0"), {cause}));
  }
}

}  // namespace
}  // namespace sog2d::test
