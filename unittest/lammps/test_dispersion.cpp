// Long-range dispersion, against lattice sums, a direct sum and ewald/disp.

#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "harness/cases.h"
#include "reference/direct_dispersion.h"
#include "reference/exact_sum.h"

namespace sog2d::test {
namespace {

const std::string TAIL = "kspace_modify dispersion yes\n";
const std::string EXACT_TABLES = "pair_modify table 0 table/disp 0\n";

// The energy c12/r^12 - c6/r^6 in real units. The first term ends at the cutoff.
struct Powers {
  double c6 = 0;
  double c12 = 0;
};

// Adds an atom's results from another and its images, one by one. Those left out add under 1e-7.
void add_images(State &exact, std::size_t atom, const Vec3 &offset, const Powers &powers)
{
  constexpr double REACH = 120;
  const Cell &cell = exact.cell;
  const int columns = static_cast<int>(REACH / cell.lx) + 1;
  const int rows = static_cast<int>(REACH / cell.ly) + 1;
  for (int a = -columns; a <= columns; ++a)
    for (int b = -rows; b <= rows; ++b) {
      const Vec3 r{offset[0] + a * cell.lx + b * cell.xy, offset[1] + b * cell.ly, offset[2]};
      const double r2 = square(r[0]) + square(r[1]) + square(r[2]);
      if (r2 == 0) continue;
      const double r6 = r2 * r2 * r2;
      const double pull = powers.c6 / (COULOMB_CONSTANT * r6);
      const double push = r2 < square(CUTOFF) ? powers.c12 / (COULOMB_CONSTANT * r6 * r6) : 0;
      const double force_over_r = (12 * push - 6 * pull) / r2;
      exact.atom_energies[atom] += (push - pull) / 2;
      exact.energy = exact.energy.value() + (push - pull) / 2;
      for (int d = 0; d < 3; ++d) exact.forces[atom][d] += force_over_r * r[d];
      for (std::size_t c = 0; c < VIRIAL_AXES.size(); ++c) {
        const double share = force_over_r * r[VIRIAL_AXES[c][0]] * r[VIRIAL_AXES[c][1]] / 2;
        exact.atom_virials[atom][c] += share;
        exact.virial.value()[c] += share;
      }
    }
}

// Adds the results of all pairs of atoms, whose term is powers_of(type, type).
template <typename PowersOf>
State with_powers(State exact, const State &atoms, const PowersOf &powers_of)
{
  for (std::size_t i = 0; i < atoms.sites.size(); ++i)
    for (std::size_t j = 0; j < atoms.sites.size(); ++j) {
      const Powers powers = powers_of(atoms.types[i], atoms.types[j]);
      if (powers.c6 != 0)
        add_images(exact, i, nearest_offset(atoms.cell, atoms.sites[i], atoms.sites[j]), powers);
    }
  return exact;
}

// Buckingham's form without its wall is -C/r^6 alone, with any C for any two types.
struct Attraction : Named {
  System system;
  std::array<double, 3> c{900, 200, 2500};  // for the types 1 1, 1 2 and 2 2
  std::string script{};

  [[nodiscard]] std::string coefficients() const
  {
    return "pair_coeff * * 0 1 0\npair_coeff 1 1 0 1 " + text(c[0]) + "\npair_coeff 1 2 0 1 " +
           text(c[1]) + "\npair_coeff 2 2 0 1 " + text(c[2]) + "\n";
  }

