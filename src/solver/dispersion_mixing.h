#pragma once

#include <memory>

#include "atoms/type_set.h"
#include "far/mixing.h"
#include "solver/setup.h"

namespace sog2d {

/// Keeps a Mixing, with a kind for each type, for the types that have appeared in a run. Those that
/// never do would only cost passes.
class DispersionMixing {
 public:
  /// Whether this rank has a type that is not mixed yet.
  [[nodiscard]] bool has(int type) const { return present_.has(type); }
  [[nodiscard]] bool lacks_any(const Atoms &atoms) const { return present_.lacks_any(atoms, all); }
  /// Collective.
  void add_types(const Atoms &atoms, const Communicator &comm);

  /// For the coefficients as they are now. It leaves out less than a part of the request's error,
  /// with a near field of this cutoff.
  const std::shared_ptr<const Mixing> &mixing(DispersionCoefficients &coefficients, int type_count,
                                              const Request &request, double cutoff);

 private:
  static bool all(int /*atom*/) { return true; }

  TypeSet present_;
  bool are_types_new_ = true;
  double cutoff_ = 0;
  Matrix energies_;  // -C
  std::shared_ptr<const Mixing> mixing_;
};

}  // namespace sog2d
