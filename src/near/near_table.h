#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "splitting/splitting.h"
#include "support/polynomials.h"

namespace sog2d {

/// The far field F inside the cutoff, which the near field subtracts from its law. F is smooth in
/// r^2, so the table has a single interval, and holds a polynomial in t = 2 r^2 / cutoff^2 - 1. The
/// tabulated force is the exact derivative of the tabulated energy.
class NearTable {
 public:
  /// `tolerance` bounds the error in the force between two unit charges.
  NearTable(const Splitting &splitting, double tolerance);

  [[nodiscard]] RadialValue at(double r2) const
  {
    const double t = r2 * (2 / cutoff2_) - 1;
    return {paired_horner(value_, t), paired_horner(slope_over_r_, t)};
  }

  /// One of its two polynomials at several distances.
  template <std::size_t COUNT>
  [[nodiscard]] std::array<double, COUNT> at(const std::vector<double> &coefficients,
                                             std::array<double, COUNT> r2) const
  {
    std::array<double, COUNT> &t = r2, sums{};
    for (double &one : t) one = one * (2 / cutoff2_) - 1;
    for (auto coefficient = coefficients.rbegin(); coefficient != coefficients.rend();
         ++coefficient)
      for (std::size_t n = 0; n < COUNT; ++n) sums[n] = sums[n] * t[n] + *coefficient;
    return sums;
  }

  bool operator==(const NearTable &other) const
  {
    return cutoff2_ == other.cutoff2_ && value_ == other.value_;
  }

  [[nodiscard]] Law law() const { return law_; }
  [[nodiscard]] double cutoff() const { return std::sqrt(cutoff2_); }
  [[nodiscard]] double cutoff2() const { return cutoff2_; }
  [[nodiscard]] int degree() const { return static_cast<int>(slope_over_r_.size()) - 1; }
  [[nodiscard]] const std::vector<double> &value_coefficients() const { return value_; }
  [[nodiscard]] const std::vector<double> &slope_coefficients() const { return slope_over_r_; }

 private:
  Law law_;
  double cutoff2_;
  std::vector<double> value_;
  std::vector<double> slope_over_r_;
};

}  // namespace sog2d