  // With the charges' results.
  [[nodiscard]] State exact_for(const State &atoms) const
  {
    return with_powers(exact_results(atoms), atoms,
                       [&](int a, int b) { return Powers{c.at(a + b - 2)}; });
  }
};

std::vector<Attraction> attractions()
{
  const std::array<double, 3> mixed{900, 200, 2500};
  return {
      {{"Charged"}, charged_salt()},
      {{"Uncharged"}, salt().with_charges_times(0)},
      {{"Geometric"}, salt(), {900, 1500, 2500}},
      {{"CrossTermAlone"}, salt(), {0, 2000, 0}},
      {{"OneTypeAlone"}, salt(), {2000, 0, 0}},
      {{"None"}, salt(), {0, 0, 0}},
      {{"Tilted"}, ions({16, 14, 5}, 12, 30)},
      {{"Flat"}, ions({40, 36}, 0.5, 30)},
      {{"Tall"}, ions({13, 13}, 300, 30)},
      {{"UnderTheCutoff"}, ions({6, 7}, 12, 8)},
      {{"Squeezed"}, salt(), mixed, "fix squeeze all deform 1 x scale 0.8\nrun 10\nunfix squeeze"},
  };
}

using Tail = RowAndSplittingTest<Attraction>;

TEST_P(Tail, MatchesTheDirectSum)
{
  const auto &[attraction, splitting] = GetParam();
  const std::string styles =
      splitting == "sog"
          ? "pair_style buck/coul/sog 8\n" + sog2d_style() + TAIL
          : "pair_style buck/long/coul/long long long 8\n" + EXACT_TABLES + sog2d_style();
  Simulation simulation(attraction.system, styles + attraction.coefficients() + attraction.script);
  const State state = simulation.measure("kspace_modify verify 50\nrun 0");
  EXPECT_LE(verified_error(simulation.log()), ACCURACY);
  if (is_first_rank()) expect_close(state, attraction.exact_for(state), ACCURACY);
}

RUN_ON_ROWS_AND_SPLITTINGS(Tail, attractions());

TEST(Dispersion, GivesTheEnergyAndPressureOfASquareLatticeOfUnchargedAtoms)
{
  constexpr double SUM_OF_SIXTH = 4.6589136156;  // 4 zeta(3) beta(3)
  Simulation simulation;
  simulation.run(R"(
      boundary p p f
      lattice sc 1
      region box block 0 6 0 6 -0.5 0.5
      create_box 1 box
      create_atoms 1 box
      mass 1 1
      pair_style lj/long/coul/sog long off 3.3
      pair_coeff 1 1 0.25e12 0.01
      kspace_style sog2d 1e-8
      thermo_style custom pe pxx pzz
      run 0)");
  EXPECT_NEAR(simulation.value("pe"), -SUM_OF_SIXTH / 2, 3e-8);
  EXPECT_NEAR(simulation.value("pxx"), -3 * SUM_OF_SIXTH / 2, 3e-7);
  EXPECT_NEAR(simulation.value("pzz"), 0, 3e-7);
}

TEST(Dispersion, MatchesEwaldWithAmpleVacuumForEachMixingRule)
{
  const std::string bonds = "special_bonds lj 0 0.002 1 coul 0 0 0";
  const std::string solver = sog2d_style() + TAIL;
  for (const std::string rule : {"geometric", "arithmetic"}) {
    const std::string coefficients =
        lennard_jones() + "pair_coeff 4 4 0.05 1\npair_modify mix " + rule + "\n";
    const std::string stock = "pair_style lj/long/coul/long long long 8\n" + coefficients;
    const State expected = without_virials(evaluate(
        salt_water(),
        stock + EXACT_TABLES +
            "kspace_style ewald/disp 1e-9\nkspace_modify slab 20 gewald 0.5 gewald/disp 0.5",
        bonds));
    const std::string with_tail = coefficients + solver;
    for (const std::string &ours :
         {"pair_style lj/cut/coul/sog 8\n" + with_tail,
          "suffix sog2d\n" + stock +
              "kspace_style pppm/disp 1e-6\nkspace_modify slab 3 mesh/disp 9 9 9",
          "suffix sog2d\npair_style lj/cut/coul/long 8\n" + with_tail}) {
      SCOPED_TRACE(ours);
      State state = evaluate(salt_water(), ours, bonds);
      state.atom_energies.clear();  // the stock slab correction shares its energy otherwise
      expect_close(state, expected, ACCURACY);
    }
  }
}

TEST(Dispersion, ServesAHybridOfHundredsOfTypes)
{
  const auto forces = [](int types, const std::string &suffix) {
    Simulation simulation;
    simulation.run(suffix + "variable types index " + text(types) + R"(
        units real
        atom_style charge
        boundary p p f
        lattice sc 3.4
        region box block 0 7 0 7 -0.5 6.5
        create_box ${types} box
        create_atoms 1 box
        variable kind atom id%v_types+1
        variable q atom 0.4*(id%2)-0.2
        set group all type v_kind charge v_q
        mass * 20
        displace_atoms all random 0.3 0.3 0.3 5 units box
        pair_style hybrid/overlay lj/long/coul/long long long 8 zero 3
        pair_coeff * * lj/long/coul/long 0.1 3
        pair_coeff 1 2 zero
        )" + EXACT_TABLES +
                   sog2d_style());
    return simulation.measure();
  };
  const State few = forces(2, SUFFIX);
  expect_close(forces(300, SUFFIX), few, 1e-12);
  expect_close(forces(300, ""), few, 2 * ACCURACY);
}

TEST(Dispersion, StaysOnTheOxygensOfTip4pWaterAndServesAHybrid)
{
  const std::string water = " 3 4 1 1 " + text(OM_LENGTH) + " 8\n";
  const std::string alike = "pair_coeff * * 0 1\npair_coeff 1*3 1*3 0.1 2.9\n";
  const std::string solver = "kspace_style sog2d/tip4p 1e-6\n";
  const std::string stock = "pair_style lj/long/tip4p/long long long" + water + alike;
  const State first = evaluate(salt_water(), stock + EXACT_TABLES + solver);
  const auto powers_of = [](int a, int b) {
    if (a == HYDROGEN || b == HYDROGEN) return Powers{};
    return Powers{4 * 0.1 * std::pow(2.9, 6), 4 * 0.1 * std::pow(2.9, 12)};
  };
  const State exact =
      with_powers(shared_among_atoms(exact_results(with_m_sites(first))), first, powers_of);
  expect_close(first, exact, ACCURACY);
  const std::vector<std::string> scripts{
      "pair_style lj/cut/tip4p/sog" + water + alike + solver + TAIL,
      "suffix sog2d\n" + stock + "kspace_style pppm/disp/tip4p 1e-6",
      "pair_style hybrid/overlay lj/cut/sog2d 8 tip4p/sog" + water + "pair_coeff * * tip4p/sog\n" +
          "pair_coeff 1*3 1*3 lj/cut/sog2d 0.1 2.9\n" + solver + TAIL};
  for (const std::string &ours : scripts) {
    SCOPED_TRACE(ours);
    expect_close(evaluate(salt_water(), ours), exact, ACCURACY);
  }
}

TEST(Dispersion, LeavesTheSurfaceTensionUnbiasedAtAnyAccuracy)
{
  constexpr double STRAIN = 1e-4;
  constexpr double C = 1500;
  const System film = ions({18, 18}, 18, 120, 3.1).with_charges_times(0);
  const auto energy = [&](double stretch) {
    double sum = 0;
    for (const Site &a : film.sites)
      for (const Site &b : film.sites)
        sum +=
            direct_dispersion(film.cell, {a.x - b.x, a.y - b.y, stretch * (a.z - b.z)}).potential;
    return -C * sum / 2 / COULOMB_CONSTANT;
  };
  // The trace of the virial is six times the energy.
  const double whole =
      1.5 * (energy(1 - STRAIN) - energy(1 + STRAIN)) / (2 * STRAIN) - 3 * energy(1);

  const auto tension = [&](const std::string &styles) {
    const Virial virial = evaluate(film, styles + "pair_coeff * * 0 1 " + text(C)).virial.value();
    return virial[2] - (virial[0] + virial[1]) / 2;
  };
  const double of_tail = whole - tension("pair_style buck 9\n");
  for (const std::string &styles :
       {"pair_style buck/long/coul/long long off 9\n" + EXACT_TABLES + sog2d_style(0.1),
        "pair_style buck/coul/sog 9\n" + sog2d_style(0.1) + TAIL}) {
    EXPECT_NEAR(tension(styles), whole, 1e-3 * std::abs(of_tail));
  }
}

TEST(Dispersion, FollowsCoefficientsThatChangeInARun)
{
  const Attraction at_end{{""}, salt(), {900, 200, 20000}};
  Simulation simulation(
      salt(), "pair_style buck/coul/sog 8\n" + at_end.coefficients() + sog2d_style() + TAIL + R"(
      variable c equal 2000*step
      fix grow all adapt 1 pair buck/coul/sog c 2 2 v_c)");
  const State state = simulation.measure("run 10");
  expect_close(state, at_end.exact_for(state), ACCURACY);
}

TEST(Dispersion, CountsBetweenGroups)
{
  const Attraction between{{""}, salt().with_charges_times(0), {0, 2000, 0}};
  const Attraction all{{""}, between.system, {900, 2000, 2500}};
  Simulation simulation(
      all.system, "pair_style buck/coul/sog 8\n" + all.coefficients() + sog2d_style() + TAIL + R"(
      group anions type 2
      compute g cations group/group anions kspace yes)");
  const State state = simulation.measure();
  simulation.run("thermo_style custom c_g\nrun 0");
  EXPECT_NEAR(simulation.value("c_g") / COULOMB_CONSTANT, between.exact_for(state).energy.value(),
              40 * ACCURACY);
}

// Removing the atom gains its attraction to the film, which only the tail can reach.
TEST(Dispersion, IsFeltByMonteCarloMoves)
{
  const auto atoms_left = [](const std::string &potential) {
    Simulation simulation(
        salt().with_charges_times(0).add({1, 1, 22, 0}, OXYGEN).with_box(-1, 30),
        "pair_style lj/cut/coul/sog 8\npair_coeff * * 0 1\npair_coeff 1*2 3 1000 3\n" +
            sog2d_style() + TAIL + R"(
        region above block 1 2 1 2 21.9 22.1
        group probe type 3
        fix bath probe gcmc 1 30 0 3 7 300 )" +
            potential + " 0 region above max 0\nrun 1");
    return simulation.value("atoms");
  };
  EXPECT_EQ(atoms_left("-2"), 41);
  EXPECT_EQ(atoms_left("-60"), 40);
}

TEST(Dispersion, RefusesByNameWhatWouldBeWrong)
{
  for (const auto &[script, cause] : std::vector<std::pair<std::string, std::string>>{
           {"pair_modify tail yes", "twice"},
           {"set atom 1 type 3\npair_coeff 3 3 0.1 1e60", "finite"},  // on one rank alone
           {"pair_style coul/sog 8\npair_coeff * *", "1/r^6"},
           {"pair_style lj/cut/coul/long 8\npair_coeff * * 0.1 3", "cannot add a tail"},
           {"pair_style lj/charmm/coul/sog 6 8\npair_coeff * * 0.1 3", "cannot add a tail"}}) {
    Simulation simulation(salt(),
                          force_field("sog") + "pair_modify shift no\n" + sog2d_style() + TAIL);
    EXPECT_TRUE(mentions(simulation.refusal(script + "\nrun 0"), {cause}));
  }
}

}  // namespace
}  // namespace sog2d::test
