#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "force.h"
#include "pair.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// The pair style, or the sub-styles of a hybrid, that supply the near field of one law.
class NearStyles : protected Pointers {
 public:
  [[nodiscard]] const std::vector<Pair *> &styles() const { return styles_; }
  [[nodiscard]] bool any() const { return !styles_.empty(); }
  [[nodiscard]] bool includes(const Pair &pair) const
  {
    return std::find(styles_.begin(), styles_.end(), &pair) != styles_.end();
  }
  [[nodiscard]] double cutoff() const { return cutoff_; }
  /// Whether any is a stock style. Ours follow whichever splitting the solver has.
  [[nodiscard]] bool is_ewald() const { return is_ewald_; }
  /// The error of the stock styles' formulas and tables, relative to the size of the near forces.
  [[nodiscard]] double stock_precision() const { return stock_precision_; }

  /// The same if ours were their stock forms too.
  [[nodiscard]] double precision_of_stock_forms() const { return precision_of_stock_forms_; }

  /// Whether g_ewald may be built into a table or an expression, and so must come from the user.
  [[nodiscard]] bool has_fixed_g_ewald() const { return has_fixed_g_ewald_; }
  /// Whether one of ours has them. Such pairs do not depend on the splitting.
  [[nodiscard]] bool has_soft_cores() const { return has_soft_cores_; }
  /// Whether the styles can take a new g_ewald during a run, and the way to give it to them.
  [[nodiscard]] bool can_follow_g_ewald() const { return !keeps_own_g_ewald_; }
  void follow_g_ewald() const;

  /// Whether `pair_modify table 0` asks a sog style for a near field that is right to rounding.
  [[nodiscard]] bool wants_exact_table() const;

  /// Whether neigh_modify leaves out some pairs, or a bond style takes them out again.
  [[nodiscard]] bool has_exclusions() const;

  /// Whether `pair_modify compute no` has switched any off.
  [[nodiscard]] bool is_any_off() const;

 protected:
  /// `term` names the law in messages.
  NearStyles(LAMMPS *lmp, const char *term);

  static bool is_ours(Pair *pair);

  /// Whether one of the styles acts between two types. The pair style must have been initialised
  /// since it was added.
  [[nodiscard]] bool acts_between(const Pair &pair, int i, int j) const
  {
    return &pair == force->pair || pair.cutsq[i][j] > 0;
  }

  /// The last two matter for a stock style: the bits of its table, and the error without one.
  void add(Pair &pair, const std::string &name, double cutoff, int table_bits, double least_error);

 private:
  const char *term_;
  std::vector<Pair *> styles_;
  double cutoff_ = 0;
  bool is_ewald_ = false;
  bool keeps_own_g_ewald_ = false;
  bool has_fixed_g_ewald_ = false;
  bool has_soft_cores_ = false;
  double stock_precision_ = 0;
  double precision_of_stock_forms_ = 0;
};

}  // namespace LAMMPS_NS::SOG2D
