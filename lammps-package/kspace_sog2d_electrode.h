#ifdef KSPACE_CLASS
// clang-format off
KSpaceStyle(sog2d/electrode,KSpaceSOG2DElectrode);
// clang-format on
#else

#ifndef LMP_KSPACE_SOG2D_ELECTRODE_H
#define LMP_KSPACE_SOG2D_ELECTRODE_H

#include <vector>

#include "electrode_kspace.h"
#include "kspace_sog2d.h"

namespace LAMMPS_NS {

/// Gives fix electrode the potentials at its atoms. The fix adds an erfc term and a self term of
/// its own, from g_ewald. With the u-series that erfc is zero, and the near field is added here.
class KSpaceSOG2DElectrode : public KSpaceSOG2D, public ElectrodeKSpace {
 public:
  explicit KSpaceSOG2DElectrode(LAMMPS *lmp) : KSpaceSOG2D(lmp) {}

  void compute_vector(double *potentials, int sensors, int sources, bool invert_sources) override;
  void compute_matrix(bigint *row_of_atom, double **matrix, bool timer) override;

  // There are no images in z to correct for.
  void compute_vector_corr(double * /*potentials*/, int /*sensors*/, int /*sources*/,
                           bool /*invert*/) override
  {
  }
  void compute_matrix_corr(bigint * /*row_of_atom*/, double ** /*matrix*/) override {}

 protected:
  [[nodiscard]] int electrode_mask() const override;

 private:
  struct Partner {
    int atom;
    double r2;
  };

  template <typename RoleOf, typename Add>
  void for_each_near_pair(const RoleOf &role_of, const Add &add);
  sog2d::Span<const Partner> near_partners(const NeighList &list, int i, double cutoff2);
  [[nodiscard]] double self_term_of_fix() const;

  std::vector<unsigned char> roles_;
  std::vector<Partner> partners_;
};

}  // namespace LAMMPS_NS

#endif
#endif
