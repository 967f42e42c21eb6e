#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "near/curve.h"
#include "support/aligned_vector.h"
#include "support/geometry.h"
#include "support/span.h"

namespace sog2d {

using Curves = std::vector<std::shared_ptr<const Curve>>;

/// Curves as polynomials on intervals of r^2, which the leading bits of that number pick. So the
/// intervals shrink towards a steep core. An interval whose measured error is too large holds NaN,
/// and its pairs are left to the curve itself: that serves for kinks, jumps and overlaps alike.
class CurveTable {
 public:
  /// The coefficients of an entry, by rising power of the way through its interval.
  static constexpr std::size_t OF_FORCE = 4;
  static constexpr std::size_t OF_ENERGY = 8;

  /// Row 0 is of zeros, and row n + 1 is that of curve n. The first entry of a row is for all
  /// distances below the second.
  template <typename Real>
  struct Entries {
    AlignedVector<Real> forces;
    AlignedVector<Real> energies;
  };

  /// Fits those that are new. Each is needed up to its reach.
  void follow(const Curves &curves, const std::vector<double> &reaches, double error);
  /// Has the next follow() halve the intervals. Returns false if they are as fine as they may be.
  bool refine();

  /// An octave of r^2 has 2^level intervals.
  [[nodiscard]] int level() const { return grid_.level; }
  /// Where the second entry of a row starts.
  [[nodiscard]] double lowest2() const { return grid_.start_of(1); }
  [[nodiscard]] std::size_t row_size() const { return grid_.row_size(); }
  template <typename Real>
  [[nodiscard]] const Entries<Real> &entries() const;

  [[nodiscard]] const Curve &curve_of(std::size_t row) const { return *curves_[row - 1]; }
  /// As the kernel finds it in double precision, inside the curve's reach.
  [[nodiscard]] double force_over_r(std::size_t row, double r2) const;

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(doubles_.forces, doubles_.energies, singles_.forces, singles_.energies);
  }

 private:
  friend class TableTrial;

  struct Grid {
    int first_octave = 0;
    int octaves = 0;
    int level = 0;

    static Grid around(const Interval &r2);
    [[nodiscard]] int finest_level(std::size_t curves) const;
    [[nodiscard]] std::size_t row_size() const { return 1 + (std::size_t(octaves) << level); }
    [[nodiscard]] double start_of(std::size_t entry) const;
    [[nodiscard]] std::size_t entry_of(double r2) const;
    bool operator==(const Grid &other) const
    {
      return first_octave == other.first_octave && octaves == other.octaves && level == other.level;
    }
  };

  void fit_row(std::size_t row, double reach);

  Curves curves_;
  double error_ = 0;
  int wanted_level_ = 0;
  Grid grid_;
  Entries<double> doubles_;
  Entries<float> singles_;
};

/// Finds out from a few intervals whether a table is any use for some curves.
class TableTrial {
 public:
  explicit TableTrial(double error) : error_(error) {}

  void add(const Curve &curve);
  [[nodiscard]] bool would_serve_most() const;
  [[nodiscard]] std::size_t curve_count() const { return seen_.size(); }

 private:
  double error_;
  std::set<std::string> seen_;
  double tried_ = 0;
  double unserved_ = 0;
};

template <>
inline const CurveTable::Entries<double> &CurveTable::entries() const
{
  return doubles_;
}

template <>
inline const CurveTable::Entries<float> &CurveTable::entries() const
{
  return singles_;
}

}  // namespace sog2d
