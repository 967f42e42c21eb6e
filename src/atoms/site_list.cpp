#include "atoms/site_list.h"

#include <cmath>
#include <iomanip>

#include "support/refusal.h"

namespace sog2d {

void SiteList::collect(const Atoms &atoms, const Options &options)
{
  cell_ = atoms.box.cell(), walls_ = options.walls, probed_ = options.probed;
  const int owned = atoms.owned;
  if (sites_.size() < static_cast<std::size_t>(owned)) {
    const std::size_t room = owned + owned / 16;
    sites_.resize(room), ids_.resize(room), atoms_.resize(room);
  }

  // How far from the middle of the box an atom may be, with x measured along the tilted cell.
  const double tilt = cell_.xy / cell_.ly;
  const double margin = atoms.skin + options.cutoff;
  Vec3 middle{};
  Vec3 reach{};
  for (int c = 0; c < 3; ++c) {
    middle[c] = atoms.box.lengths()[c] / 2 + (c == 2 ? atoms.box.corner[c] : 0);
    reach[c] = atoms.box.lengths()[c] / 2 + margin * (c == 0 ? 1 + std::abs(tilt) : 1);
    if (!options.are_atoms_ready) reach[c] *= 500;
  }
  const std::array<double, 2> corner{atoms.box.corner[0], atoms.box.corner[1]};

  const double *x = atoms.x, *charges = atoms.q;
  const double *strengths = options.mixing ? options.mixing->strengths.data() : nullptr;
  const int *mask = atoms.groups, *types = atoms.types;
  const auto charge_of = [=, withdrawn = options.withdrawn](int i) {
    if (!strengths) return charges[i];
    return mask[i] & withdrawn ? 0 : strengths[types[i]];
  };
  const Atoms view = atoms;  // which no store to the sites can change
  const int uncharged_too = options.uncharged_too;
  std::size_t count = 0;
  std::array<double, 2> wraps{};
  std::array<double, 2> weighted_wraps{};
  int stray = -1;
  for (int i = 0; i < owned; ++i, x += 3) {
    const double q = charge_of(i);
    if (q == 0 && !(mask[i] & uncharged_too)) continue;
    const Site site{x[0] - corner[0], x[1] - corner[1], x[2], q};
    if (!(std::abs(site.x - tilt * site.y - middle[0]) <= reach[0] &&
          std::abs(site.y - middle[1]) <= reach[1] && std::abs(site.z - middle[2]) <= reach[2] &&
          std::isfinite(site.q)))
      stray = i;
    const double along_x = view.wraps(i, 0), along_y = view.wraps(i, 1);
    wraps[0] += along_x, wraps[1] += along_y;
    weighted_wraps[0] += std::abs(q) * along_x, weighted_wraps[1] += std::abs(q) * along_y;
    sites_[count] = site;
    ids_[count] = view.ids ? view.ids[i] : options.first_id + i;
    atoms_[count++] = i;
  }
  count_ = count;
  const auto vector_of = [&](const std::array<double, 2> &periods) {
    return Vec3{periods[0] * cell_.lx + periods[1] * cell_.xy, periods[1] * cell_.ly, 0};
  };
  unwrapping_ = {vector_of(wraps), vector_of(weighted_wraps)};
  runaway_ = stray, broken_oxygen_ = 0;

  site_mixing_.mixing = options.mixing;
  site_mixing_.kinds.resize(site_mixing_.mixing ? count_ : 0);
  for (std::size_t i = 0; i < site_mixing_.kinds.size(); ++i)
    site_mixing_.kinds[i] = atoms.types[atoms_[i]];
  water_ = options.are_atoms_ready && !options.mixing ? atoms.water : nullptr;
  if (water_) move_water_sites(atoms);
}

Span<const Site> SiteList::ghosts(const Atoms &atoms)
{
  ghosts_.clear();
  const double *q = atoms.q;
  const std::array<double, 2> corner{atoms.box.corner[0], atoms.box.corner[1]};
  for (int i = atoms.owned; i < atoms.count(); ++i) {
    if (q[i] == 0) continue;
    Vec3 shift{};
    if (water_ && atoms.types[i] == water_->oxygen_type)
      shift = water_->shift_to_m(atoms, i, water_->hydrogens_of(i));
    const double *x = atoms.position(i);
    ghosts_.push_back(
        {x[0] + shift[0] - corner[0], x[1] + shift[1] - corner[1], x[2] + shift[2], q[i]});
  }
  return ghosts_;
}

Span<const Site> SiteList::charged_only_if(const Atoms &atoms,
                                           const std::function<bool(int)> &is_source)
{
  masked_.assign(sites().begin(), sites().end());
  for (std::size_t i = 0; i < count_; ++i)
    if (!is_source(atoms.groups[atoms_[i]]))
      masked_[i].q = 0;
    else if (!site_mixing_.mixing)
      masked_[i].q = atoms.q[atoms_[i]];
  return masked_;
}

std::vector<bool> SiteList::sensors_of(const Atoms &atoms, const SensorGroups &groups) const
{
  std::vector<bool> marked(count_);
  for (std::size_t i = 0; i < count_; ++i)
    if (groups.is_sensor(atoms.groups[atoms_[i]])) marked[i] = true;
  return marked;
}

void SiteList::refuse_runaway(const Atoms &atoms, std::int64_t step, const Communicator &comm) const
{
  struct Runaway {
    std::int64_t id;
    double x, y, z, q;
  };
  std::vector<Runaway> found;
  if (has_runaway()) {
    const double *x = atoms.position(runaway_);
    found.push_back(
        {atoms.ids ? atoms.ids[runaway_] : 0, x[0], x[1], x[2], atoms.q ? atoms.q[runaway_] : 0});
  }
  found = gather_from_ranks(comm, found);
  if (found.empty()) return;
  const auto [id, x, y, z, q] = found.front();
  if (!std::isfinite(q))
    throw Refusal(text("atom ", id, " has the non-finite charge ", q, "; check what sets it"));
  throw Refusal(text(std::setprecision(6), "atom ", id, " is at (", x, ", ", y, ", ", z,
                     ") in step ", step, ", which is ",
                     std::isfinite(x + y + z) ? "far outside the box" : "not finite",
                     ". The dynamics are probably unstable: remove overlaps, shorten the timestep, "
                     "or reneighbor more often"));
}

void SiteList::move_water_sites(const Atoms &atoms)
{
  hydrogens_.assign(count_, FourSiteWater::NO_HYDROGENS);
  for (std::size_t i = 0; i < count_; ++i) {
    if (atoms.types[atoms_[i]] != water_->oxygen_type) continue;
    hydrogens_[i] = water_->hydrogens_of(atoms_[i]);
    const Vec3 shift = water_->shift_to_m(atoms, atoms_[i], hydrogens_[i]);
    sites_[i].x += shift[0], sites_[i].y += shift[1], sites_[i].z += shift[2];
    if (hydrogens_[i][0] < 0) broken_oxygen_ = atoms.ids[atoms_[i]];
  }
}

}  // namespace sog2d
