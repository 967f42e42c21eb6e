#include "kspace/sites.h"

#include <cmath>

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "neighbor.h"
#include "support/collective.h"
#include "support/refusal.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

auto charges_of_atoms(const Atom &atom, const SiteList::Options &options)
{
  const double *strengths = options.mixing ? options.mixing->strengths.data() : nullptr;
  return [strengths, withdrawn = options.withdrawn, q = atom.q, type = atom.type,
          mask = atom.mask](int i) {
    if (!strengths) return q[i];
    return mask[i] & withdrawn ? 0 : strengths[type[i]];
  };
}

}  // namespace

sog2d::Multipoles SiteList::multipoles(const Options &options) const
{
  const auto charge_of = charges_of_atoms(*atom, options);
  const double *const *x = atom->x;
  sog2d::Multipoles sums;
  for (int i = 0, nlocal = atom->nlocal; i < nlocal; ++i)
    if (const double q = charge_of(i); q != 0) sums.add(q, x[i][2]);
  return sums;
}

void SiteList::collect(const Options &options)
{
  cell_ = {domain->xprd, domain->yprd, domain->triclinic ? domain->xy : 0};
  walls_ = options.walls;
  const int nlocal = atom->nlocal;
  if (sites_.size() < static_cast<std::size_t>(nlocal)) {
    const std::size_t room = nlocal + nlocal / 16;
    sites_.resize(room), ids_.resize(room), atoms_.resize(room);
  }

  // How far from the middle of the box an atom may be, with x measured along the tilted cell.
  const double tilt = cell_.xy / cell_.ly;
  const double margin = neighbor->skin + options.cutoff;
  sog2d::Vec3 middle{};
  sog2d::Vec3 reach{};
  for (int c = 0; c < 3; ++c) {
    middle[c] = domain->prd[c] / 2 + (c == 2 ? domain->boxlo[c] : 0);
    reach[c] = domain->prd[c] / 2 + margin * (c == 0 ? 1 + std::abs(tilt) : 1);
    if (!options.is_running) reach[c] *= 500;
  }
  const std::array<double, 2> corner{domain->boxlo[0], domain->boxlo[1]};

  const double *x = nlocal > 0 ? atom->x[0] : nullptr;
  const auto charge_of = charges_of_atoms(*atom, options);
  const int *mask = atom->mask;
  const imageint *image = atom->image;
  const tagint *tag = atom->tag_enable ? atom->tag : nullptr;
  const std::uint64_t first_id = static_cast<std::uint64_t>(comm->me) << 32U;
  const int uncharged_too = options.uncharged_too;
  std::size_t count = 0;
  std::array<double, 2> wraps{};
  std::array<double, 2> weighted_wraps{};
  int stray = -1;
  for (int i = 0; i < nlocal; ++i, x += 3) {
    const double q = charge_of(i);
    if (q == 0 && !(mask[i] & uncharged_too)) continue;
    const sog2d::Site site{x[0] - corner[0], x[1] - corner[1], x[2], q};
    if (!(std::abs(site.x - tilt * site.y - middle[0]) <= reach[0] &&
          std::abs(site.y - middle[1]) <= reach[1] && std::abs(site.z - middle[2]) <= reach[2] &&
          std::isfinite(site.q)))
      stray = i;
    const auto along_x = static_cast<double>((image[i] & IMGMASK) - IMGMAX);
    const auto along_y = static_cast<double>((image[i] >> IMGBITS & IMGMASK) - IMGMAX);
    wraps[0] += along_x, wraps[1] += along_y;
    weighted_wraps[0] += std::abs(q) * along_x, weighted_wraps[1] += std::abs(q) * along_y;
    sites_[count] = site;
    ids_[count] = tag ? tag[i] : first_id + i;
    atoms_[count++] = i;
  }
  count_ = count;
  const auto vector_of = [&](const std::array<double, 2> &periods) {
    return sog2d::Vec3{periods[0] * cell_.lx + periods[1] * cell_.xy, periods[1] * cell_.ly, 0};
  };
  unwrapping_ = {vector_of(wraps), vector_of(weighted_wraps)};
  refuse_runaway(stray);

  blend_.mixing = options.mixing;
  blend_.kinds.resize(blend_.mixing ? count_ : 0);
  for (std::size_t i = 0; i < blend_.kinds.size(); ++i) blend_.kinds[i] = atom->type[atoms_[i]];
  water_ = options.water;
  if (water_) move_water_sites();
}

