#pragma once

// What the meshes need from the host that divides the box among ranks. All axes are the solver's.

#include <array>
#include <cstddef>
#include <memory>

#include "support/communicator.h"

namespace sog2d {

using Index3 = std::array<int, 3>;

/// The mesh points lo <= index < hi, stored with x fastest.
struct Brick {
  Index3 lo{};
  Index3 hi{};

  [[nodiscard]] int extent(int axis) const { return hi[axis] - lo[axis]; }
  [[nodiscard]] std::size_t volume() const
  {
    return std::size_t{1} * extent(0) * extent(1) * extent(2);
  }
  [[nodiscard]] std::size_t offset_of(const Index3 &point) const
  {
    const std::size_t plane = point[2] - lo[2];
    return (plane * extent(1) + (point[1] - lo[1])) * extent(0) + (point[0] - lo[0]);
  }
};

/// One rank's part of the box, in fractions of the box's edges.
struct Subdomain {
  std::array<double, 3> lo{0, 0, 0};
  std::array<double, 3> hi{1, 1, 1};

  bool operator!=(const Subdomain &other) const { return lo != other.lo || hi != other.hi; }
};

/// Moves values between the points that a rank owns and their copies on any rank.
class GhostExchange {
 public:
  virtual ~GhostExchange() = default;
  virtual void add_ghosts_to_owners(double *stored) = 0;
  virtual void copy_owners_to_ghosts(double *stored) = 0;
  [[nodiscard]] virtual std::size_t bytes() const = 0;
};

/// Moves a mesh from one division into bricks to another.
class Transpose {
 public:
  virtual ~Transpose() = default;
  /// `scratch` has room for all of `to`.
  virtual void run(double *from, double *to, double *scratch) = 0;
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

  /// Adds any ghosts that the host's exchange needs of its own.
  virtual void widen(const Index3 & /*size*/, const Brick & /*owned*/, Brick & /*stored*/) const {}

  /// These two are collective. A single rank needs no transposes.
  [[nodiscard]] virtual std::unique_ptr<GhostExchange> ghost_exchange(
      const Index3 &size, const Brick &owned, const Brick &stored) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Transpose> transpose(const Brick &from, const Brick &to,
                                                             int values_per_point) const = 0;
};

}  // namespace sog2d
