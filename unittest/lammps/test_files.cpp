// Restart and data files.

#include "harness/cases.h"

namespace sog2d::test {
namespace {

struct Stored : Named {
  std::string style;
  std::string coefficients;
  std::string kspace = "sog2d";
};

std::vector<Stored> stored_styles()
{
  const std::string settings = "pair_modify mix arithmetic shift yes\n";
  const std::string cross = "pair_coeff 1 3 0.3 2.5 5\n";
  return {
      {{"LennardJones"}, "lj/cut/coul/sog 7 8.5\n" + settings, lennard_jones() + cross},
      {{"NoTable"}, "lj/cut/coul/sog 8\npair_modify table 0\n", lennard_jones()},
      {{"CoulombAlone"}, "coul/sog 7.5\n", "pair_coeff * *\n"},
      {{"Tip4p"},
       "lj/cut/tip4p/sog 3 4 1 1 0.15 7 8.5\n" + settings,
       lennard_jones() + cross,
       "sog2d/tip4p"},
      {{"Stock"}, "lj/cut/coul/long 7 8.5\n" + settings, lennard_jones() + cross},
  };
}

class RoundTrip : public testing::TestWithParam<Stored> {
 protected:
  static std::string kspace() { return "kspace_style " + GetParam().kspace + " 1e-5\n"; }

  static State write(Simulation &simulation, const std::string &command)
  {
    simulation.load(salt_water(2));
    simulation.run("pair_style " + GetParam().style + GetParam().coefficients + kspace());
    State state = simulation.measure();
    simulation.run(command);
    return state;
  }
};

// A plan may depend on the number of ranks, and each of the two is good to the request.
constexpr double TWO_PLANS = 2e-5;

TEST_P(RoundTrip, ThroughARestartFileOnOtherRankCounts)
{
  Simulation writer;
  const State written = write(writer, "write_restart all.restart");
  Simulation same_ranks;
  same_ranks.run("read_restart all.restart\n" + kspace());
  expect_close(same_ranks.measure(), written, 1e-11);

  const std::string own_file = "own" + std::to_string(own_rank()) + ".restart";
  Simulation alone(MPI_COMM_SELF);
  alone.run("read_restart all.restart\n" + kspace() + "write_restart " + own_file);
  expect_close(alone.measure(), written, TWO_PLANS);

  MPI_Barrier(MPI_COMM_WORLD);
  Simulation together;
  together.run("read_restart own0.restart\n" + kspace());
  expect_close(together.measure(), written, 1e-11);
}

TEST_P(RoundTrip, ThroughADataFile)
{
  Simulation writer;
  const State written = write(writer, "write_data all.data pair ij");
  MPI_Barrier(MPI_COMM_WORLD);
  Simulation reader(MPI_COMM_SELF);
  reader.run(
      "units real\nboundary p p f\natom_style full\nbond_style zero\nangle_style zero\n"
      "pair_style " +
      GetParam().style + "read_data all.data\n" + kspace());
  if (GetParam().name == "CoulombAlone") reader.run(GetParam().coefficients);
  expect_close(reader.measure(), written, TWO_PLANS);
}

RUN_ON_ROWS(RoundTrip, stored_styles());

TEST(DataFile, HoldsLikePairsToBeMixedAgain)
{
  const std::string pair = "pair_style lj/cut/coul/sog 8\n";
  Simulation writer(salt(), pair + lennard_jones() + sog2d_style());
  const State written = writer.measure();
  writer.run("write_data like.data");
  Simulation reader;
  reader.run("units real\nboundary p p f\natom_style charge\n" + pair + "read_data like.data\n" +
             sog2d_style());
  expect_close(reader.measure(), written, 1e-11);
}

// The fixture was written by first_format.in, which sets all that the file could lose.
TEST(RestartFile, OfTheFirstFormatIsStillRead)
{
  if (SOG2D_LAMMPS_VERSION < 20240829) GTEST_SKIP() << "this LAMMPS cannot read the file's header";
  Simulation stored;
  stored.run("read_restart \"" SOG2D_FIXTURES "/first_format.restart\"\n" + sog2d_style());
  Simulation stock;
  stock.run("variable splitting index long\ninclude \"" SOG2D_FIXTURES
            "/first_format.in\"\n"
            "pair_modify table 0\n" +
            sog2d_style(ACCURACY / 2));
  expect_close(stored.measure(), stock.measure(), 2 * ACCURACY);
}

}  // namespace
}  // namespace sog2d::test