sog2d::Span<const sog2d::Site> SiteList::ghosts()
{
  ghosts_.clear();
  const double *q = atom->q;
  const double *const *x = atom->x;
  const std::array<double, 2> corner{domain->boxlo[0], domain->boxlo[1]};
  for (int i = atom->nlocal, end = i + atom->nghost; i < end; ++i) {
    if (q[i] == 0) continue;
    sog2d::Vec3 shift{};
    if (water_ && atom->type[i] == water_->oxygen_type())
      shift = water_->shift_to_m(i, water_->hydrogens_of(i));
    ghosts_.push_back(
        {x[i][0] + shift[0] - corner[0], x[i][1] + shift[1] - corner[1], x[i][2] + shift[2], q[i]});
  }
  return ghosts_;
}

sog2d::Span<const sog2d::Site> SiteList::charged_only_if(const std::function<bool(int)> &is_source)
{
  masked_.assign(sites().begin(), sites().end());
  for (std::size_t i = 0; i < count_; ++i)
    if (!is_source(atom->mask[atoms_[i]]))
      masked_[i].q = 0;
    else if (!blend_.mixing)
      masked_[i].q = atom->q[atoms_[i]];
  return masked_;
}

std::vector<bool> SiteList::sensors_of(const Probing &probing) const
{
  std::vector<bool> marked(count_);
  for (std::size_t i = 0; i < count_; ++i)
    if (probing.is_sensor(atom->mask[atoms_[i]])) marked[i] = true;
  return marked;
}

void SiteList::refuse_runaway(int stray)
{
  if (!sog2d::on_any_rank(world, stray >= 0)) return;
  struct Stray {
    tagint id;
    double x, y, z, q;
  };
  std::vector<Stray> mine;
  if (stray >= 0)
    mine.push_back({atom->tag_enable ? atom->tag[stray] : 0, atom->x[stray][0], atom->x[stray][1],
                    atom->x[stray][2], atom->q_flag ? atom->q[stray] : 0});
  const auto [id, x, y, z, q] = sog2d::gather_from_ranks(world, mine).front();
  if (!std::isfinite(q))
    throw sog2d::Refusal(
        fmt::format("atom {} has the non-finite charge {}; check what sets it", id, q));
  throw sog2d::Refusal(fmt::format(
      "atom {} is at ({:.6g}, {:.6g}, {:.6g}) in step {}, which is {}. The dynamics are "
      "probably unstable: remove overlaps, shorten the timestep, or reneighbor more often",
      id, x, y, z, update->ntimestep,
      std::isfinite(x + y + z) ? "far outside the box" : "not finite"));
}

void SiteList::move_water_sites()
{
  hydrogens_.assign(count_, FourSiteWater::NO_HYDROGENS);
  tagint broken = 0;
  for (std::size_t i = 0; i < count_; ++i) {
    if (atom->type[atoms_[i]] != water_->oxygen_type()) continue;
    hydrogens_[i] = water_->hydrogens_of(atoms_[i]);
    const sog2d::Vec3 shift = water_->shift_to_m(atoms_[i], hydrogens_[i]);
    sites_[i].x += shift[0], sites_[i].y += shift[1], sites_[i].z += shift[2];
    if (hydrogens_[i][0] < 0) broken = atom->tag[atoms_[i]];
  }
  water_->refuse_broken_molecule(broken);
}

}  // namespace LAMMPS_NS::SOG2D
