#include "atoms/site_list.h"

#include <cmath>
#include <iomanip>
#include <numeric>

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

/// What takes the place of an atom's charge. It holds copies, which no store to a site can change.
class ChargeOf {
 public:
  ChargeOf(const Atoms &atoms, const SiteList::Options &options)
      : charges_(atoms.q),
        strengths_(options.mixing ? options.mixing->strengths.data() : nullptr),
        groups_(atoms.groups),
        types_(atoms.types),
        withdrawn_(options.withdrawn),
        uncharged_too_(options.uncharged_too)
  {
  }

  double operator()(std::size_t i) const
  {
    if (!strengths_) return charges_[i];
    return groups_[i] & withdrawn_ ? 0 : strengths_[types_[i]];
  }
  [[nodiscard]] bool has_site(std::size_t i) const
  {
    return (*this)(i) != 0 || (groups_[i] & uncharged_too_) != 0;
  }

 private:
  const double *charges_, *strengths_;
  const int *groups_, *types_;
  int withdrawn_, uncharged_too_;
};

}  // namespace

/// Puts the sites of some atoms from `start` on.
SiteList::Found SiteList::collect_share(const Atoms &given, const Options &options, Range share,
                                        std::size_t start)
{
  const Atoms atoms = given;  // which no store to the sites can change
  const Surroundings surroundings(atoms.box, atoms.skin + options.cutoff,
                                  options.are_atoms_ready ? 1 : 500);
  const ChargeOf charge_of(atoms, options);
  const auto [first, second, third] = cell_.axes.of_host;
  const Vec3 origin = cell_.axes.to_solver(origin_);
  Found found{start};
  for (const std::size_t i : share) {
    if (!charge_of.has_site(i)) continue;
    const double q = charge_of(i), *x = atoms.position(i);
    const Site site{x[first] - origin[0], x[second] - origin[1], x[third] - origin[2], q};
    if (!surroundings.hold(site) || !std::isfinite(q)) found.runaway = static_cast<int>(i);
    for (unsigned axis = 0; axis < 3 && atoms.is_wrapped(i); ++axis) {
      const double periods = atoms.wraps(i, axis);
      found.wraps[axis] += periods, found.weighted_wraps[axis] += std::abs(q) * periods;
    }
    sites_[found.end] = site;
    ids_[found.end] = atoms.ids ? atoms.ids[i] : options.first_id + i;
    atoms_[found.end++] = static_cast<int>(i);
  }
  return {found.end, found.runaway, found.wraps, found.weighted_wraps};
}

void SiteList::collect(const Atoms &atoms, const Options &options)
{
  cell_ = atoms.box.cell(), origin_ = atoms.box.origin(), walls_ = options.walls;
  lottery_grain_ = options.lottery_grain;
  probed_.clear();
  for (const Vec3 &point : options.probed) probed_.push_back(site_at(point));
  const int owned = atoms.owned;
  if (sites_.size() < static_cast<std::size_t>(owned)) {
    const std::size_t room = owned + owned / 16;
    sites_.resize(room), ids_.resize(room), atoms_.resize(room);
  }

  const int threads = threads_for(owned);
  std::vector<std::size_t> starts(threads + 1);
  if (threads > 1)
    on_threads(threads, [&](Thread thread) {
      const ChargeOf charge_of(atoms, options);
      std::size_t count = 0;
      for (const std::size_t i : thread.share_of(owned)) count += charge_of.has_site(i) ? 1 : 0;
      starts[thread.number + 1] = count;
    });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const Found found = join_on_threads(
      threads,
      [&](Thread thread) {
        return collect_share(atoms, options, thread.share_of(owned), starts[thread.number]);
      },
      [](Found &some, const Found &more) {
        some.end = more.end, some.runaway = std::max(some.runaway, more.runaway);
        for (int c = 0; c < 3; ++c)
          some.wraps[c] += more.wraps[c], some.weighted_wraps[c] += more.weighted_wraps[c];
      });
  count_ = found.end;
  unwrapping_ = {cell_.translation(cell_.axes.to_solver(found.wraps)),
                 cell_.translation(cell_.axes.to_solver(found.weighted_wraps))};
  runaway_ = found.runaway, broken_oxygen_ = 0;

  site_mixing_.mixing = options.mixing;
  generate_in_shares(site_mixing_.kinds, site_mixing_.mixing ? count_ : 0,
                     [&](std::size_t i) { return atoms.types[atoms_[i]]; });
  water_ = options.are_atoms_ready && !options.mixing ? atoms.water : nullptr;
  if (water_)
    move_water_sites(atoms);
  else
    water_numbering_ = {};
}

Span<const Site> SiteList::ghosts(const Atoms &atoms)
{
  ghost_collector_.collect(ghosts_, atoms.ghosts, [&](Range share, std::vector<Site> &found) {
    for (const std::size_t n : share) {
      const int i = atoms.owned + static_cast<int>(n);
      if (atoms.q[i] == 0) continue;
      Vec3 shift{};
      if (water_ && atoms.types[i] == water_->oxygen_type)
        shift = water_->shift_to_m(atoms, i, water_->hydrogens_of(i));
      const double *x = atoms.position(i);
      found.push_back(site_at({x[0] + shift[0], x[1] + shift[1], x[2] + shift[2]}, atoms.q[i]));
    }
  });
  return ghosts_;
}

Span<const Site> SiteList::charged_only_if(const Atoms &atoms,
                                           const std::function<bool(int)> &is_source)
{
  generate_in_shares(masked_, count_, [&](std::size_t i) {
    Site site = sites_[i];
    if (!is_source(atoms.groups[atoms_[i]]))
      site.q = 0;
    else if (!site_mixing_.mixing)
      site.q = atoms.q[atoms_[i]];
    return site;
  });
  return masked_;
}

const Marks &SiteList::sensors_of(const Atoms &atoms, const SensorGroups &groups)
{
  generate_in_shares(sensors_, count_,
                     [&](std::size_t i) { return groups.is_sensor(atoms.groups[atoms_[i]]); });
  return sensors_;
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
  hydrogens_.resize(count_);
  if (water_numbering_.advance_to(atoms.numbering) ||
      found_hydrogens_.size() != static_cast<std::size_t>(atoms.owned))
    fill_in_shares(found_hydrogens_, atoms.owned, FourSiteWater::NO_HYDROGENS);
  const auto move = [&](Range share) {
    std::int64_t broken = 0;
    for (const std::size_t i : share) {
      hydrogens_[i] = FourSiteWater::NO_HYDROGENS;
      if (atoms.types[atoms_[i]] != water_->oxygen_type) continue;
      FourSiteWater::Hydrogens &found = found_hydrogens_[atoms_[i]];
      if (found[0] < 0) found = water_->hydrogens_of(atoms_[i]);
      hydrogens_[i] = found;
      const Vec3 shift = cell_.axes.to_solver(water_->shift_to_m(atoms, atoms_[i], found));
      sites_[i].x += shift[0], sites_[i].y += shift[1], sites_[i].z += shift[2];
      if (found[0] < 0) broken = atoms.ids[atoms_[i]];
    }
    return broken;
  };
  broken_oxygen_ = join_shares(
      count_, move, [](std::int64_t &one, std::int64_t other) { one = std::max(one, other); });
}

}  // namespace sog2d
