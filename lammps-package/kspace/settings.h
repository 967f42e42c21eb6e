#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "kspace.h"
#include "kspace/near_styles.h"
#include "kspace/stock_accuracy.h"
#include "kspace/stock_solver.h"
#include "kspace/two_way_member.h"
#include "planning/request.h"
#include "support/precision.h"
#include "walls/wall_options.h"

namespace LAMMPS_NS::SOG2D {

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
  void stand_in_for(const char *stock_name);
  /// Null under our own names.
  [[nodiscard]] const char *stock_name() const { return stock_name_; }
  /// Initialised, with all that the user has set.
  std::unique_ptr<StockSolver> start_stock_solver();
  /// Whether the input is one that runs as a slab without the suffix.
  [[nodiscard]] bool can_stock_solve_slab() const;
  /// Whether the stock solver's work is bounded by its settings, and not by the accuracy alone.
  [[nodiscard]] bool is_stock_bounded() const;
  /// What LAMMPS asks of a solver, as sog2d has it.
  void show_own_traits();

  void check_box();
  [[nodiscard]] std::string problem_with_tilt() const;
  /// Refuses the stock keywords that cannot be served, and notes those without effect.
  void check_stock_keywords(const NearStyles &coulomb, const NearStyles &tail);

  /// Sets `accuracy`, the force error that is allowed in all. Must come before the requests.
  void find_accuracy();
  /// The force that a relative accuracy refers to.
  [[nodiscard]] double unit_force() const { return two_charge_force / weakening(); }
  /// Each is for a `share` of that error.
  [[nodiscard]] sog2d::Request coulomb_request(const NearStyles &styles, double share) const;
  [[nodiscard]] sog2d::Request dispersion_request(const NearStyles &styles, double share) const;
  /// Nothing under our own names, or if the stock solver would only have met the accuracy.
  [[nodiscard]] std::optional<StockTuning> stock_tuning(sog2d::Law law) const;
  [[nodiscard]] bool asks_for_dispersion() const { return asks_for_dispersion_; }
  [[nodiscard]] int verify_samples() const { return verify_samples_; }

  TwoWayMember<double> g_ewald_{g_ewald};
  TwoWayMember<double> g_ewald_6_{g_ewald_6};
  TwoWayMember<double> slab_volfactor_{slab_volfactor};

 private:
  static constexpr int STOCK_ORDER = 5;

  [[nodiscard]] bool stands_in_for_ewald() const;
  void set_tuning_aside(bool keeps_g_ewald);
  [[nodiscard]] double weakening() const;
  [[nodiscard]] sog2d::Request request_of(const NearStyles &styles) const;

  const char *stock_name_ = nullptr;
  TwoWayMember<int> fftbench_{fftbench};
  std::vector<std::string> arguments_;
  sog2d::Overrides overrides_;
  std::optional<sog2d::Precision> precision_;
  WallOptions wall_options_{lmp};
  bool asks_for_dispersion_ = false;
  int verify_samples_ = 0;
  std::set<std::string> notices_;
};

}  // namespace LAMMPS_NS::SOG2D
