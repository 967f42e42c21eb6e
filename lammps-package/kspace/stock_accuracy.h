#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <optional>

#include "kspace/near_styles.h"
#include "planning/request.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// What kspace_modify gave the stock solver, for one law.
struct StockTuning {
  std::optional<std::array<int, 3>> points;  ///< of the mesh, or twice the highest wave numbers
  int order = 0;                             ///< 0 for Ewald's sum
  std::optional<double> g_ewald;
  double slab_factor = 1;
  bool is_by_hand = true;
  bool expects_ions = false;  ///< beside the charges that there are
};

/// Keeps a suffixed input as accurate as it was. Errors are in the core's units.
class StockAccuracy : protected Pointers {
 public:
  explicit StockAccuracy(LAMMPS *lmp) : Pointers(lmp) {}

  /// The error that was `asked` for, or that of the stock solver if it is smaller. `square_of`
  /// gives an atom's squared charge. Collective.
  double tightened(const sog2d::Request &asked, const std::optional<StockTuning> &tuning,
                   const NearStyles &styles, const std::function<double(int)> &square_of);

  /// The same, once a run has come to this sum of squared charges. Never smaller than before.
  double loosened_for(double q2);

  [[nodiscard]] bool is_tighter() const { return error_ < asked_; }
  /// Whether the stock solver's error is set by its mesh, and so would fade with the charges.
  [[nodiscard]] bool is_bound() const { return std::isfinite(of_stock_); }

 private:
  struct Crowd {
    double count = 0;
    double q2 = 0;
    double height = 0;
  };
  [[nodiscard]] Crowd count(const sog2d::Request &asked,
                            const std::function<double(int)> &square_of) const;
  /// Infinite if the stock solver sets no bound.
  [[nodiscard]] double estimate(const sog2d::Request &asked, const StockTuning &tuning,
                                const NearStyles &styles) const;

  double asked_ = 0;
  double error_ = 0;
  double of_stock_ = 0;  // at the start of the run, like the next two
  Crowd crowd_;
  bigint atoms_ = 0;
  double least_q2_ = 0;  // that the plans reckon with
};

}  // namespace LAMMPS_NS::SOG2D
