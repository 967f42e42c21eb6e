#include "kspace/coulomb_pairs.h"

#include <utility>

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "host/compat.h"
#include "host/extract.h"
#include "host/hybrid.h"
#include "host/unsupported.h"
#include "neighbor.h"
#include "pair/pair_sog.h"

namespace LAMMPS_NS::SOG2D {
namespace {

/// What a pair style needs from kspace that sog2d does not compute, or null.
const char *unsupported_need(Pair &pair, const std::string &name)
{
  if (pair.dipoleflag || pair.spinflag) return "long-range point dipoles";
  if (utils::strmatch(name, "dielectric")) return "per-atom dielectric constants";
  if ((pair.msmflag && !PairSOG::as_ours(&pair)) || utils::strmatch(name, "/esp"))
    return "the splitting of another solver";
  return nullptr;
}

}  // namespace

CoulombPairs::CoulombPairs(LAMMPS *lmp, bool four_site_water, bool is_lenient)
    : NearStyles(lmp, "Coulomb"), is_lenient_(is_lenient)
{
  for (const auto &[pair, name] : sub_styles(*force)) consider(*pair, name, four_site_water);

  if (four_site_water && !water_style_)
    throw Unsupported(
        fmt::format("Kspace style {} needs a TIP4P pair style such as lj/cut/tip4p/sog or "
                    "lj/cut/tip4p/long, not {}; "
                    "without TIP4P water, use kspace_style sog2d",
                    force->kspace_style, force->pair_style));
  if (!named_style_.empty() && !unnamed_style_.empty())
    throw Unsupported(fmt::format(
        "Pair style {} would hold {} to Ewald's splitting and LAMMPS's list; use its sog form too",
        unnamed_style_, named_style_));
  if (has_exclusions()) leaves_pairs_out_ = true;
  if (is_hybrid(*force, "/scaled")) is_softened_ = true;
}

bool CoulombPairs::is_partial(double far_field_scale) const
{
  return leaves_pairs_out_ || is_scaled_unlike(far_field_scale);
}

bool CoulombPairs::has_scale_unlike(Pair &pair, double factor) const
{
  const double *const *scale = matrix_of(pair, "scale");
  if (!scale) return factor != 1;
  // Stock styles leave the scale of mixed types unset.
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j)
      if (pair.setflag[i][j] && scale[i][j] != factor) return true;
  return false;
}

bool CoulombPairs::has_scales() const
{
  return is_softened_ || std::any_of(styles().begin(), styles().end(),
                                     [this](Pair *pair) { return has_scale_unlike(*pair, 1); });
}

bool CoulombPairs::is_scaled_unlike(double factor) const
{
  return is_softened_ || std::any_of(styles().begin(), styles().end(), [&](Pair *pair) {
           PairSOG *ours = PairSOG::as_ours(pair);
           return ours ? ours->coulomb_scale() != factor : has_scale_unlike(*pair, factor);
         });
}

void CoulombPairs::consider(Pair &pair, const std::string &name, bool four_site_water)
{
  if (const char *need = unsupported_need(pair, name))
    throw Unsupported(fmt::format(
        "Pair style {} needs {}, which kspace style {} does not compute; use a coul/sog or "
        "coul/long style "
        "for point charges",
        name, need, force->kspace_style));
  const PairSOG *ours = PairSOG::as_ours(&pair);
  if (ours && atom->molecular == Atom::TEMPLATE && !CAN_READ_TEMPLATES)
    throw Unsupported(fmt::format(
        "Pair style {} needs a sog2d that was built from LAMMPS's sources to read atom_style "
        "template; use a coul/long style with kspace_style sog2d and no suffix",
        name));
  if (!(ours ? ours->has_coulomb() : has_long_coulomb(pair))) return;

  const double *cutoff = scalar_of<double>(pair, "cut_coul");
  if (!cutoff)
    throw Unsupported(fmt::format(
        "Pair style {} has no single Coulomb cutoff; use a coul/sog or coul/long style", name));

  if (pair.tip4pflag && !four_site_water)
    throw Unsupported(fmt::format(
        "Pair style {} puts charges on TIP4P M sites; use kspace_style sog2d/tip4p, not {}", name,
        force->kspace_style));

  constexpr double STOCK_ERFC_ERROR = 4e-7;
  add(pair, name, *cutoff, pair.ncoultablebits, STOCK_ERFC_ERROR);
  if (pair.tip4pflag) water_style_ = &pair;
  if (ours && utils::strmatch(name, "/sog$")) named_style_ = name;
  if (!dynamic_cast<PairSOG *>(&pair) && force->pair_map->count(name + "/sog2d") != 0)
    slow_style_ = name;
  if (!ours && utils::strmatch(name, "/long$") &&
      force->pair_map->count(name.substr(0, name.rfind('/')) + "/sog") != 0)
    unnamed_style_ = name;
  if (!ours && utils::strmatch(name, "/soft")) is_softened_ = true;
  // One fades the near field out, and the other may have none between some types.
  if (utils::strmatch(name, "^buck6d") || utils::strmatch(name, "^dpd")) leaves_pairs_out_ = true;
}

