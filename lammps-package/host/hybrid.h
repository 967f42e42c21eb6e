#pragma once

#include <string>
#include <vector>

#include "force.h"
#include "pair.h"

namespace LAMMPS_NS::SOG2D {

struct SubStyle {
  Pair *pair;
  std::string name;
};

[[nodiscard]] bool is_hybrid(const Force &force, const char *variant = "");

/// The sub-styles of a hybrid in their order, or else the pair style itself, if there is one.
std::vector<SubStyle> sub_styles(Force &force);

/// Those of an initialised hybrid that act between two types, with type_i <= type_j. Collective.
std::vector<Pair *> sub_styles_between(Force &force, int type_i, int type_j);

}  // namespace LAMMPS_NS::SOG2D
