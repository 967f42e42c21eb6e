#pragma once

#include <cstdint>
#include <vector>

#include "arrays/local_atoms.h"
#include "atoms/topology.h"
#include "near/pair_problem.h"

namespace sog2d {

/// Takes out the interaction of some pairs, each at its nearest image. Close ones, whose bare terms
/// could be lost in rounding, are bonds to the near field. The others are subtracted.
class Exclusions : public Topology {
 public:
  explicit Exclusions(const LocalAtoms &local) : local_(local) {}

  /// After the local atoms have followed the problem.
  void follow(const Problem &problem);

  BondFinder bond_finder(const PairSelection &selection) override;
  [[nodiscard]] std::uint64_t bond_signature() const override { return revision_; }

  /// From the results for all atoms.
  void subtract(const Problem &problem, Span<Field> fields, PairTotals &totals) const;
  [[nodiscard]] bool is_bonded(std::int64_t i, std::int64_t j) const;

 private:
  void sort_out(const Problem &problem);

  const LocalAtoms &local_;
  std::vector<AtomPair> given_;
  std::vector<char> was_charged_;
  Numbering numbering_;
  std::uint64_t revision_ = 0;
  std::vector<AtomPair> bonded_;  // sorted, and in both orders
  std::vector<AtomPair> subtracted_;
};

}  // namespace sog2d
