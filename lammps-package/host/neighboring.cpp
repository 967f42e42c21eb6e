#include "host/neighboring.h"

#include <utility>

namespace LAMMPS_NS::SOG2D {

void init_without_lists(LAMMPS *lmp, Pair &pair)
{
  Neighbor scratch(lmp);
  scratch.skin = lmp->neighbor->skin;
  scratch.cutneighmax = lmp->neighbor->cutneighmax;
  struct Restore {
    LAMMPS *lmp;
    Neighbor *real;
    ~Restore() { lmp->neighbor = real; }
  } const restore{lmp, std::exchange(lmp->neighbor, &scratch)};
  pair.init_style();
}

}  // namespace LAMMPS_NS::SOG2D
