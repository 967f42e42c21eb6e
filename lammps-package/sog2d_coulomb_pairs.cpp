#include "sog2d_coulomb_pairs.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "group.h"
#include "neigh_request.h"
#include "neighbor.h"
#include "pair_hybrid.h"

namespace LAMMPS_NS::SOG2D {
namespace {

/// PairHybrid has no public way to list its sub-styles.
struct HybridMembers : PairHybrid {
  static int count(const PairHybrid &hybrid) { return hybrid.*(&HybridMembers::nstyles); }
  static Pair &style(const PairHybrid &hybrid, int n)
  {
    return *(hybrid.*(&HybridMembers::styles))[n];
  }
  static const char *name(const PairHybrid &hybrid, int n)
  {
    return (hybrid.*(&HybridMembers::keywords))[n];
  }

  static std::vector<Pair *> styles_of(const PairHybrid &hybrid, int i, int j)
  {
    std::vector<Pair *> found((hybrid.*(&HybridMembers::nmap))[i][j]);
    for (std::size_t n = 0; n < found.size(); ++n)
      found[n] = &style(hybrid, (hybrid.*(&HybridMembers::map))[i][j][n]);
    return found;
  }
};

/// What a pair style needs from kspace that sog2d does not compute, or null.
const char *unsupported_need(const Pair &pair, const std::string &name)
{
  if (pair.dispersionflag) return "long-range dispersion";
  if (pair.dipoleflag || pair.spinflag) return "long-range point dipoles";
  if (utils::strmatch(name, "dielectric")) return "per-atom dielectric constants";
  if (pair.msmflag || utils::strmatch(name, "/esp")) return "the splitting of another solver";
  return nullptr;
}

}  // namespace

CoulombPairs::CoulombPairs(LAMMPS *lmp, bool four_site_water) : Pointers(lmp)
{
  if (force->pair && !force->pair->allocated)
    error->all(FLERR, "All pair coeffs are not set; use pair_coeff");
  if (const auto *hybrid = dynamic_cast<PairHybrid *>(force->pair))
    for (int n = 0; n < HybridMembers::count(*hybrid); ++n)
      consider(HybridMembers::style(*hybrid, n), HybridMembers::name(*hybrid, n), four_site_water);
  else if (force->pair)
    consider(*force->pair, force->pair_style, four_site_water);

  if (four_site_water && !water_style_)
    error->all(FLERR,
               "Kspace style {} needs a TIP4P pair style such as lj/cut/tip4p/sog or "
               "lj/cut/tip4p/long, not {}; "
               "without TIP4P water, use kspace_style sog2d",
               force->kspace_style, force->pair_style);
  if (styles_.empty())
    error->all(
        FLERR,
        "Kspace style {} is incompatible with pair style {}, which has no long-range Coulomb term; "
        "use lj/cut/coul/sog, coul/sog or a coul/long style",
        force->kspace_style, force->pair_style);
  if (!(cutoff_ > 0 && std::isfinite(cutoff_)))
    error->all(FLERR,
               "Kspace style {} needs a positive Coulomb cutoff, not {}; set one in pair_style",
               force->kspace_style, cutoff_);
  if (has_exclusions() || utils::strmatch(force->pair_style, "^hybrid/scaled"))
    is_always_partial_ = true;
}

bool CoulombPairs::has_exclusions() const
{
  // Monte Carlo fixes exclude a group of their own, whose atoms they first discharge.
  const auto is_users = [this](int excluded) {
    const char *name = group->names[excluded];
    return name && !utils::strmatch(name, "exclusion_group:");
  };
  return neighbor->includegroup != 0 || neighbor->nex_type > 0 || neighbor->nex_mol > 0 ||
         std::any_of(neighbor->ex1_group, neighbor->ex1_group + neighbor->nex_group, is_users);
}

bool CoulombPairs::wants_exact_table() const
{
  return !is_ewald_ && std::any_of(styles_.begin(), styles_.end(),
                                   [](const Pair *pair) { return pair->ncoultablebits == 0; });
}

bool CoulombPairs::is_partial(double far_field_scale) const
{
  if (is_always_partial_) return true;
  for (Pair *pair : styles_) {
    int dimensions = 0;
    const auto *scale = static_cast<double **>(pair->extract("scale", dimensions));
    if (!scale || dimensions != 2) {
      if (far_field_scale != 1) return true;
      continue;
    }
    // Stock styles leave the scale of mixed types unset.
    for (int i = 1; i <= atom->ntypes; ++i)
      for (int j = i; j <= atom->ntypes; ++j)
        if ((pair->setflag[i][j] || !is_ewald_) && scale[i][j] != far_field_scale) return true;
  }
  return false;
}

void CoulombPairs::consider(Pair &pair, const std::string &name, bool four_site_water)
{
  if (const char *need = unsupported_need(pair, name))
    error->all(FLERR,
               "Pair style {} needs {}, which kspace style {} does not compute; use a coul/sog or "
               "coul/long style "
               "for point charges",
               name, need, force->kspace_style);
  const bool is_ewald = pair.ewaldflag || pair.pppmflag;
  if (!is_ewald && !dynamic_cast<USeriesPair *>(&pair)) return;

  int dimensions = 0;
  const auto *terms = static_cast<const int *>(pair.extract("ewald_order", dimensions));
  constexpr int COULOMB_TERM = 1 << 1;
  if (terms && !(*terms & COULOMB_TERM)) return;
  const auto *cutoff = static_cast<const double *>(pair.extract("cut_coul", dimensions));
  if (!cutoff || dimensions != 0)
    error->all(FLERR,
               "Pair style {} has no single Coulomb cutoff; use a coul/sog or coul/long style",
               name);

  if (pair.tip4pflag && !four_site_water)
    error->all(FLERR,
               "Pair style {} puts charges on TIP4P M sites; use kspace_style sog2d/tip4p, not {}",
               name, force->kspace_style);
  if (!styles_.empty() && is_ewald != is_ewald_)
    error->all(
        FLERR,
        "The hybrid pair style mixes coul/sog and coul/long sub-styles, which split the Coulomb "
        "interaction differently; use only one kind");
  if (!styles_.empty() && *cutoff != cutoff_)
    error->all(FLERR,
               "The Coulomb cutoffs of the hybrid sub-styles differ ({} and {}); make them equal",
               cutoff_, *cutoff);

  styles_.push_back(&pair);
  if (pair.tip4pflag) water_style_ = &pair;
  is_ewald_ = is_ewald;
  cutoff_ = *cutoff;
  if (utils::strmatch(name, "^table")) is_tabulated_ = true;
  if (utils::strmatch(name, "/soft")) is_always_partial_ = true;
  for (const char *suffix : {"/gpu", "/kk", "/intel"})  // these copy g_ewald elsewhere
    keeps_own_g_ewald_ =
        keeps_own_g_ewald_ || utils::strmatch(name, suffix) ||
        (lmp->suffix_enable && lmp->suffix && std::string("/") + lmp->suffix == suffix);
}

double CoulombPairs::stock_precision() const
{
  constexpr double POLYNOMIAL = 4e-7;
  constexpr double TABLE_OF_12_BITS = 2e-6;  // linear interpolation: each bit gains a factor of 4
  double worst = POLYNOMIAL;
  for (const Pair *pair : styles_)
    if (pair->ncoultablebits > 0)
      worst = std::max(worst, TABLE_OF_12_BITS * std::pow(4.0, 12 - pair->ncoultablebits));
  return worst;
}

void CoulombPairs::follow_g_ewald() const
{
  // Styles read g_ewald only in init_style, which also asks again for the lists that they have.
  const int requests = neighbor->nrequest;
  for (Pair *pair : styles_) pair->init_style();
  for (; neighbor->nrequest > requests; --neighbor->nrequest) {
    delete neighbor->requests[neighbor->nrequest - 1];
    neighbor->requests[neighbor->nrequest - 1] = nullptr;
  }
}

void CoulombPairs::check_coverage(int uncharged_too, int oxygen_type)
{
  if (!dynamic_cast<PairHybrid *>(force->pair)) return;
  is_charged_.assign(atom->ntypes + 1, 0);
  for (int i = 0; i < atom->nlocal; ++i)
    if (atom->q[i] != 0 || (atom->mask[i] & uncharged_too)) is_charged_[atom->type[i]] = 1;
  MPI_Allreduce(MPI_IN_PLACE, is_charged_.data(), atom->ntypes + 1, MPI_INT, MPI_MAX, world);
  if (is_charged_ == checked_types_) return;

  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j)
      if (is_charged_[i] && is_charged_[j]) check_pair_of_types(i, j, oxygen_type);
  checked_types_ = is_charged_;
}

