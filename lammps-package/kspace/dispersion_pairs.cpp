#include "kspace/dispersion_pairs.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "atom.h"
#include "error.h"
#include "force.h"
#include "group.h"
#include "host/extract.h"
#include "host/hybrid.h"
#include "host/unsupported.h"
#include "neighbor.h"
#include "pair/pair_sog.h"
#include "support/refusal.h"

namespace LAMMPS_NS::SOG2D {

DispersionPairs::DispersionPairs(LAMMPS *lmp, bool is_asked_for, bool is_lenient)
    : NearStyles(lmp, "dispersion")
{
  for (const auto &[pair, name] : sub_styles(*force))
    if (has_long_dispersion(*pair)) add_long_style(*pair, name);
  if (is_asked_for) add_cut_styles();
  if (!any()) return;
  if (is_hybrid(*force, "/scaled") || is_hybrid(*force, "/molecular"))
    throw Unsupported(fmt::format(
        "Long-range dispersion does not work with pair style {}; use hybrid or hybrid/overlay",
        force->pair_style));
  for (Pair *pair : styles())
    if (pair->tail_flag && !(is_lenient && has_long_dispersion(*pair)))
      error->all(FLERR,
                 "Pair_modify tail would count the long-range dispersion twice; use 'pair_modify "
                 "tail no'");
}

void DispersionPairs::add_long_style(Pair &pair, const std::string &name)
{
  const double *cutoff = scalar_of<double>(pair, "cut_LJ");
  if (!cutoff || !matrix_of(pair, "B"))
    throw Unsupported(fmt::format(
        "Pair style {} offers no coefficients for long-range dispersion; use lj/long or buck/long",
        name));
  add(pair, name, *cutoff, pair.ndisptablebits, 0);
  if (is_ours(&pair)) return;

  // A stock style ends its near field at a cutoff from pair_coeff, with no sign to the solver.
  const StockRecord record(pair, atom->ntypes);
  const bool is_buckingham = utils::strmatch(name, "^buck");
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j)
      if (pair.setflag[i][j] && record.coefficient(i, j, is_buckingham ? 2 : 0) != 0 &&
          record.coefficient(i, j, is_buckingham ? 3 : 2) < *cutoff)
        throw Unsupported(
            fmt::format("Long-range dispersion needs one cutoff for all types; remove that of "
                        "'pair_coeff {} {}'",
                        i, j));
}

void DispersionPairs::add_cut_styles()
{
  double common = any() ? cutoff() : 0;
  std::vector<SubStyle> served;
  for (const auto &[pair, name] : sub_styles(*force)) {
    if (has_long_dispersion(*pair)) continue;
    const PairSOG *ours = PairSOG::as_ours(pair);
    if (const double *coulomb = scalar_of<double>(*pair, "cut_coul"); coulomb && common == 0)
      common = *coulomb;
    if (ours && ours->can_have_tail())
      served.push_back({pair, name});
    else if (utils::strmatch(name, "^lj") || utils::strmatch(name, "^buck") ||
             utils::strmatch(name, "^born"))
      throw Unsupported(fmt::format(
          "Kspace_modify dispersion cannot add a tail to pair style {}, which cuts off or switches "
          "1/r^6 by itself; use lj/cut/coul/sog or lj/long/coul/long{}",
          name, ours ? "" : ", or run with '-sf sog2d'"));
  }
  if (!any() && (served.empty() || common == 0))
    throw Unsupported(
        fmt::format("Kspace_modify dispersion needs a pair style with a 1/r^6 term and a Coulomb "
                    "cutoff, not {}; use "
                    "lj/cut/coul/sog, or without charges 'lj/long/coul/long long off'",
                    force->pair_style));
  for (const auto &[pair, name] : served) add(*pair, name, common, 0, 0);
}

int DispersionPairs::withdrawn_groups() const
{
  int mask = 0;
  for (int n = 0; n < neighbor->nex_group; ++n)
    if (const char *name = group->names[neighbor->ex1_group[n]];
        name && utils::strmatch(name, "exclusion_group:"))
      mask |= group->bitmask[neighbor->ex1_group[n]];
  return mask;
}

double DispersionPairs::between(int i, int j) const
{
  double sum = 0;
  for (Pair *pair : styles()) {
    if (!acts_between(*pair, i, j)) continue;
    PairSOG *ours = PairSOG::as_ours(pair);
    sum += ours ? ours->dispersion_between(i, j) : matrix_of(*pair, "B")[i][j];
  }
  if (!std::isfinite(sum))
    throw sog2d::Refusal(fmt::format(
        "types {} and {} have no finite dispersion coefficient; check pair_coeff", i, j));
  return sum;
}

bool DispersionPairs::have_changed()
{
  const std::size_t types = atom->ntypes;
  seen_.resize(styles().size());
  bool is_new = false;
  for (std::size_t n = 0; n < seen_.size(); ++n) {
    if (const PairSOG *ours = PairSOG::as_ours(styles()[n])) {
      if (std::exchange(seen_[n].revision, ours->revision()) != ours->revision()) is_new = true;
      continue;
    }
    // Bytes are compared, as a hybrid leaves those of other sub-styles' types undefined.
    const double *const *rows = matrix_of(*styles()[n], "B");
    seen_[n].stock_rows.resize(types * (types + 1) / 2);
    double *kept = seen_[n].stock_rows.data();
    for (std::size_t i = 1, length = types; i <= types; kept += length, ++i, --length)
      if (std::memcmp(kept, rows[i] + i, length * sizeof(double)) != 0)
        std::copy_n(rows[i] + i, length, kept), is_new = true;
  }
  return is_new;
}

}  // namespace LAMMPS_NS::SOG2D
