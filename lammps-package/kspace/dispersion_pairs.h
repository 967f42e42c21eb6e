#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kspace/near_styles.h"
#include "solver/mixing.h"

namespace LAMMPS_NS::SOG2D {

/// The styles whose -C/r^6 has a tail, if any do, and their coefficients.
class DispersionPairs : public NearStyles {
 public:
  /// `is_asked_for` is what `kspace_modify dispersion` says. If `is_lenient`, a
  /// `pair_modify tail` that adds nothing is let through, as by stock solvers. Throws Unsupported.
  DispersionPairs(LAMMPS *lmp, bool is_asked_for, bool is_lenient);

  /// For the atoms and coefficients as they are now, with a kind for each type. It leaves out less
  /// than a part of this force error. Collective; the pair style must have been initialised.
  const std::shared_ptr<const sog2d::Mixing> &mixing(double allowed_error);

  /// The C of -C/r^6. The pair style must have been initialised.
  [[nodiscard]] double coefficient(int i, int j) const;

  /// The atoms that Monte Carlo fixes have taken out for a trial, as a group mask.
  [[nodiscard]] int withdrawn_groups() const;

 private:
  void add_long_style(Pair &pair, const std::string &name);
  void add_cut_styles();
  bool have_types_appeared();
  bool have_coefficients_changed();

  /// What a style was when its coefficients were last read.
  struct Seen {
    int revision = -1;               // of one of ours
    std::vector<double> stock_rows;  // of a stock style's B
  };
  std::vector<Seen> seen_;
  std::vector<int> was_present_;  // for each type
  sog2d::Matrix energies_;        // -C
  std::shared_ptr<const sog2d::Mixing> mixing_;
};

}  // namespace LAMMPS_NS::SOG2D
