#pragma once

#include <deque>
#include <vector>

#include "lammps.h"
#include "solver/near_field.h"

namespace LAMMPS_NS::SOG2D {

/// Whether the sub-styles of a hybrid may leave their pairs to one of them, because nothing asks
/// which of them a force or an energy came from.
bool may_share_sums(const LAMMPS &lmp);

/// As few near fields as give the terms of some styles.
class SharedSums {
 public:
  struct Member {
    const sog2d::NearTerms *terms;
    int revision;  ///< changes with the terms
    sog2d::Interactions interactions;
  };
  struct Sum {
    sog2d::Interactions interactions;
    sog2d::NearField near_field;
  };

  /// Before each run.
  void set_up();
  std::deque<Sum> &for_members(const std::vector<Member> &members);

  [[nodiscard]] std::size_t listed_pairs() const;
  [[nodiscard]] std::size_t bytes() const;

 private:
  std::vector<Member> members_;
  std::deque<Sum> sums_;
};

}  // namespace LAMMPS_NS::SOG2D