std::vector<Pair *> CoulombPairs::coulomb_styles_of(int i, int j) const
{
  std::vector<Pair *> found;
  for (Pair *pair : HybridMembers::styles_of(dynamic_cast<PairHybrid &>(*force->pair), i, j))
    if (std::find(styles_.begin(), styles_.end(), pair) != styles_.end()) found.push_back(pair);
  return found;
}

void CoulombPairs::check_pair_of_types(int i, int j, int oxygen_type)
{
  const std::vector<Pair *> covering = coulomb_styles_of(i, j);
  for (const Pair *pair : covering)
    if ((i == oxygen_type || j == oxygen_type) && !pair->tip4pflag)
      error->all(FLERR,
                 "The Coulomb sub-style of atom types {} and {} does not know of TIP4P M sites; "
                 "give them the TIP4P sub-style with pair_coeff",
                 i, j);
  // These two share a pair of types among sub-styles on purpose.
  if (covering.size() > 1 && !utils::strmatch(force->pair_style, "^hybrid/scaled") &&
      !utils::strmatch(force->pair_style, "^hybrid/molecular"))
    error->all(FLERR,
               "Charged atom types {} and {} are covered by more than one Coulomb sub-style of the "
               "hybrid pair style; use pair_coeff to give them exactly one",
               i, j);
  if (!covering.empty()) return;

  is_always_partial_ = true;
  const bool is_none =
      HybridMembers::styles_of(dynamic_cast<PairHybrid &>(*force->pair), i, j).empty();
  if (is_none || (neighbor->nex_type > 0 && neighbor->ex_type[i][j])) return;
  // A wall lacks the Coulomb term among all its types. Anything else looks like an oversight.
  const bool is_wall = coulomb_styles_of(i, i).empty() && coulomb_styles_of(j, j).empty();
  if (!is_wall && !has_exclusions())
    error->all(FLERR,
               "Charged atom types {0} and {1} are covered by no Coulomb sub-style of the hybrid "
               "pair style; give them a coul/sog or coul/long sub-style, or if they are not to "
               "interact, use 'pair_coeff {0} {1} none' or 'neigh_modify exclude type {0} {1}'",
               i, j);
  if (comm->me == 0 && !std::exchange(has_warned_, true))
    error->warning(FLERR,
                   "Charged atom types {} and {} have no Coulomb sub-style, so they feel only each "
                   "other's far field. That is right only if they are held in place or excluded",
                   i, j);
}

}  // namespace LAMMPS_NS::SOG2D
