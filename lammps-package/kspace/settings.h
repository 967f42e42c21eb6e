#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "kspace.h"
#include "kspace/near_styles.h"
#include "kspace/stock_solver.h"
#include "planning/request.h"
#include "support/precision.h"
#include "walls/wall_options.h"

namespace LAMMPS_NS::SOG2D {

/// A member that the user sets with kspace_modify, and in which the solver must show other styles
/// a value of its own.
class TwoWayMember {
 public:
  explicit TwoWayMember(double &member) : member_(member) {}

  [[nodiscard]] double given() const { return member_ != shown_ || given_ == 0 ? member_ : given_; }
  [[nodiscard]] double shown() const { return member_; }
  void show(double value)
  {
    if (member_ != shown_) given_ = member_;
    member_ = shown_ = value;
  }

 private:
  double &member_;
  double given_ = 0;
  double shown_ = 0;
};

/// The half of the kspace style that reads kspace_style and kspace_modify. Its checks throw
/// Unsupported.
class Settings : public KSpace {
 public:
  explicit Settings(LAMMPS *lmp);

  void settings(int narg, char **arg) override;
  int modify_param(int narg, char **arg) override;

  /// Nothing for auto.
  [[nodiscard]] std::optional<sog2d::Precision> given_precision() const { return precision_; }
  [[nodiscard]] const WallOptions &wall_options() const { return wall_options_; }
  void notice_once(const std::string &message, const std::string &label = "notice");

 protected:
  /// Makes arguments and keywords mean what they do to this stock solver.
  void stand_in_for(const char *stock_name) { stock_name_ = stock_name; }
  /// Null under our own names.
  [[nodiscard]] const char *stock_name() const { return stock_name_; }
  std::unique_ptr<StockSolver> make_stock_solver();

  void check_box();
  [[nodiscard]] std::string problem_with_tilt() const;
  /// Refuses the stock keywords that cannot be served, and notes those without effect.
  void check_stock_keywords(bool is_ewald, bool is_tabulated, const NearStyles &tail);

  /// Sets `accuracy`, the force error that is allowed in all. Must come before the requests.
  void find_accuracy();
  /// The force that a relative accuracy refers to.
  [[nodiscard]] double unit_force() const { return two_charge_force / weakening(); }
  /// Each is for a `share` of that error.
  [[nodiscard]] sog2d::Request coulomb_request(const NearStyles &styles, bool is_tabulated,
                                               double share) const;
  [[nodiscard]] sog2d::Request dispersion_request(const NearStyles &styles, double share) const;
  [[nodiscard]] bool asks_for_dispersion() const { return asks_for_dispersion_; }
  [[nodiscard]] int verify_samples() const { return verify_samples_; }

  TwoWayMember g_ewald_{g_ewald};
  TwoWayMember g_ewald_6_{g_ewald_6};
  TwoWayMember slab_volfactor_{slab_volfactor};

 private:
  void set_tuning_aside(bool is_tabulated);
  [[nodiscard]] double weakening() const;
  [[nodiscard]] sog2d::Request request_of(const NearStyles &styles) const;

  const char *stock_name_ = nullptr;
  std::vector<std::string> arguments_;
  sog2d::Overrides overrides_;
  std::optional<sog2d::Precision> precision_;
  WallOptions wall_options_{lmp};
  bool asks_for_dispersion_ = false;
  int verify_samples_ = 0;
  std::set<std::string> notices_;
};

}  // namespace LAMMPS_NS::SOG2D
