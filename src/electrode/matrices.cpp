#include "electrode/matrices.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iomanip>
#include <utility>

#include "electrode/inversion.h"
#include "electrode/matrix_file.h"
#include "support/memory.h"
#include "support/refusal.h"

namespace sog2d {

using Algorithm = ElectrodeSetup::Algorithm;

/// The `tolerance` is in widths of the atom's Gaussian.
bool Matrices::is_in_place(std::size_t row, const double *x, double tolerance) const
{
  const GaussianCharge &then = gaussians_[row];
  const double periods = std::round((x[1] - then.at[1]) / cell_.ly);
  return std::hypot(std::remainder(x[0] - then.at[0] - periods * cell_.xy, cell_.lx),
                    x[1] - then.at[1] - periods * cell_.ly,
                    x[2] - then.at[2]) <= tolerance / then.eta;
}

bool Matrices::is_current(const Cell &cell) const
{
  if (ids_ != atoms_.ids() || electrodes_.ends != atoms_.electrodes().ends || cell_ != cell ||
      reach_ != host_.longest_reach())
    return false;
  for (std::size_t row = 0; row < ids_.size(); ++row) {
    const GaussianCharge &now = atoms_.gaussians()[row];
    if (now.eta != gaussians_[row].eta || now.hardness != gaussians_[row].hardness ||
        !is_in_place(row, now.at.data(), 1e-10))
      return false;
  }
  return true;
}

void Matrices::check_memory() const
{
  const double whole = sizeof(double) * square(static_cast<double>(atoms_.size()));
  const bool is_ever_whole =
      setup_.algorithm == Algorithm::MAT_INV || !(setup_.read_mat + setup_.write_mat).empty();
  const double needed = whole / 2 / atoms_.comm().size() + (is_ever_whole ? whole : 0);
  if (const double room = memory_for_each_rank(atoms_.comm()); needed > room)
    throw Refusal(text(std::setprecision(3), "the matrix of ", atoms_.size(),
                       " electrode atoms needs ", needed / 1e9, " GB on each rank, which has ",
                       room / 1e9, "; use 'algo cg', which needs no matrix"));
}

Progress Matrices::progress_of(const char *job) const
{
  using Clock = std::chrono::steady_clock;
  return [this, job, last = Clock::now()](double fraction) mutable {
    if (Clock::now() < last + std::chrono::seconds(5)) return;
    last = Clock::now();
    host_.log(text(job, " the matrix, ", std::lround(100 * fraction), "% done"));
  };
}

SymmetricMatrix Matrices::make_elastance() const
{
  SymmetricMatrix matrix =
      setup_.read_mat.empty()
          ? elastance_of(cell_, gaussians_, reach_, atoms_.comm(), progress_of("building"))
          : read_matrix(setup_.read_mat, atoms_.ids(), atoms_.comm());
  if (!setup_.write_mat.empty())
    write_rows(setup_.write_mat, atoms_.ids(), matrix.dense(), atoms_.comm());
  return matrix;
}

void Matrices::prepare(const Cell &cell)
{
  has_warned_ = false;
  if (setup_.algorithm == Algorithm::CG || is_current(cell)) return;
  ids_.clear(), elastance_.reset(), capacitance_.reset();
  check_memory();
  cell_ = cell, reach_ = host_.longest_reach();
  electrodes_ = atoms_.electrodes(), gaussians_ = atoms_.gaussians();
  host_.log(text("preparing the matrix of ", atoms_.size(), " atoms"));

  if (setup_.algorithm == Algorithm::MAT_CG) {
    elastance_ = make_elastance();
  } else {
    const bool is_read = !setup_.read_inv.empty();
    SymmetricMatrix matrix =
        is_read ? read_matrix(setup_.read_inv, atoms_.ids(), atoms_.comm()) : make_elastance();
    if (!is_read && !invert_elastance(matrix, progress_of("inverting")))
      host_.warn(
          "the Gaussians are too wide for the cutoff, so that some patterns of charge have a "
          "negative energy; raise eta or the cutoff");
    const Capacitance &made =
        capacitance_.emplace(std::move(matrix), electrodes_, setup_.is_neutral);
    if (!setup_.write_inv.empty())
      write_rows(setup_.write_inv, atoms_.ids(), made.of_atoms().dense(), atoms_.comm());
  }
  ids_ = atoms_.ids();
}

void Matrices::warn_if_moved(const Atoms &atoms, std::int64_t step)
{
  if (setup_.algorithm == Algorithm::CG || has_warned_) return;
  const std::vector<int> &owned = atoms_.owned();
  const bool has_moved =
      cell_ != atoms.box.cell() || !std::all_of(owned.begin(), owned.end(), [&](int i) {
        return is_in_place(atoms_.row_of(i), atoms.position(i), 1e-5);
      });
  has_warned_ = on_any_rank(atoms_.comm(), has_moved);
  if (has_warned_)
    host_.warn(text(
        "the electrodes or the cell have moved by step ", step,
        ", but the matrix is that of the run's start; use 'algo cg' for electrodes that move"));
}

std::size_t Matrices::bytes() const
{
  return (elastance_ ? elastance_->bytes() : 0) +
         (capacitance_ ? capacitance_->of_atoms().bytes() : 0);
}

}  // namespace sog2d
