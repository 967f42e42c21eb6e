#include "kspace/idle_ranks.h"

#include <algorithm>
#include <array>

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "host/ranks.h"
#include "modify.h"
#include "support/reduction.h"

namespace LAMMPS_NS::SOG2D {
namespace {

// In the mean number of atoms on a rank, or in a layer of the box.
constexpr double IDLE = 0.25;
constexpr double WORTH_MENDING = 1.15;  // on the busiest rank
constexpr double FILLED = 0.5;

constexpr double FEWEST_ATOMS = 8;  // on a rank, below which chance leaves some idle

/// Whether the atoms fill the box along each axis.
std::array<bool, 3> filled_axes(LAMMPS &lmp)
{
  constexpr int LAYERS = 8;
  const Domain &domain = *lmp.domain;
  std::array<std::array<double, LAYERS>, 3> counts{};
  for (int i = 0; i < lmp.atom->nlocal; ++i) {
    std::array<double, 3> fractions{};
    lmp.domain->x2lamda(lmp.atom->x[i], fractions.data());
    for (int axis = 0; axis < 3; ++axis) {
      // A lattice has its planes on the borders of the layers.
      const double layer = std::clamp(LAYERS * fractions[axis] + 1e-6, 0.0, LAYERS - 1.0);
      counts[axis][layer >= 0 ? static_cast<int>(layer) : 0] += 1;
    }
  }
  sog2d::sum_over_ranks(ranks_of(lmp.world), &counts);
  std::array<bool, 3> filled{};
  for (int axis = 0; axis < 3; ++axis)
    filled[axis] = domain.periodicity[axis] != 0 &&
                   *std::min_element(counts[axis].begin(), counts[axis].end()) >
                       FILLED * static_cast<double>(lmp.atom->natoms) / LAYERS;
  return filled;
}

std::string remedy(LAMMPS &lmp)
{
  const std::array<bool, 3> filled = filled_axes(lmp);
  const Comm &comm = *lmp.comm;
  if (comm.layout == Comm::LAYOUT_TILED) return "'balance 1.0 rcb' before the run";
  std::string grid, emptier_axes;
  for (int axis = 0; axis < 3; ++axis) {
    grid += filled[axis] ? " *" : " 1";
    if (!filled[axis] && comm.procgrid[axis] > 1) emptier_axes += "xyz"[axis];
  }
  const std::string shift = "'balance 1.0 shift " + emptier_axes + " 20 1.02' before the run";
  if (emptier_axes.empty() || grid == " 1 1 1")
    return emptier_axes.size() == 1 ? shift
                                    : "'comm_style tiled' and 'balance 1.0 rcb' before the run";
  return "'processors" + grid + "' before the box is made, or " + shift;
}

}  // namespace

std::string advice_on_idle_ranks(LAMMPS &lmp)
{
  const int ranks = lmp.comm->nprocs;
  const double mean = static_cast<double>(lmp.atom->natoms) / ranks;
  if (ranks == 1 || mean < FEWEST_ATOMS || !lmp.modify->get_fix_by_style("^balance").empty())
    return {};
  double most = lmp.atom->nlocal, idle = most < IDLE * mean ? 1 : 0;
  sog2d::Reduction reduction;
  reduction.sum(&idle), reduction.max(&most);
  reduction.run(ranks_of(lmp.world));
  if (idle == 0 || most < WORTH_MENDING * mean) return {};
  return fmt::format(
      "{} of {} ranks stand{} idle, as the box is cut across empty space, and the busiest has "
      "{:.1f} "
      "times its share of the atoms; put {}",
      idle, ranks, idle == 1 ? "s" : "", most / mean, remedy(lmp));
}

}  // namespace LAMMPS_NS::SOG2D
