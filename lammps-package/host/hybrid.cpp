#include "host/hybrid.h"

#include "pair_hybrid.h"

namespace LAMMPS_NS::SOG2D {
namespace {

/// PairHybrid has no public way to list its sub-styles.
struct HybridMembers : PairHybrid {
  static constexpr auto COUNT = &HybridMembers::nstyles;
  static constexpr auto STYLES = &HybridMembers::styles;
  static constexpr auto NAMES = &HybridMembers::keywords;
  static constexpr auto COUNT_BETWEEN = &HybridMembers::nmap;
  static constexpr auto BETWEEN = &HybridMembers::map;
};

}  // namespace

bool is_hybrid(const Force &force, const char *variant)
{
  return utils::strmatch(force.pair_style, std::string("^hybrid") + variant);
}

std::vector<SubStyle> sub_styles(Force &force)
{
  if (!force.pair) return {};
  const auto *hybrid = dynamic_cast<PairHybrid *>(force.pair);
  if (!hybrid) return {{force.pair, force.pair_style}};
  std::vector<SubStyle> found(hybrid->*HybridMembers::COUNT);
  for (std::size_t n = 0; n < found.size(); ++n)
    found[n] = {(hybrid->*HybridMembers::STYLES)[n], (hybrid->*HybridMembers::NAMES)[n]};
  return found;
}

std::vector<Pair *> sub_styles_between(Force &force, int type_i, int type_j)
{
  const auto &hybrid = dynamic_cast<PairHybrid &>(*force.pair);
  std::vector<Pair *> found((hybrid.*HybridMembers::COUNT_BETWEEN)[type_i][type_j]);
  for (std::size_t n = 0; n < found.size(); ++n)
    found[n] = (hybrid.*HybridMembers::STYLES)[(hybrid.*HybridMembers::BETWEEN)[type_i][type_j][n]];
  return found;
}

}  // namespace LAMMPS_NS::SOG2D
