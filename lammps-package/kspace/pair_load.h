#pragma once

#include "compute.h"
#include "host/neighboring.h"

namespace LAMMPS_NS::SOG2D {

/// Shows `balance ... weight neigh` how many pairs this rank has. That sums the lengths in LAMMPS's
/// first half list, so this poses as a compute that wants one, and never has it built.
class PairLoad : private Compute {
 public:
  explicit PairLoad(LAMMPS *lmp);

  /// Asks for the list, if anything may weigh it. Must come before the pair style asks for its own.
  void offer();
  /// Call after the pair style has computed.
  void update();

 private:
  void init() override {}
  void init_list(int which, NeighList *given) override;
  [[nodiscard]] bigint count_pairs() const;
  void publish();

  NeighList *list_ = nullptr;  // LAMMPS keeps it, with no word, while the requests stay the same
  bigint pairs_ = 0;
  sog2d::Numbering numbering_;
};

}  // namespace LAMMPS_NS::SOG2D
