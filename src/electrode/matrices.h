#pragma once

#include <optional>
#include <vector>

#include "electrode/capacitance.h"
#include "electrode/elastance.h"
#include "electrode/electrode_atoms.h"

namespace sog2d {

/// The matrix of the electrodes: builds or reads it, and keeps it for as long as they stay as they
/// are. What is not const is collective, and may throw a Refusal.
class Matrices {
 public:
  Matrices(ElectrodeHost &host, const ElectrodeSetup &setup, const ElectrodeAtoms &atoms)
      : host_(host), setup_(setup), atoms_(atoms)
  {
  }

  /// At the start of a run.
  void prepare(const Cell &cell);
  void warn_if_moved(const Atoms &atoms, std::int64_t step);

  /// For mat_cg.
  [[nodiscard]] const SymmetricMatrix &elastance() const { return elastance_.value(); }
  /// For mat_inv, and null until it is prepared.
  [[nodiscard]] const Capacitance *capacitance() const
  {
    return capacitance_ ? &*capacitance_ : nullptr;
  }

  [[nodiscard]] std::size_t bytes() const;

 private:
  [[nodiscard]] bool is_in_place(std::size_t row, const double *x, double tolerance) const;
  [[nodiscard]] bool is_current(const Cell &cell) const;
  void check_memory() const;
  [[nodiscard]] Progress progress_of(const char *job) const;
  [[nodiscard]] SymmetricMatrix make_elastance() const;

  ElectrodeHost &host_;
  const ElectrodeSetup &setup_;
  const ElectrodeAtoms &atoms_;
  std::optional<SymmetricMatrix> elastance_;
  std::optional<Capacitance> capacitance_;

  // What they were made for.
  Cell cell_;
  double reach_ = 0;
  Partition electrodes_;
  std::vector<std::int64_t> ids_;
  std::vector<GaussianCharge> gaussians_;
  bool has_warned_ = false;
};

}  // namespace sog2d
