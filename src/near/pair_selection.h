#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/span.h"

namespace sog2d {

/// Which sites take part in a sum over pairs, and with whom. A pair list holds for one selection.
struct PairSelection {
  static constexpr int ABSENT = -1;

  /// The pairs of two classes that count.
  enum Rule : std::uint8_t { NONE = 0, WITHIN_MOLECULE = 1, BETWEEN_MOLECULES = 2, ALL = 3 };

  struct Bond {
    int partner;
    int level;  ///< 1, 2 or 3 bonds apart
  };

  /// Some of the pairs, with interactions of their own. Subsets may overlap.
  struct Subset {
    std::vector<int> kinds;   ///< of each class, for its coefficients
    std::vector<Rule> rules;  ///< for each two classes, symmetric

    [[nodiscard]] Rule rule(std::size_t class_i, std::size_t class_j) const
    {
      return rules[class_i * kinds.size() + class_j];
    }
  };

  /// The first so many sites are this rank's own. The others, ghosts, pair only with those.
  std::size_t owned = 0;
  /// Whether each pair with a ghost is taken a second time elsewhere. It then counts half in the
  /// totals, and the ghost gets nothing.
  bool ghosts_are_shared = false;
  double skin = 0;

  std::vector<int> classes;             ///< of each site
  std::vector<Subset> subsets;          ///< which share the search and the packing
  std::vector<std::int64_t> molecules;  ///< of each site, or empty if no rule needs them

  /// Those of owned site i start at first_bond[i]. Both may be empty.
  std::vector<Bond> bonds;
  std::vector<std::size_t> first_bond;

  /// For two classes, whose sites pair only with those of the other.
  static Subset between_two_classes() { return {{0, 0}, {NONE, ALL, ALL, NONE}}; }

  [[nodiscard]] int kind_of(int site, std::size_t subset) const
  {
    return subsets[subset].kinds[classes[site]];
  }

  [[nodiscard]] bool allows(int i, int j, std::size_t subset) const
  {
    const bool is_within = !molecules.empty() && molecules[i] == molecules[j];
    return (subsets[subset].rule(classes[i], classes[j]) &
            (is_within ? WITHIN_MOLECULE : BETWEEN_MOLECULES)) != 0;
  }

  [[nodiscard]] Span<const Bond> bonds_of(std::size_t site) const
  {
    if (bonds.empty()) return {};
    return {bonds.data() + first_bond[site], first_bond[site + 1] - first_bond[site]};
  }

  [[nodiscard]] std::size_t bytes() const
  {
    std::size_t sum = bytes_of(classes, molecules, bonds, first_bond);
    for (const Subset &subset : subsets) sum += bytes_of(subset.kinds, subset.rules);
    return sum;
  }
};

}  // namespace sog2d
