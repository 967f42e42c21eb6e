#include "kspace/near_styles.h"

#include <algorithm>
#include <cmath>

#include "atom.h"
#include "error.h"
#include "force.h"
#include "group.h"
#include "host/neighboring.h"
#include "host/unsupported.h"
#include "pair/pair_sog.h"

namespace LAMMPS_NS::SOG2D {

NearStyles::NearStyles(LAMMPS *lmp, const char *term) : Pointers(lmp), term_(term)
{
  if (force->pair && !force->pair->allocated)
    error->all(FLERR, "All pair coeffs are not set; use pair_coeff");
}

bool NearStyles::is_ours(Pair *pair)
{
  return PairSOG::as_ours(pair) != nullptr;
}

void NearStyles::add(Pair &pair, const std::string &name, double cutoff, int table_bits,
                     double least_error)
{
  if (!(cutoff > 0 && std::isfinite(cutoff)))
    throw Unsupported(
        fmt::format("Kspace style {} needs a positive {} cutoff, not {}; set one in pair_style",
                    force->kspace_style, term_, cutoff));
  if (any() && cutoff != cutoff_)
    throw Unsupported(
        fmt::format("The {} cutoffs of the hybrid sub-styles differ ({} and {}); make them equal",
                    term_, cutoff_, cutoff));
  styles_.push_back(&pair);
  cutoff_ = cutoff;
  for (const char *suffix : {"/gpu", "/kk", "/intel"})  // these copy g_ewald elsewhere
    keeps_own_g_ewald_ =
        keeps_own_g_ewald_ || utils::strmatch(name, suffix) ||
        (lmp->suffix_enable && lmp->suffix && std::string("/") + lmp->suffix == suffix);

  // A hybrid sets a sub-style's cutoffs for just the types that it gives to it.
  for (int i = 1; i <= atom->ntypes && &pair != force->pair && pair.allocated; ++i)
    std::fill_n(pair.cutsq[i] + 1, atom->ntypes, 0.0);

  constexpr double TABLE_OF_12_BITS = 2e-6;  // linear interpolation: each bit gains a factor of 4
  const double of_table = table_bits > 0 ? TABLE_OF_12_BITS * std::pow(4.0, 12 - table_bits) : 0;
  precision_of_stock_forms_ = std::max({precision_of_stock_forms_, least_error, of_table});
  if (is_ours(&pair)) {
    has_soft_cores_ = has_soft_cores_ || utils::strmatch(name, "/soft");
    return;
  }
  is_ewald_ = true;
  stock_precision_ = std::max({stock_precision_, least_error, of_table});
  if (!utils::strmatch(name, "/long") && !utils::strmatch(name, "^coul/streitz"))
    has_fixed_g_ewald_ = true;
}

void NearStyles::follow_g_ewald() const
{
  // Stock styles read g_ewald only in init_style.
  for (Pair *pair : styles_)
    if (!is_ours(pair)) init_without_lists(lmp, *pair);
}

bool NearStyles::wants_exact_table() const
{
  return std::any_of(styles_.begin(), styles_.end(),
                     [](Pair *pair) { return is_ours(pair) && pair->ncoultablebits == 0; });
}

bool NearStyles::is_any_off() const
{
  return std::any_of(styles_.begin(), styles_.end(), [this](const Pair *pair) {
    return !pair->compute_flag || !force->pair->compute_flag;
  });
}

bool NearStyles::has_exclusions() const
{
  // Monte Carlo fixes exclude a group of their own, whose atoms they first discharge.
  const auto is_users = [this](int excluded) {
    const char *name = group->names[excluded];
    return name && !utils::strmatch(name, "exclusion_group:");
  };
  for (const char *subtracting : {"quartic", "quartic/omp", "special"})
    if (force->bond && force->bond_match(subtracting)) return true;
  return neighbor->includegroup != 0 || neighbor->nex_type > 0 || neighbor->nex_mol > 0 ||
         std::any_of(neighbor->ex1_group, neighbor->ex1_group + neighbor->nex_group, is_users);
}

}  // namespace LAMMPS_NS::SOG2D
