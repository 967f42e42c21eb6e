#include "sog2d_near_field.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "kspace_sog2d.h"
#include "neigh_list.h"

namespace LAMMPS_NS::SOG2D {
namespace {

static_assert(sog2d::BOND_SHIFT == SBBITS);

/// A restart record of this format is the version, followed by the stock parent style's record.
constexpr int RESTART_FORMAT = 1;

}  // namespace

KSpaceSOG2D &NearField::kspace() const
{
  auto *found = dynamic_cast<KSpaceSOG2D *>(force->kspace);
  if (!found)
    error->all(FLERR,
               "Pair style {} needs kspace_style sog2d{}, not {}; with other solvers use the "
               "coul/long styles",
               force->pair_match_ptr(&pair_), pair_.tip4pflag ? "/tip4p" : "",
               force->kspace ? force->kspace_style : "none");
  return *found;
}

void NearField::set_lennard_jones(int type_i, int type_j, const sog2d::LennardJones &term)
{
  const std::size_t types = atom->ntypes + 1;
  lennard_jones_.resize(types * types);
  lennard_jones_[type_i * types + type_j] = lennard_jones_[type_j * types + type_i] = term;
}

sog2d::PairProblem NearField::interactions() const
{
  sog2d::PairProblem problem;
  problem.table = &kspace().supervisor().engine().table();
  problem.coulomb_constant = force->qqrd2e;
  problem.coulomb_scales = scales_;
  problem.types = atom->type;
  problem.type_count = atom->ntypes + 1;
  problem.lennard_jones = lennard_jones_;
  return problem;
}

sog2d::PairProblem NearField::begin_step()
{
  kspace().before_near_field();
  sog2d::PairProblem problem = interactions();

  const std::size_t count = atom->nlocal + atom->nghost;
  sites_.resize(count);
  const double *x = count > 0 ? atom->x[0] : nullptr;
  const double *q = atom->q;
  for (std::size_t i = 0; i < count; ++i, x += 3) sites_[i] = {x[0], x[1], x[2], q[i]};
  problem.sites = sites_;
  problem.list = {{pair_.list->ilist, static_cast<std::size_t>(pair_.list->inum)},
                  pair_.list->numneigh,
                  pair_.list->firstneigh};
  std::copy_n(force->special_coul, 4, problem.bonded_coulomb.begin());
  std::copy_n(force->special_lj, 4, problem.bonded_lennard_jones.begin());
  if (!force->newton_pair) problem.first_shared = atom->nlocal;
  if (pair_.eflag_global || pair_.vflag_global) problem.tally = sog2d::Tally::TOTALS;
  if (pair_.eflag_atom || pair_.vflag_atom) problem.tally = sog2d::Tally::PER_SITE;

  if (scales_) {  // one factor for all types keeps the vector loop
    std::optional<double> common;
    bool are_equal = true;
    for (int i = 1; i <= atom->ntypes; ++i)
      for (int j = i; j <= atom->ntypes; ++j) {
        if (pair_.list->ijskip && pair_.list->ijskip[i][j]) continue;
        are_equal = are_equal && common.value_or(scales_[i][j]) == scales_[i][j];
        common = scales_[i][j];
      }
    if (are_equal) problem.coulomb_constant *= common.value_or(1), problem.coulomb_scales = nullptr;
  }
  return problem;
}

void NearField::add_totals(const sog2d::PairResult &result)
{
  if (pair_.eflag_global) {
    pair_.eng_coul += result.coulomb_energy;
    pair_.eng_vdwl += result.lennard_jones_energy;
  }
  for (int c = 0; c < 6 && pair_.vflag_global; ++c) pair_.virial[c] += result.virial[c];
}

inline void NearField::add_share(const sog2d::PairProblem &problem, const sog2d::PairResult &result,
                                 int site, int to, double share)
{
  double *to_force = atom->f[0] + std::size_t{3} * to;
  for (int c = 0; c < 3; ++c) to_force[c] += share * result.forces[site].force[c];
  if (problem.tally != sog2d::Tally::PER_SITE) return;
  if (pair_.eflag_atom) pair_.eatom[to] += share * result.tallies[site].energy;
  for (int c = 0; c < 6 && pair_.vflag_atom; ++c)
    pair_.vatom[to][c] += share * result.tallies[site].virial[c];
}

void NearField::add_to_atoms(const sog2d::PairProblem &problem)
{
  const sog2d::PairResult &result = loop_.run(problem);
  add_totals(result);
  const int count = atom->nlocal + (force->newton_pair ? atom->nghost : 0);
  for (int i = 0; i < count; ++i) add_share(problem, result, i, i, 1);
}

void NearField::compute(const sog2d::Witness &listener)
{
  sog2d::PairProblem problem = begin_step();
  problem.witness = listener;
  add_to_atoms(problem);
}

void NearField::compute_four_site(const sog2d::Witness &listener)
{
  sog2d::PairProblem problem = begin_step();
  problem.witness = listener;
  const sog2d::NearTable *table = std::exchange(problem.table, nullptr);
  add_to_atoms(problem);

  // Ghost oxygens at the rim have no hydrogens here, which matters only if they feel a force.
  const FourSiteWater &water = kspace().water();
  const auto count = static_cast<int>(sites_.size());
  hydrogens_.assign(count, FourSiteWater::NO_HYDROGENS);
  for (int i = 0; i < count; ++i)
    if (atom->type[i] == water.oxygen_type()) hydrogens_[i] = water.move_to_m(i, sites_[i]);
  problem.table = table;
  problem.lennard_jones = {};
  const sog2d::PairResult &result = loop_.run(problem);
  add_totals(result);
  tagint broken = 0;
  for (int i = 0; i < count; ++i) {
    if (atom->type[i] == water.oxygen_type() && hydrogens_[i][0] < 0 &&
        result.forces[i].force != sog2d::Vec3{})
      broken = atom->tag[i];
    water.share_out(i, hydrogens_[i],
                    [&](int to, double share) { add_share(problem, result, i, to, share); });
  }
  water.refuse_broken_molecule(broken);
}

double NearField::single(int i, int j, int type_i, int type_j, double r2, double coulomb_factor,
                         double lennard_jones_factor, double &force_over_r) const
{
  const sog2d::PairTerms terms =
      sog2d::pair_terms(interactions(), type_i, type_j, atom->q[i] * atom->q[j], r2, coulomb_factor,
                        lennard_jones_factor);
  force_over_r = terms.force_over_r;
  return terms.coulomb_energy + terms.lennard_jones_energy;
}

void NearField::write_format_version(FILE *file) const
{
  if (fwrite(&RESTART_FORMAT, sizeof RESTART_FORMAT, 1, file) != 1)
    error->one(FLERR, "Cannot write the restart file: {}", utils::getsyserror());
}

void NearField::read_format_version(FILE *file) const
{
  int format = 0;
  if (comm->me == 0) utils::sfread(FLERR, &format, sizeof format, 1, file, nullptr, error);
  MPI_Bcast(&format, 1, MPI_INT, 0, world);
  if (format < 1 || format > RESTART_FORMAT)
    error->all(FLERR,
               "The restart file holds a sog pair style in format {}, and this sog2d reads formats "
               "up to {}; "
               "use a newer sog2d",
               format, RESTART_FORMAT);
}

}  // namespace LAMMPS_NS::SOG2D
