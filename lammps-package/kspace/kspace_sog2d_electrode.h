#pragma once

#include <map>
#include <tuple>

#include "host/compat.h"
#include "kspace/kspace_sog2d.h"
#include "kspace/near_potentials.h"

namespace LAMMPS_NS {

/// Gives the stock fix electrode the potentials at its atoms. That fix adds an erfc term and a self
/// term of its own, from g_ewald. With the u-series that erfc is zero, and the near field is added
/// here.
class KSpaceSOG2DElectrode : public KSpaceSOG2D, public ElectrodeKSpace {
 public:
  explicit KSpaceSOG2DElectrode(LAMMPS *lmp) : KSpaceSOG2D(lmp) {}

  void init() override;

  void compute_vector(double *potentials, int sensors, int sources, bool invert_sources) override;
  void compute_matrix(bigint *row_of_atom, double **matrix, bool timer) override;

  // These two serve a stock solver: sog2d has no images in z to correct for.
  void compute_vector_corr(double *potentials, int sensors, int sources,
                           bool invert_sources) override;
  void compute_matrix_corr(bigint *row_of_atom, double **matrix) override;

 protected:
  void check_stock_electrodes() const override;

 private:
  [[nodiscard]] ElectrodeKSpace &stock_solver() const;
  [[nodiscard]] double self_term_of_fix() const;

  /// By sensors, sources, and whether those are inverted.
  std::map<std::tuple<int, int, bool>, SOG2D::NearPotentials> near_potentials_;
};

}  // namespace LAMMPS_NS
