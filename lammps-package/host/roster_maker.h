#pragma once

#include <functional>
#include <vector>

#include "host/breakable_bonds.h"
#include "near/roster.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Tells the core which atoms pair with which, by the rules of LAMMPS's own lists.
class RosterMaker : protected Pointers {
 public:
  explicit RosterMaker(LAMMPS *lmp) : Pointers(lmp), breakable_bonds_(lmp) {}

  /// Atoms that agree in these are one class.
  struct Traits {
    int type;
    int groups;
    bool is_charged;
  };

  struct Wishes {
    std::function<sog2d::Roster::Rule(const Traits &, const Traits &)> rule;
    int groups = 0;                                    ///< the mask of those that the rule looks at
    const std::vector<int> *kinds_of_types = nullptr;  ///< null for a single kind
    const std::vector<char> *taken_ghosts = nullptr;   ///< null to share all ghosts
    bool sets_bonded_apart = false;
    bool obeys_exclusions = true;
  };

  /// Before a run in which bonded atoms are set apart. Collective.
  void init() { breakable_bonds_.init(); }
  void fill(sog2d::Roster &roster, const Wishes &wishes);

  /// Types, charges and breakable bonds may change without a reneighbouring.
  [[nodiscard]] bool have_traits_changed() const;

  [[nodiscard]] std::size_t bytes() const { return sog2d::bytes_of(signatures_); }

 private:
  [[nodiscard]] int signature_of(int i) const;
  [[nodiscard]] int groups_in_exclusions() const;
  [[nodiscard]] unsigned left_by_exclusions(const Traits &a, const Traits &b) const;
  std::vector<Traits> classify(sog2d::Roster &roster, const Wishes &wishes) const;
  void list_bonds(sog2d::Roster &roster);
  void add_nearest_images(sog2d::Roster &roster, int i, tagint partner, int level) const;

  std::vector<int> signatures_;
  BreakableBonds breakable_bonds_;
};

}  // namespace LAMMPS_NS::SOG2D
