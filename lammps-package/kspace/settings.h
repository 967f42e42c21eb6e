#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "kspace.h"
#include "kspace/near_styles.h"
#include "kspace/stock_solver.h"
#include "kspace/two_way_member.h"
#include "kspace/wall_options.h"
#include "solver/setup.h"

namespace LAMMPS_NS::SOG2D {

/// The half of the kspace style that reads kspace_style and kspace_modify. Its checks throw
/// Unsupported.
class Settings : public KSpace {
 public:
  explicit Settings(LAMMPS *lmp);

  void settings(int narg, char **arg) override;
  int modify_param(int narg, char **arg) override;

  [[nodiscard]] const WallOptions &wall_options() const { return wall_options_; }
  [[nodiscard]] bool may_adjust_cutoff() const { return adjust_cutoff_flag != 0; }
  [[nodiscard]] bool asks_for_dispersion() const { return asks_for_dispersion_; }
  /// Of each rank: LAMMPS's, unless a number was given.
  [[nodiscard]] int threads() const;
  /// What fix adapt has put on the far field.
  [[nodiscard]] double far_field_scale() const { return scale; }
  void notice_once(const std::string &message, const std::string &label = "notice");

  /// Null under our own names.
  [[nodiscard]] const char *stock_name() const { return stock_name_; }
  /// Whether the input is one that runs without the suffix.
  [[nodiscard]] bool can_stock_solve() const;
  /// Whether the stock solver's work is bounded by its settings, or its mesh within our limit.
  /// Collective.
  [[nodiscard]] bool is_stock_bounded(const NearStyles &coulomb) const;

  /// The g_ewald that was given, or else what the stock solver would
  /// take. It is kept from run to run while that would be much the same. Collective.
  double stock_g_ewald(const NearStyles &coulomb);

  void check_box();
  /// Refuses the stock keywords that cannot be served, and notes those without effect.
  void check_stock_keywords(const NearStyles &coulomb, const NearStyles &tail);
  /// LAMMPS's own warning, which it gives once. It looks again if `always` or the atoms are others.
  void warn_of_net_charge(bool always);

  /// The solver's set-up, as far as the settings and the pair styles decide it.
  sog2d::Setup setup_for(const NearStyles &coulomb, const NearStyles &tail);
  /// The force that a relative accuracy refers to.
  [[nodiscard]] double unit_force() const { return two_charge_force / weakening(); }
  /// Where the pair styles look for the splitting.
  TwoWayMember<double> &g_ewald_of(sog2d::Law law)
  {
    return law == sog2d::Law::COULOMB ? g_ewald_ : g_ewald_6_;
  }

 protected:
  /// Makes arguments and keywords mean what they do to this stock solver.
  void take_place_of(const char *stock_name);
  /// Initialised, with all that the user has set.
  std::unique_ptr<StockSolver> start_stock_solver();
  /// What LAMMPS asks of a solver, as sog2d has it.
  void show_own_traits();

  TwoWayMember<double> g_ewald_{g_ewald};
  TwoWayMember<double> g_ewald_6_{g_ewald_6};
  TwoWayMember<double> slab_volfactor_{slab_volfactor};

 private:
  static constexpr int STOCK_ORDER = 5;

  /// For any variant of it.
  [[nodiscard]] bool stands_in_for(const char *family) const;
  [[nodiscard]] int stock_order() const;
  [[nodiscard]] double stock_coupling() const;
  double g_ewald_of_pppm(double cutoff, double coupling, double first_guess);
  void check_box_keywords();
  void set_tuning_aside(bool keeps_g_ewald);
  [[nodiscard]] double weakening() const;
  void find_accuracy();
  [[nodiscard]] sog2d::TermSetup term_setup(sog2d::Law law, const NearStyles &styles) const;
  [[nodiscard]] sog2d::TermSetup coulomb_setup(const NearStyles &styles) const;
  [[nodiscard]] sog2d::TermSetup dispersion_setup(const NearStyles &styles) const;
  /// Nothing under our own names, or if the stock solver would only have met the accuracy.
  [[nodiscard]] std::optional<sog2d::StockTuning> stock_tuning(sog2d::Law law,
                                                               const NearStyles &styles) const;

  const char *stock_name_ = nullptr;
  TwoWayMember<int> fftbench_{fftbench};
  std::vector<std::string> arguments_;
  sog2d::Overrides overrides_;
  std::optional<sog2d::Precision> precision_;
  std::optional<int> threads_;
  WallOptions wall_options_{lmp};
  bool asks_for_dispersion_ = false;
  bool has_warned_of_net_charge_ = false;
  int verify_samples_ = 0;
  double stock_g_ewald_ = 0;
  std::vector<double> its_settings_;
  std::set<std::string> notices_;
};

}  // namespace LAMMPS_NS::SOG2D
