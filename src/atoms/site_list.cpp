#include "atoms/site_list.h"

#include <cmath>
#include <iomanip>

#include "support/refusal.h"

namespace sog2d {

namespace {

/// A box and a margin around it, outside which an atom has run away.
class Surroundings {
 public:
  Surroundings(const Box &box, double margin, double enlargement)
  {
    const Cell cell = box.cell();
    const Vec3 lengths = cell.axes.to_solver(box.lengths());
    const Vec3 low = cell.axes.to_solver(minus(box.corner, box.origin()));
    for (int axis = 0; axis < 3; ++axis) {
      Vec3 &gradient = gradients_[axis] = cell.reciprocal(axis);
      for (double &part : gradient) part *= lengths[axis];
      gradient[axis] = 1;
      middle_[axis] = low[axis] + lengths[axis] / 2;
      reach_[axis] = enlargement *
                     (lengths[axis] / 2 + margin * (std::abs(gradient[0]) + std::abs(gradient[1]) +
                                                    std::abs(gradient[2])));
    }
  }

  [[nodiscard]] bool hold(const Site &site) const
  {
    const double x = site.x + gradients_[0][1] * site.y + gradients_[0][2] * site.z;
    const double y = site.y + gradients_[1][2] * site.z;
    return std::abs(x - middle_[0]) <= reach_[0] && std::abs(y - middle_[1]) <= reach_[1] &&
           std::abs(site.z - middle_[2]) <= reach_[2];
  }

 private:
  std::array<Vec3, 3> gradients_{};  // of lengths that are measured along the tilted box
  Vec3 middle_{}, reach_{};
};

}  // namespace

void SiteList::collect(const Atoms &atoms, const Options &options)
{
  cell_ = atoms.box.cell(), origin_ = atoms.box.origin(), walls_ = options.walls;
  probed_.clear();
  for (const Vec3 &point : options.probed) probed_.push_back(site_at(point));
  const int owned = atoms.owned;
  if (sites_.size() < static_cast<std::size_t>(owned)) {
    const std::size_t room = owned + owned / 16;
    sites_.resize(room), ids_.resize(room), atoms_.resize(room);
  }

  const Surroundings surroundings(atoms.box, atoms.skin + options.cutoff,
                                  options.are_atoms_ready ? 1 : 500);
  const auto [first, second, third] = cell_.axes.of_host;
  const Vec3 origin = cell_.axes.to_solver(origin_);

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
  Vec3 wraps{}, weighted_wraps{};  // in the host's axes
  int runaway = -1;
  for (int i = 0; i < owned; ++i, x += 3) {
    const double q = charge_of(i);
    if (q == 0 && !(mask[i] & uncharged_too)) continue;
    const Site site{x[first] - origin[0], x[second] - origin[1], x[third] - origin[2], q};
    if (!surroundings.hold(site) || !std::isfinite(q)) runaway = i;
    for (unsigned axis = 0; axis < 3 && view.is_wrapped(i); ++axis) {
      const double periods = view.wraps(i, axis);
      wraps[axis] += periods, weighted_wraps[axis] += std::abs(q) * periods;
    }
    sites_[count] = site;
    ids_[count] = view.ids ? view.ids[i] : options.first_id + i;
    atoms_[count++] = i;
  }
  count_ = count;
  unwrapping_ = {cell_.translation(cell_.axes.to_solver(wraps)),
                 cell_.translation(cell_.axes.to_solver(weighted_wraps))};
  runaway_ = runaway, broken_oxygen_ = 0;

  site_mixing_.mixing = options.mixing;
  site_mixing_.kinds.resize(site_mixing_.mixing ? count_ : 0);
  for (std::size_t i = 0; i < site_mixing_.kinds.size(); ++i)
    site_mixing_.kinds[i] = atoms.types[atoms_[i]];
  water_ = options.are_atoms_ready && !options.mixing ? atoms.water : nullptr;
  if (water_)
    move_water_sites(atoms);
  else
    water_numbering_ = {};
}

Span<const Site> SiteList::ghosts(const Atoms &atoms)
{
  ghosts_.clear();
  const double *q = atoms.q;
  for (int i = atoms.owned; i < atoms.count(); ++i) {
    if (q[i] == 0) continue;
    Vec3 shift{};
    if (water_ && atoms.types[i] == water_->oxygen_type)
      shift = water_->shift_to_m(atoms, i, water_->hydrogens_of(i));
    const double *x = atoms.position(i);
    ghosts_.push_back(site_at({x[0] + shift[0], x[1] + shift[1], x[2] + shift[2]}, q[i]));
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
  if (water_numbering_.advance_to(atoms.numbering) ||
      found_hydrogens_.size() != static_cast<std::size_t>(atoms.owned))
    found_hydrogens_.assign(atoms.owned, FourSiteWater::NO_HYDROGENS);
  for (std::size_t i = 0; i < count_; ++i) {
    if (atoms.types[atoms_[i]] != water_->oxygen_type) continue;
    FourSiteWater::Hydrogens &found = found_hydrogens_[atoms_[i]];
    if (found[0] < 0) found = water_->hydrogens_of(atoms_[i]);
    hydrogens_[i] = found;
    const Vec3 shift = cell_.axes.to_solver(water_->shift_to_m(atoms, atoms_[i], hydrogens_[i]));
    sites_[i].x += shift[0], sites_[i].y += shift[1], sites_[i].z += shift[2];
    if (hydrogens_[i][0] < 0) broken_oxygen_ = atoms.ids[atoms_[i]];
  }
}

}  // namespace sog2d