bool CoulombPairs::are_set_for(const std::function<bool(int)> &has_type) const
{
  const std::size_t whole = styles_for_whole_term();
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j)
      if (has_type(i) && has_type(j) && (i == j || force->pair->setflag[i][j]) &&
          coulomb_styles_of(i, j).size() != whole)
        return false;
  return true;
}

// Hybrid/molecular has one sub-style within molecules, and one between them.
std::size_t CoulombPairs::styles_for_whole_term() const
{
  return is_hybrid(*force, "/molecular") ? 2 : 1;
}

void CoulombPairs::check_coverage(const sog2d::TypeSet &charged, int oxygen_type)
{
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j)
      if (charged.has(i) && charged.has(j)) check_pair_of_types(i, j, oxygen_type);
}

std::vector<Pair *> CoulombPairs::coulomb_styles_of(int i, int j) const
{
  std::vector<Pair *> found;
  for (Pair *pair : styles())
    if (acts_between(*pair, i, j)) found.push_back(pair);
  return found;
}

bool CoulombPairs::is_mimicked(int i, int j) const
{
  // With several collections, LAMMPS gives a type ghosts only as far as its own pairs reach.
  const auto has_ghosts = [&](int type) {
    const double *cutoffs2 = force->pair->cutsq[type];
    return comm->mode == Comm::SINGLE ||
           *std::max_element(cutoffs2 + 1, cutoffs2 + 1 + atom->ntypes) >= cutoff() * cutoff();
  };
  return mimicked_types_.has(i) && mimicked_types_.has(j) && force->pair->cutsq[i][j] > 0 &&
         coulomb_styles_of(i, j).empty() && has_ghosts(i) && has_ghosts(j);
}

std::vector<std::vector<bool>> CoulombPairs::uncovered_types_of(const Pair &pair) const
{
  std::vector<std::vector<bool>> found;
  if (!any() || &pair != (water_style_ ? water_style_ : styles().front())) return found;
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = 1; j <= atom->ntypes; ++j) {
      if (!is_mimicked(i, j)) continue;
      found.resize(atom->ntypes + 1, std::vector<bool>(atom->ntypes + 1));
      found[i][j] = true;
    }
  return found;
}

void CoulombPairs::object(const std::string &message)
{
  if (!is_lenient_) error->all(FLERR, message);
  if (comm->me == 0 && !std::exchange(has_warned_, true)) error->warning(FLERR, message);
}

void CoulombPairs::check_pair_of_types(int i, int j, int oxygen_type)
{
  const std::vector<Pair *> covering = coulomb_styles_of(i, j);
  for (const Pair *pair : covering)
    if ((i == oxygen_type || j == oxygen_type) && !pair->tip4pflag)
      object(fmt::format(
          "The Coulomb sub-style of atom types {} and {} does not know of TIP4P M sites; "
          "give them the TIP4P sub-style with pair_coeff",
          i, j));
  const std::size_t whole = styles_for_whole_term();
  if (covering.size() > whole && !is_hybrid(*force, "/scaled"))
    object(fmt::format(
        "Charged atom types {} and {} are covered by more than one Coulomb sub-style of the "
        "hybrid pair style; use pair_coeff to give them exactly one",
        i, j));
  if (covering.size() != whole) (is_mimicked(i, j) ? has_mimicked_ : leaves_pairs_out_) = true;
  if (!covering.empty()) return;

  const bool is_none = force->pair->cutsq[i][j] == 0;
  if (is_none || (neighbor->nex_type > 0 && neighbor->ex_type[i][j])) return;
  // A wall lacks the Coulomb term among all its types. Anything else looks like an oversight.
  const bool is_wall = coulomb_styles_of(i, i).empty() && coulomb_styles_of(j, j).empty();
  if (!is_wall && !has_exclusions())
    return object(fmt::format(
        "Charged atom types {0} and {1} are covered by no Coulomb sub-style of the hybrid "
        "pair style; give them a coul/sog or coul/long sub-style, or if they are not to "
        "interact, use 'pair_coeff {0} {1} none' or 'neigh_modify exclude type {0} {1}'",
        i, j));
  if (comm->me == 0 && !std::exchange(has_warned_, true))
    error->warning(FLERR,
                   "Charged atom types {} and {} have no Coulomb sub-style, so they feel only each "
                   "other's far field. That is right only if they are held in place or excluded",
                   i, j);
}

}  // namespace LAMMPS_NS::SOG2D
