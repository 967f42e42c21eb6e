#pragma once

#include <optional>
#include <vector>

#include "electrode/capacitance.h"
#include "electrode/elastance.h"
#include "electrode/electrode_atoms.h"

namespace LAMMPS_NS::SOG2D {

/// The matrix of the electrodes: builds or reads it, and keeps it for as long as they stay as they
/// are. What is not const is collective, and may throw a Refusal.
class Matrices : protected Pointers {
 public:
  Matrices(LAMMPS *lmp, const ElectrodeOptions &options, const ElectrodeAtoms &atoms)
      : Pointers(lmp), options_(options), atoms_(atoms)
  {
  }

  /// At the start of a run.
  void prepare();
  void warn_if_moved();

  /// For mat_cg.
  [[nodiscard]] const sog2d::SymmetricMatrix &elastance() const { return elastance_.value(); }
  /// For mat_inv, and null until it is prepared.
  [[nodiscard]] const sog2d::Capacitance *capacitance() const
  {
    return capacitance_ ? &*capacitance_ : nullptr;
  }

  [[nodiscard]] std::size_t bytes() const;

 private:
  [[nodiscard]] sog2d::Cell cell() const;
  [[nodiscard]] bool is_in_place(std::size_t row, const double *x, double tolerance) const;
  [[nodiscard]] bool is_current() const;
  void check_memory() const;
  [[nodiscard]] sog2d::Progress progress_of(const char *job) const;
  [[nodiscard]] sog2d::SymmetricMatrix make_elastance() const;

  const ElectrodeOptions &options_;
  const ElectrodeAtoms &atoms_;
  std::optional<sog2d::SymmetricMatrix> elastance_;
  std::optional<sog2d::Capacitance> capacitance_;

  // What they were made for.
  sog2d::Cell cell_;
  double reach_ = 0;
  sog2d::Partition electrodes_;
  std::vector<tagint> ids_;
  std::vector<sog2d::GaussianCharge> gaussians_;
  bool has_warned_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
