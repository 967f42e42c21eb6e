#pragma once

#include <array>
#include <cstdint>

#include "far/mixing.h"
#include "planning/conditions.h"
#include "support/reduction.h"

namespace sog2d {

/// The sum of the cell vectors that some sites have lost by being wrapped into the box. With it
/// their mean position is continuous in time.
struct Unwrapping {
  Vec3 plain{};
  Vec3 weighted{};  ///< by the sizes of the charges
};

/// One rank's sites. They are in the solver's axes, and measured from Box::origin().
struct Charges {
  Cell cell;
  Span<const Site> sites;
  Span<const std::uint64_t> ids;  ///< name the sites, whichever rank holds them
  Unwrapping unwrapping{};
  Walls walls{};
  const SiteMixing *site_mixing = &PLAIN_CHARGES;
  Span<const Site> probed{};  ///< further points at which fields are wanted
  /// If set, samples are drawn by the sites' places, rounded to this length, and not by their ids,
  /// which a host may deal out by rank.
  double lottery_grain = 0;
};

/// A census in the making, so that it can share a reduction.
class CensusSums {
 public:
  /// Counts this rank's sites. Smaller charges count as `least_charge`.
  void start(const Charges &charges, double least_charge, Reduction &reduction);
  /// Once the reduction has run.
  [[nodiscard]] Census finish(const Charges &charges) const;

 private:
  struct Counted {
    Census sums;
    double weight = 0;
    Region extent;
  };

  static Counted count(const Charges &charges, double least_charge, Range share);

  Census sums_;
  double weight_ = 0;
  // Minus the lowest coordinate, and the highest: of the sites, and then with the points probed.
  std::array<Region, 2> ends_{};
};

/// Collective.
Census take_census(const Charges &charges, double least_charge, const Communicator &comm);

}  // namespace sog2d
