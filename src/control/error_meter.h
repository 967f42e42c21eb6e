#pragma once

#include <cstddef>
#include <optional>
#include <utility>

#include "control/active_plan.h"
#include "control/measured_error.h"
#include "planning/request.h"

namespace sog2d {

/// The charges, with all that a solver needs to know of where they are.
struct ChargesOnMesh {
  const Charges &charges;
  const AnchoredCensus &anchored;
  Region coverage;
};

/// In fractions of the request.
struct Measurement {
  double error = 0;        ///< the worst of those in force, in energy and in tension
  double energy_bias = 0;  ///< the error of the energy, for each site and unit of length
};

/// Measures plans on the actual charges, against a far tighter one: the yardstick. The error model
/// takes charges to be uncorrelated, but crystals and charged sheets add their errors in step, and
/// neutral molecules cancel theirs. All methods are collective.
class ErrorMeter {
 public:
  explicit ErrorMeter(const Decomposition &decomposition) : decomposition_(decomposition) {}

  /// Makes a yardstick for plans that have this cutoff and cover so much, whose errors are `bias`
  /// times the model's. Near the limit of rounding there is none.
  void prepare(const Request &request, double cutoff, const Conditions &conditions,
               const Vec3 &covered, double bias);

  /// Finds the right fields on a sample of the charges.
  void take_reference(const ChargesOnMesh &placed, const Request &request);

  /// For the charges of the last reference; zero without a yardstick.
  Measurement measure(ActivePlan &active_plan, const ChargesOnMesh &placed,
                      const Request &request) const;

  /// The RMS force error against the direct sum on `samples` sites, and how many there were.
  std::pair<double, std::size_t> verify(ActivePlan &active_plan, const ChargesOnMesh &placed,
                                        const Request &request, int samples) const;

 private:
  [[nodiscard]] std::vector<Field> fields_of(const Solution &far, const NearTable &table,
                                             const Charges &charges,
                                             const std::vector<Probe> &probes,
                                             double closest) const;
  /// That of the pairs beyond the cutoff.
  [[nodiscard]] double tension_of(const Solution &far, const NearTable &table,
                                  const Charges &charges) const;

  const Decomposition &decomposition_;
  std::unique_ptr<ActivePlan> yardstick_;
  std::vector<Probe> probes_;
  std::vector<Field> expected_;
  double closest_ = 0;  // of the pairs that have their bare term in it
  double expected_tension_ = 0;
};

/// Says when a plan in use should be measured again.
class MeasurementClock {
 public:
  void restart(const Census &census);
  void tick() { ++waited_; }
  void note_measurement(const Census &census);

  /// Brings the measurement forward if the multipoles have jumped.
  void look_at(const Multipoles &now, const Census &census, double cutoff);
  [[nodiscard]] bool is_due() const { return is_surprised_ || waited_ >= interval_; }

 private:
  Multipoles measured_at_;
  int waited_ = 0;
  int interval_ = 0;
  int quiet_ = 0;  // evaluations in which no jump counts
  bool is_surprised_ = false;
};

}  // namespace sog2d
