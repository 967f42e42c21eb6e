#include "electrode/matrices.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "electrode/inversion.h"
#include "electrode/matrix_file.h"
#include "electrode/overlaps.h"
#include "error.h"
#include "support/collective.h"
#include "support/memory.h"
#include "support/refusal.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {

using Algorithm = ElectrodeOptions::Algorithm;

sog2d::Cell Matrices::cell() const
{
  return {domain->xprd, domain->yprd, domain->triclinic ? domain->xy : 0};
}

/// The `tolerance` is in widths of the atom's Gaussian.
bool Matrices::is_in_place(std::size_t row, const double *x, double tolerance) const
{
  const sog2d::GaussianCharge &then = gaussians_[row];
  const double periods = std::round((x[1] - then.at[1]) / cell_.ly);
  return std::hypot(std::remainder(x[0] - then.at[0] - periods * cell_.xy, cell_.lx),
                    x[1] - then.at[1] - periods * cell_.ly,
                    x[2] - then.at[2]) <= tolerance / then.eta;
}

bool Matrices::is_current() const
{
  if (ids_ != atoms_.ids() || electrodes_.ends != atoms_.electrodes().ends || cell_ != cell() ||
      reach_ != Overlaps::longest_reach(*lmp))
    return false;
  for (std::size_t row = 0; row < ids_.size(); ++row) {
    const sog2d::GaussianCharge &now = atoms_.gaussians()[row];
    if (now.eta != gaussians_[row].eta || now.hardness != gaussians_[row].hardness ||
        !is_in_place(row, now.at.data(), 1e-10))
      return false;
  }
  return true;
}

void Matrices::check_memory() const
{
  const double whole = sizeof(double) * sog2d::square(static_cast<double>(atoms_.size()));
  const bool is_ever_whole =
      options_.algorithm == Algorithm::MAT_INV || !(options_.read_mat + options_.write_mat).empty();
  const double needed = whole / 2 / comm->nprocs + (is_ever_whole ? whole : 0);
  if (const double room = sog2d::memory_for_each_rank(world); needed > room)
    throw sog2d::Refusal(fmt::format(
        "the matrix of {} electrode atoms needs {:.3g} GB on each rank, which has {:.3g}; use "
        "'algo cg', which needs no matrix",
        atoms_.size(), needed / 1e9, room / 1e9));
}

sog2d::Progress Matrices::progress_of(const char *job) const
{
  constexpr double SECONDS_BETWEEN_LINES = 5;
  return [this, job, last = MPI_Wtime()](double fraction) mutable {
    if (comm->me != 0 || MPI_Wtime() < last + SECONDS_BETWEEN_LINES) return;
    last = MPI_Wtime();
    utils::logmesg(lmp, "SOG2D electrodes: {} the matrix, {:.0f}% done\n", job, 100 * fraction);
    utils::flush_buffers(lmp);
  };
}

sog2d::SymmetricMatrix Matrices::make_elastance() const
{
  sog2d::SymmetricMatrix matrix =
      options_.read_mat.empty()
          ? sog2d::elastance_of(cell_, gaussians_, reach_, world, progress_of("building"))
          : read_matrix(options_.read_mat, atoms_.ids(), world);
  if (!options_.write_mat.empty())
    write_rows(options_.write_mat, atoms_.ids(), matrix.dense(), world);
  return matrix;
}

void Matrices::prepare()
{
  has_warned_ = false;
  if (options_.algorithm == Algorithm::CG || is_current()) return;
  ids_.clear(), elastance_.reset(), capacitance_.reset();
  check_memory();
  cell_ = cell(), reach_ = Overlaps::longest_reach(*lmp);
  electrodes_ = atoms_.electrodes(), gaussians_ = atoms_.gaussians();
  if (comm->me == 0) {
    utils::logmesg(lmp, "SOG2D electrodes: preparing the matrix of {} atoms\n", atoms_.size());
    utils::flush_buffers(lmp);
  }

  if (options_.algorithm == Algorithm::MAT_CG) {
    elastance_ = make_elastance();
  } else {
    const bool is_read = !options_.read_inv.empty();
    sog2d::SymmetricMatrix matrix =
        is_read ? read_matrix(options_.read_inv, atoms_.ids(), world) : make_elastance();
    if (!is_read && !sog2d::invert_elastance(matrix, progress_of("inverting")) && comm->me == 0)
      error->warning(FLERR,
                     "Fix {}: the Gaussians are too wide for the cutoff, so that some patterns of "
                     "charge have a negative energy; raise eta or the cutoff",
                     options_.name);
    const sog2d::Capacitance &made =
        capacitance_.emplace(std::move(matrix), electrodes_, options_.is_neutral);
    if (!options_.write_inv.empty())
      write_rows(options_.write_inv, atoms_.ids(), made.of_atoms().dense(), world);
  }
  ids_ = atoms_.ids();
}

void Matrices::warn_if_moved()
{
  if (options_.algorithm == Algorithm::CG || has_warned_) return;
  const std::vector<int> &owned = atoms_.owned();
  const bool has_moved = cell_ != cell() || !std::all_of(owned.begin(), owned.end(), [&](int i) {
                           return is_in_place(atoms_.row_of(i), atom->x[i], 1e-5);
                         });
  has_warned_ = sog2d::on_any_rank(world, has_moved);
  if (has_warned_ && comm->me == 0)
    error->warning(FLERR,
                   "Fix {}: the electrodes or the cell have moved by step {}, but the matrix is "
                   "that of the run's start; use 'algo cg' for electrodes that move",
                   options_.name, update->ntimestep);
}

std::size_t Matrices::bytes() const
{
  return (elastance_ ? elastance_->bytes() : 0) +
         (capacitance_ ? capacitance_->of_atoms().bytes() : 0);
}

}  // namespace LAMMPS_NS::SOG2D
