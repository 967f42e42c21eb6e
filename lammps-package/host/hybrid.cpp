// LAMMPS does not install pair_hybrid.h, and the layout of its class changes between releases. So
// all is asked through Force and Pair.

#include "host/hybrid.h"

#include "host/scoped_value.h"

namespace LAMMPS_NS::SOG2D {

bool is_hybrid(const Force &force, const char *variant)
{
  return utils::strmatch(force.pair_style, std::string("^hybrid") + variant);
}

std::vector<SubStyle> sub_styles(Force &force)
{
  if (!force.pair) return {};
  if (!is_hybrid(force)) return {{force.pair, force.pair_style}};

  // The search ends at the hybrid if its own name matches. Every other name has another letter.
  std::string bare_name = "hybrid";
  const ScopedValue name(force.pair_style, bare_name.data());
  std::vector<SubStyle> found;
  while (Pair *pair = force.pair_match("[^hybrid]", 0, static_cast<int>(found.size()) + 1)) {
    if (!found.empty() && pair == found.front().pair) break;  // a lone one answers to any number
    found.push_back({pair, force.pair_match_ptr(pair)});
  }
  return found;
}

}  // namespace LAMMPS_NS::SOG2D
