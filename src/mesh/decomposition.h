#pragma once

// What the meshes need from the host that divides the box among ranks. All axes are the solver's.

#include <array>
#include <cstddef>

#include "support/communicator.h"

namespace sog2d {

/// One rank's part of the box, in fractions of the box's edges.
struct Subdomain {
  std::array<double, 3> lo{0, 0, 0};
  std::array<double, 3> hi{1, 1, 1};

  bool operator!=(const Subdomain &other) const { return lo != other.lo || hi != other.hi; }
};

/// To or from another rank.
struct Message {
  int rank;
  double *words;      ///< which only stand for their bytes
  std::size_t count;  ///< one that is received may have fewer
};

class Decomposition {
 public:
  virtual ~Decomposition() = default;

  [[nodiscard]] virtual Communicator comm() const = 0;
  [[nodiscard]] virtual Subdomain subdomain() const = 0;

  /// Where a fraction of the box's edge lies along an open axis.
  [[nodiscard]] virtual double position_at(int axis, double fraction) const = 0;

  /// How far atoms may stray from their subdomain in normal running.
  [[nodiscard]] virtual double leeway() const = 0;

  /// With at most one message each way for each two ranks. All ranks call it, but need wait only
  /// for their partners.
  virtual void exchange(Span<const Message> sent, Span<const Message> received) const = 0;
};

}  // namespace sog2d
