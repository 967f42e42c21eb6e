#pragma once

#include <map>
#include <tuple>

#include "atoms/near_potentials.h"
#include "host/compat.h"
#include "kspace/kspace_sog2d.h"

namespace LAMMPS_NS {
namespace SOG2D {

/// Gives the stock fix electrode the potentials at its atoms. That fix adds an erfc term and a self
/// term of its own, from g_ewald. With the u-series that erfc is zero, and the near field is added
/// here.
class ElectrodePotentials : public ElectrodeKSpace {
 public:
  ElectrodePotentials(OwnSolver &host, const KSpace &front) : host_(host), front_(front) {}

  void init() { near_potentials_.clear(); }
  void compute_vector(double *potentials, int sensors, int sources, bool inverts) override;
  void compute_matrix(bigint *row_of_atom, double **matrix, bool timer) override;
  // There are no images in z to correct for.
  void compute_vector_corr(double * /*potentials*/, int /*sensors*/, int /*sources*/,
                           bool /*inverts*/) override
  {
  }
  void compute_matrix_corr(bigint * /*row_of_atom*/, double ** /*matrix*/) override {}

 private:
  [[nodiscard]] double self_term_of_fix() const { return -2 * front_.g_ewald / sog2d::SQRT_PI; }

  OwnSolver &host_;
  const KSpace &front_;
  /// By sensors, sources, and whether those are inverted.
  std::map<std::tuple<int, int, bool>, sog2d::NearPotentials> near_potentials_;
};

}  // namespace SOG2D

class KSpaceSOG2DElectrode : public KSpaceSOG2D, public ElectrodeKSpace {
 public:
  explicit KSpaceSOG2DElectrode(LAMMPS *lmp) : KSpaceSOG2D(lmp) { serves_stock_electrodes_ = true; }

  void init() override;

  void compute_vector(double *potentials, int sensors, int sources, bool inverts) override
  {
    potentials_->compute_vector(potentials, sensors, sources, inverts);
  }
  void compute_vector_corr(double *potentials, int sensors, int sources, bool inverts) override
  {
    potentials_->compute_vector_corr(potentials, sensors, sources, inverts);
  }
  void compute_matrix(bigint *rows, double **matrix, bool timer) override
  {
    potentials_->compute_matrix(rows, matrix, timer);
  }
  void compute_matrix_corr(bigint *rows, double **matrix) override
  {
    potentials_->compute_matrix_corr(rows, matrix);
  }

 private:
  SOG2D::ElectrodePotentials own_potentials_{own_, *this};
  ElectrodeKSpace *potentials_ = &own_potentials_;
};

}  // namespace LAMMPS_NS
