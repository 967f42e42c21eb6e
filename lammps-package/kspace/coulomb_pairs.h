#pragma once

#include <functional>
#include <string>
#include <vector>

#include "atoms/type_set.h"
#include "kspace/near_styles.h"

namespace LAMMPS_NS::SOG2D {

/// The styles that supply Coulomb's near field.
class CoulombPairs : public NearStyles {
 public:
  /// Throws Unsupported for pair styles that do not fit the kspace style, which is for TIP4P or
  /// not. If `is_lenient`, doubtful hybrids that stock solvers run get only a warning.
  CoulombPairs(LAMMPS *lmp, bool four_site_water, bool is_lenient);

  [[nodiscard]] Pair &water_style() const { return *water_style_; }

  /// The name of a stock style that one of ours could replace, or nothing.
  [[nodiscard]] const std::string &slow_style() const { return slow_style_; }

  /// Whether one of ours was asked for by name, and so needs sog2d.
  [[nodiscard]] bool has_named_style() const { return !named_style_.empty(); }

  /// Whether some near field is excluded, softened, or scaled unlike the far field. What is left
  /// of those pairs' energy then depends on the splitting.
  [[nodiscard]] bool is_partial(double far_field_scale) const;
  /// As much of that as is known before the pair style is initialised.
  [[nodiscard]] bool is_partial_by_design() const { return leaves_pairs_out_ || is_softened_; }
  /// Whether some of it is softened, or has been given a factor.
  [[nodiscard]] bool has_scales() const;
  /// Whether some of it is softened, or has a factor other than this. The pair style must have been
  /// initialised.
  [[nodiscard]] bool is_scaled_unlike(double factor) const;

  /// Whether pair_coeff has given each two of some types their Coulomb sub-style of a hybrid, or
  /// has left that to mixing. It is known before the pair style is initialised.
  [[nodiscard]] bool are_set_for(const std::function<bool(int)> &has_type) const;
  /// Checks that each two types with charges have one Coulomb sub-style of a hybrid, or none on
  /// purpose. The pair style must have been initialised.
  void check_coverage(const sog2d::TypeSet &charged, int oxygen_type);

  /// Some pairs of these types may have a sub-style of a hybrid, but none for Coulomb's term. They
  /// are then to keep the far field of the stock solver, as if they were soft, and not that of
  /// ours.
  void mimic_stock_for(const sog2d::TypeSet &charged) { mimicked_types_ = charged; }
  /// Those pairs, for the one style that sees to it. The pair style must have been initialised.
  [[nodiscard]] std::vector<std::vector<bool>> uncovered_types_of(const Pair &pair) const;
  /// Whether check_coverage() has met any.
  [[nodiscard]] bool has_mimicked() const { return has_mimicked_; }

 private:
  [[nodiscard]] std::size_t styles_for_whole_term() const;
  [[nodiscard]] bool is_mimicked(int i, int j) const;
  [[nodiscard]] bool has_scale_unlike(Pair &pair, double factor) const;
  void consider(Pair &pair, const std::string &name, bool four_site_water);
  void object(const std::string &message);
  void check_pair_of_types(int i, int j, int oxygen_type);
  [[nodiscard]] std::vector<Pair *> coulomb_styles_of(int i, int j) const;

  bool is_lenient_;
  sog2d::TypeSet mimicked_types_;
  std::string slow_style_;
  std::string named_style_;    // one of ours that was asked for by name
  std::string unnamed_style_;  // a stock one that could have been
  Pair *water_style_ = nullptr;
  bool leaves_pairs_out_ = false;
  bool is_softened_ = false;
  bool has_mimicked_ = false;
  bool has_warned_ = false;
};

}  // namespace LAMMPS_NS::SOG2D
