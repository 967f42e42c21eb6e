#pragma once

// What a host asks of a solver for one run.

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "planning/request.h"
#include "solver/stock_accuracy.h"
#include "support/precision.h"

namespace sog2d {

/// The C of -C / r^6 between the types of atoms.
class DispersionCoefficients {
 public:
  virtual ~DispersionCoefficients() = default;
  [[nodiscard]] virtual double between(int type_i, int type_j) const = 0;
  /// Since the last call. The same on all ranks.
  virtual bool have_changed() = 0;
  /// The atoms that are taken out for a trial, as a group mask.
  [[nodiscard]] virtual int withdrawn_groups() const = 0;
};

/// Whether the host may bring in atoms, for a trial or for good.
enum class Insertions : std::uint8_t {
  NONE,
  ANNOUNCED,    ///< by Solver::note_new_charges()
  UNANNOUNCED,  ///< with no word before the near field is computed
};

/// Which cutoffs a plan may have beside the given one. For a longer one, the host must make its
/// ghosts reach as far as Term::cutoff() after each set-up.
enum class CutoffFreedom : std::uint8_t { NONE, SHORTER, ANY };

/// For one law.
struct TermSetup {
  /// Its error is left to the solver, which takes any that is given as a further bound.
  Request request;
  double units = 1;                  ///< of the host's energies, over the core's
  bool splitting_is_copied = false;  ///< to where a change cannot reach it during the run
  bool is_partial = false;           ///< whether some near field is known to be left out
  bool may_become_partial = false;   ///< as other types get charges
  bool shows_splitting = false;      ///< in some result, even if no near field is left out
  Insertions insertions = Insertions::NONE;
  std::optional<StockTuning> stock_tuning{};
  CutoffFreedom freedom = CutoffFreedom::NONE;
  double longest_cutoff = HUGE_VAL;  ///< that the host has ghosts for, if it is not the given one
  bool can_move_ghosts = true;       ///< in this set-up
  /// How far each type's short-range term reaches, if it may be summed along with this law.
  std::vector<double> short_range_of_types{};
};

struct Setup {
  double accuracy = 0;  ///< the RMS force error allowed in all, in the host's units
  std::optional<TermSetup> coulomb{};
  std::optional<TermSetup> dispersion{};
  DispersionCoefficients *coefficients = nullptr;  ///< must outlive the run

  bool has_curves = false;  ///< in some near field, whose tables then get a share of the error

  int electrode_groups = 0;  ///< the mask of atoms that will get charges
  int resting_groups = 0;    ///< and of those that nothing moves

  std::optional<Precision> precision{};  ///< nothing to have it chosen
  bool needs_double = false;             ///< because all energies may be subtracted
  int verify_samples = 0;
};

}  // namespace sog2d
