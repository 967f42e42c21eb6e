#include "kspace/core_use.h"

#include <unistd.h>

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "host/ranks.h"
#include "modify.h"
#include "support/reduction.h"
#include "support/threads.h"

namespace LAMMPS_NS::SOG2D {
namespace {

// In the mean number of atoms on a rank, or in a layer of the box.
constexpr double IDLE = 0.25;
constexpr double WORTH_MENDING = 1.15;  // on the busiest rank
constexpr double FILLED = 0.5;
constexpr double UNEVEN = 1.3;

constexpr double FEWEST_ATOMS = 8;  // on a rank, below which chance leaves some idle

}  // namespace

void CoreUse::tell_of_threads(int wanted)
{
  if (std::exchange(wanted_threads_, wanted) == wanted) return;
  const sog2d::ThreadScope scope(wanted);
  const int threads = sog2d::thread_count();
  if (threads == 1 && wanted > 1) return;
  if (comm->me == 0) utils::logmesg(lmp, "SOG2D threads: {} on each rank\n", threads);
  if (threads > 1) warn_of_crowding(threads);
}

// The first rank's node stands for all.
void CoreUse::warn_of_crowding(int threads)
{
  struct Seat {
    std::size_t node;
    sog2d::Processors processors;
  };
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  const Seat own{std::hash<std::string>()(name.data()), sog2d::processors_of_threads()};
  sog2d::Processors processors;
  std::size_t running = 0;
  for (const Seat &seat : sog2d::gather_from_ranks(ranks_of(world), std::vector{own}))
    if (seat.node == own.node) processors |= seat.processors, running += threads;
  if (comm->me == 0 && processors.any() && processors.count() < running)
    error->warning(
        FLERR,
        "Kspace style {} has {} threads on a node where its ranks may use {} "
        "processor{}, which can be very slow; take fewer, or give each rank {} cores, as "
        "with 'mpirun --map-by slot:PE={}' or 'srun --cpus-per-task {}'",
        force->kspace_style, running, processors.count(), processors.count() == 1 ? "" : "s",
        threads, threads, threads);
}

/// Whether the atoms fill a period along each axis.
std::array<bool, 3> CoreUse::filled_axes() const
{
  constexpr int LAYERS = 8;
  std::array<std::array<double, LAYERS>, 3> counts{};
  for (int i = 0; i < atom->nlocal; ++i) {
    std::array<double, 3> fractions{};
    domain->x2lamda(atom->x[i], fractions.data());
    for (int axis = 0; axis < 3; ++axis) {
      // A lattice has its planes on the borders of the layers.
      const double layer = std::clamp(LAYERS * fractions[axis] + 1e-6, 0.0, LAYERS - 1.0);
      counts[axis][layer >= 0 ? static_cast<int>(layer) : 0] += 1;
    }
  }
  sog2d::sum_over_ranks(ranks_of(world), &counts);
  std::array<bool, 3> filled{};
  for (int axis = 0; axis < 3; ++axis)
    filled[axis] = domain->periodicity[axis] != 0 &&
                   *std::min_element(counts[axis].begin(), counts[axis].end()) >
                       FILLED * static_cast<double>(atom->natoms) / LAYERS;
  return filled;
}

/// Whether the ranks would have even shares, if each column of their grid pooled its atoms.
bool CoreUse::are_columns_even(const std::array<bool, 3> &across) const
{
  int column = 0, columns = 1;
  for (int axis = 0; axis < 3; ++axis)
    if (across[axis]) column += columns * comm->myloc[axis], columns *= comm->procgrid[axis];
  std::vector<double> counts(columns);
  counts[column] = atom->nlocal;
  ranks_of(world).sum(counts);
  return *std::max_element(counts.begin(), counts.end()) <
         UNEVEN * static_cast<double>(atom->natoms) / columns;
}

std::string CoreUse::remedy_for_idle_ranks() const
{
  const std::array<bool, 3> filled = filled_axes();
  if (comm->layout == Comm::LAYOUT_TILED) return "'balance 1.0 rcb' before the run";
  const char *bisect = "'comm_style tiled' and 'balance 1.0 rcb' before the run";
  std::string grid, emptier_axes;
  for (int axis = 0; axis < 3; ++axis) {
    grid += filled[axis] ? " *" : " 1";
    if (!filled[axis] && comm->procgrid[axis] > 1) emptier_axes += "xyz"[axis];
  }
  const std::string shift = "'balance 1.0 shift " + emptier_axes + " 20 1.02' before the run";
  if (emptier_axes.empty() || !are_columns_even(filled)) return bisect;
  if (grid == " 1 1 1") return emptier_axes.size() == 1 ? shift : bisect;
  return "'processors" + grid + "' before the box is made, or " + shift;
}

void CoreUse::tell_of_idle_ranks()
{
  const int ranks = comm->nprocs;
  const double mean = static_cast<double>(atom->natoms) / ranks;
  if (has_told_of_idle_ranks_ || ranks == 1 || mean < FEWEST_ATOMS ||
      !modify->get_fix_by_style("^balance").empty())
    return;
  double most = atom->nlocal, idle = most < IDLE * mean ? 1 : 0;
  sog2d::Reduction reduction;
  reduction.sum(&idle), reduction.max(&most);
  reduction.run(ranks_of(world));
  if (idle == 0 || most < WORTH_MENDING * mean) return;
  has_told_of_idle_ranks_ = true;
  const std::string remedy = remedy_for_idle_ranks();
  if (comm->me == 0)
    utils::logmesg(lmp,
                   "SOG2D advice: {} of {} ranks stand{} idle, as the box is cut across empty "
                   "space, and the busiest has "
                   "{:.1f} "
                   "times its share of the atoms; put {}\n",
                   idle, ranks, idle == 1 ? "s" : "", most / mean, remedy);
}

}  // namespace LAMMPS_NS::SOG2D
