#pragma once

#include <set>
#include <string>

#include "kspace.h"
#include "planning/request.h"

namespace LAMMPS_NS::SOG2D {

/// The half of the kspace style that reads kspace_style and kspace_modify.
class Settings : public KSpace {
 public:
  explicit Settings(LAMMPS *lmp);

  void settings(int narg, char **arg) override;
  int modify_param(int narg, char **arg) override;

 protected:
  void check_box();
  void check_tilt();
  /// Refuses the stock keywords that cannot be served, and notes those without effect.
  void check_stock_keywords(bool is_ewald);

  [[nodiscard]] sog2d::Request make_request(double cutoff, bool is_ewald);
  void publish_g_ewald(double value) { g_ewald = published_g_ewald_ = value; }

  [[nodiscard]] int verify_samples() const { return verify_samples_; }

 private:
  void notice_once(const std::string &message);

  sog2d::Overrides overrides_;
  int verify_samples_ = 0;
  double given_g_ewald_ = 0;
  double published_g_ewald_ = 0;
  std::set<std::string> notices_;
};

}  // namespace LAMMPS_NS::SOG2D
