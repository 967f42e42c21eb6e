#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>

#include "atoms/atoms.h"
#include "planning/request.h"
#include "support/communicator.h"

namespace sog2d {

/// The settings of the solver that sog2d stands in for, for one law.
struct StockTuning {
  std::optional<std::array<int, 3>> points;  ///< of the mesh, or twice the highest wave numbers
  int order = 0;                             ///< 0 for Ewald's sum
  std::optional<double> g_ewald;
  double slab_factor = 1;
  bool is_by_hand = true;
  double pair_precision = 0;  ///< of the erfc or the table that its pair style would use
  double coulomb_constant = 1;
  bool expects_ions = false;  ///< beside the charges that there are
};

/// Keeps an input as accurate as the stock solver would have made it. Errors are in the core's
/// units.
class StockAccuracy {
 public:
  /// The error that was `asked` for, or that of the stock solver if it is smaller. `square_of`
  /// gives an atom's squared charge. Collective.
  double tightened(const Request &asked, const std::optional<StockTuning> &tuning,
                   const Atoms &atoms, const std::function<double(int)> &square_of,
                   const Communicator &comm);

  /// The same, once a run has come to this sum of squared charges and count of atoms. Never smaller
  /// than before.
  double loosened_for(double q2, std::int64_t atoms);

  [[nodiscard]] bool is_tighter() const { return error_ < asked_; }
  /// Whether the stock solver's error is set by its mesh, and so would fade with the charges.
  [[nodiscard]] bool is_bound() const { return std::isfinite(of_stock_); }

 private:
  struct Crowd {
    double count = 0;
    double q2 = 0;
    double volume = 0;
  };
  static Crowd count(const Request &asked, const Atoms &atoms,
                     const std::function<double(int)> &square_of, const Communicator &comm);
  /// Infinite if the stock solver sets no bound.
  [[nodiscard]] double estimate(const Request &asked, const StockTuning &tuning,
                                const Box &box) const;

  double asked_ = 0;
  double error_ = 0;
  double of_stock_ = 0;  // at the start of the run, like the next two
  Crowd crowd_;
  std::int64_t atoms_ = 0;
  double least_q2_ = 0;  // that the plans reckon with
};

}  // namespace sog2d
