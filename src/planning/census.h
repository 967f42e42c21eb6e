#pragma once

#include <mpi.h>

#include <algorithm>
#include <cstdint>

#include "solver/mixing.h"
#include "support/geometry.h"
#include "support/span.h"
#include "walls/walls.h"

namespace sog2d {

/// The sum of the cell vectors that some sites have lost by being wrapped into the box. With it
/// their mean position is continuous in time.
struct Unwrapping {
  Vec3 plain{};
  Vec3 weighted{};  ///< by the sizes of the charges
};

/// One rank's sites. Their x and y are measured from the corner of the cell.
struct Charges {
  Cell cell;
  Span<const Site> sites;
  Span<const std::uint64_t> ids;  ///< name the sites, whichever rank holds them
  Unwrapping unwrapping{};
  Walls walls{};
  const Blend *blend = &PLAIN_CHARGES;
};

/// Sums of q, q z and q^2.
struct Multipoles {
  double charge = 0;
  double dipole = 0;
  double q2 = 0;

  void add(double q, double z) { charge += q, dipole += q * z, q2 += q * q; }
};

/// Totals over all ranks, cheap enough to take in every step.
struct Census {
  Cell cell;
  double count = 0;
  double q2 = 0;
  double q4 = 0;
  Vec3 mean{};
  double z_low = 0;
  double z_high = 0;
  double fingerprint = 0;  ///< changes when any charge moves
  Multipoles multipoles{};
  Walls walls{};
  Vec3 centre{};                  ///< the mean with the sizes of the charges as weights
  double weight_fingerprint = 0;  ///< changes when any of those does
  double place_fingerprint = 0;   ///< changes when any site moves, whatever its charge

  [[nodiscard]] double span() const { return z_high - z_low; }

  /// Whether the cell has so few waves that single ones decide the error.
  [[nodiscard]] bool is_narrow(double cutoff) const
  {
    return std::min(cell.lx, cell.ly) <= 1.5 * cutoff;
  }
};

/// Smaller charges count as `least_charge`. Collective.
Census take_census(const Charges &charges, double least_charge, MPI_Comm comm);

}  // namespace sog2d
