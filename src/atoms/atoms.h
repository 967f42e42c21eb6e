#pragma once

// A host's atoms as the core sees them: a view of its arrays, which lasts for one call.

#include <cstddef>
#include <cstdint>

#include "support/box.h"

namespace sog2d {

class FourSiteWater;
class Topology;

/// An array of integers of either width, as hosts are built with one or the other.
class Integers {
 public:
  Integers() = default;
  template <typename Integer>
  explicit Integers(const Integer *values) : values_(values), is_wide_(sizeof(Integer) == 8)
  {
    static_assert(sizeof(Integer) == 4 || sizeof(Integer) == 8);
  }

  explicit operator bool() const { return values_ != nullptr; }
  std::int64_t operator[](std::size_t i) const
  {
    return is_wide_ ? static_cast<const std::int64_t *>(values_)[i]
                    : static_cast<const std::int32_t *>(values_)[i];
  }

 private:
  const void *values_ = nullptr;
  bool is_wide_ = false;
};

/// Tells when the host has put its atoms in another order. The same on all ranks.
struct Numbering {
  std::int64_t count = -1;
  std::int64_t step = -1;
  bool is_certain = false;  ///< or else the order may change without a sign

  [[nodiscard]] bool holds_for(const Numbering &now) const
  {
    return now.is_certain && count == now.count && step == now.step;
  }
  /// Returns whether that is another numbering.
  bool advance_to(const Numbering &now)
  {
    const bool is_new = !holds_for(now);
    *this = now;
    return is_new;
  }
};

struct Atoms {
  Box box;
  int owned = 0;  ///< by this rank; their ghosts and those of other ranks follow them
  int ghosts = 0;
  std::int64_t total = 0;  ///< owned by any rank
  int type_count = 0;      ///< types count from 1
  double skin = 0;         ///< twice the way that an atom may move in one numbering
  Numbering numbering;

  const double *x = nullptr;  ///< three for each
  const double *q = nullptr;  ///< may be null without a Coulomb term
  const int *types = nullptr;
  const int *groups = nullptr;  ///< a mask for each
  Integers ids;                 ///< may be missing, like the molecules
  Integers molecules;
  /// How often each owned atom has been wrapped along each vector: one field of `image_bits` for
  /// each, the first lowest, which counts from the middle of its range.
  Integers images;
  unsigned image_bits = 0;

  Topology *topology = nullptr;
  const FourSiteWater *water = nullptr;  ///< null if there is none

  [[nodiscard]] int count() const { return owned + ghosts; }
  [[nodiscard]] const double *position(std::size_t i) const { return x + 3 * i; }
  /// Changes when an owned atom moves, or its charge changes.
  [[nodiscard]] std::uint64_t checksum() const;
  [[nodiscard]] bool is_wrapped(std::size_t i) const
  {
    const std::int64_t middle = std::int64_t{1} << (image_bits - 1);
    return images[i] != (middle | middle << image_bits | middle << 2 * image_bits);
  }
  [[nodiscard]] double wraps(std::size_t i, unsigned axis) const
  {
    const std::int64_t range = std::int64_t{1} << image_bits;
    const std::int64_t count = (images[i] >> (axis * image_bits) & (range - 1)) - range / 2;
    return static_cast<double>(count);
  }
};

/// The atoms at which a potential is wanted, and those that cause it. The groups are masks.
struct SensorGroups {
  int sensors = 0;
  int sources = 0;
  bool inverts_sources = false;
  bool obeys_exclusions = true;

  [[nodiscard]] bool is_sensor(int mask) const { return (mask & sensors) != 0; }
  [[nodiscard]] bool is_source(int mask) const
  {
    return ((mask & sources) != 0) != inverts_sources;
  }
};

}  // namespace sog2d
