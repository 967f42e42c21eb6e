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

}  // namespace LAMMPS_NS::SOG2D
