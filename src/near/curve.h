#pragma once

// A term of any form, as a function of the distance.

#include <functional>
#include <string>
#include <vector>

namespace sog2d {

struct TermValue {
  double force_over_r = 0;
  double energy = 0;
};

struct Curve {
  /// Below the cutoff. The factor is that for how the pair is bonded, and 1 if it is not.
  std::function<TermValue(double r2, double factor)> at;
  double cutoff = 0;
  std::string identity;  ///< the same only for curves that are equal
  double start = 0;      ///< below which it may be asked only for a pair that is really there
  /// Whether it is known to have no narrow feature, which few samples would miss.
  bool is_gentle = false;

  /// A distance at which its force jumps by an error that has been allowed for, and may be
  /// smoothed.
  double seam = 0;

  /// The square of the distance below which pairs are too rare to be worth a table.
  [[nodiscard]] double lowest2() const;
  /// The last one for which it may be asked.
  [[nodiscard]] double highest2() const;
};

/// The square of a distance that is still inside a cutoff, however that is rounded.
double square_just_inside(double cutoff);

/// Their bytes.
std::string identity_of(const std::vector<double> &numbers);

/// Shares out among the pairs of a site the RMS error that a curve may add to its force.
class CurveTolerance {
 public:
  CurveTolerance(double error, const Curve &curve) : error_(error), cutoff_(curve.cutoff) {}

  /// For one pair. Close ones are few, and may err more.
  [[nodiscard]] double of_force(double r) const;
  /// How many partners a site may have in a thin shell.
  [[nodiscard]] double partners_in(double r, double thickness) const;
  /// For all that is left out of a site's energy or virial. Such errors add up with one sign.
  [[nodiscard]] double of_tail() const;

 private:
  double error_;
  double cutoff_;
};

/// Where a curve ends, or has died away within the error. 0 if it is nothing throughout.
double reach_of(const Curve &curve, double error);

}  // namespace sog2d
