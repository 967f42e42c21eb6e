#pragma once

#include "comm.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// Makes ghosts reach further, as `comm_modify cutoff` would. A longer cutoff of the pair style
/// would do that too, but many computes take their range from it.
class GhostReach : protected Pointers {
 public:
  explicit GhostReach(LAMMPS *lmp) : Pointers(lmp) {}
  GhostReach(const GhostReach &) = delete;
  GhostReach &operator=(const GhostReach &) = delete;
  ~GhostReach() noexcept override { release(); }

  [[nodiscard]] bool is_extended() const { return extended_ > 0; }

  /// Takes effect when LAMMPS next sets up its communication.
  void extend_to(double reach)
  {
    release();
    given_ = comm->cutghostuser;
    if (reach > given_) comm->cutghostuser = extended_ = reach;
  }

  /// Leaves what anyone else has set since.
  void release()
  {
    if (is_extended() && comm && comm->cutghostuser == extended_) comm->cutghostuser = given_;
    extended_ = 0;
  }

 private:
  double given_ = 0;
  double extended_ = 0;
};

}  // namespace LAMMPS_NS::SOG2D
