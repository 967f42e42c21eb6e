#pragma once

#include <string>
#include <vector>

#include "kspace/near_styles.h"
#include "solver/setup.h"

namespace LAMMPS_NS::SOG2D {

/// The styles whose -C/r^6 has a tail, if any do, and their coefficients.
class DispersionPairs : public NearStyles, public sog2d::DispersionCoefficients {
 public:
  /// `is_asked_for` is what `kspace_modify dispersion` says. If `is_lenient`, a
  /// `pair_modify tail` that adds nothing is let through, as by stock solvers. Throws Unsupported.
  DispersionPairs(LAMMPS *lmp, bool is_asked_for, bool is_lenient);
  ~DispersionPairs() noexcept override = default;  // which that of Pointers need not be

  /// For these two, the pair style must have been initialised.
  [[nodiscard]] double between(int i, int j) const override;
  bool have_changed() override;
  [[nodiscard]] int withdrawn_groups() const override;

 private:
  void add_long_style(Pair &pair, const std::string &name);
  void add_cut_styles();

  /// What a style was when its coefficients were last read.
  struct Seen {
    int revision = -1;               // of one of ours
    std::vector<double> stock_rows;  // of a stock style's B
  };
  std::vector<Seen> seen_;
};

}  // namespace LAMMPS_NS::SOG2D
