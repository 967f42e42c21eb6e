#include "solver/near_images.h"

#include <algorithm>
#include <cmath>

namespace sog2d {
namespace {

constexpr std::size_t XZ = 4;  // yz follows it in a Virial

const Site &source_in(const Confined &confined, std::size_t index)
{
  const std::size_t owned = confined.sites.size();
  return index < owned ? confined.sites[index] : confined.ghosts[index - owned];
}

}  // namespace

bool NearImages::is_selected(const Confined &confined, double cutoff) const
{
  if (confined.walls != walls_ || cutoff != cutoff_ || confined.skin != skin_ ||
      confined.sites.size() != site_count_ ||
      confined.sites.size() + confined.ghosts.size() != heights_.size())
    return false;
  return !in_any_share(heights_.size(), [&](Range share) {
    double furthest = 0;
    for (const std::size_t i : share)
      furthest = std::max(furthest, std::abs(source_in(confined, i).z - heights_[i]));
    return !(furthest <= skin_ / 2);
  });
}

void NearImages::select(const Confined &confined, double cutoff)
{
  walls_ = confined.walls, cutoff_ = cutoff, skin_ = confined.skin;
  site_count_ = confined.sites.size();
  generate_in_shares(heights_, site_count_ + confined.ghosts.size(),
                     [&](std::size_t i) { return source_in(confined, i).z; });
  const Interval all = join_shares(
      heights_.size(),
      [&](Range share) {
        Interval span = Interval::nothing();
        for (const std::size_t i : share) span = span.joined({heights_[i], heights_[i]});
        return span;
      },
      [](Interval &some, const Interval &more) { some = some.joined(more); });
  const double reach = cutoff + skin_;
  images_ = walls_.images_within(reach, all);

  Interval spared = Interval::everything();  // by all images
  for (const Image &image : images_) {
    const double depth = reach - image.distance_from(all);
    if (image.is_below)
      spared.low = std::max(spared.low, all.low + depth);
    else
      spared.high = std::min(spared.high, all.high - depth);
  }
  images_.insert(images_.begin(), {Image::SHIFTED, 0, 1, false});
  members_.clear();
  std::vector<Member> some;
  const auto add_members = [&](int image, std::size_t sources, const auto &is_member) {
    Collector<Member>().collect(some, sources, [&](Range share, std::vector<Member> &found) {
      for (const std::size_t i : share)
        if (is_member(heights_[i])) found.push_back({static_cast<int>(i), image});
    });
    members_.insert(members_.end(), some.begin(), some.end());
  };
  add_members(0, site_count_, [&](double z) { return !spared.contains(z); });
  owned_ = members_.size();
  for (std::size_t n = 1; n < images_.size(); ++n)
    add_members(static_cast<int>(n), heights_.size(),
                [image = images_[n], felt = all.widened(reach)](double z) {
                  return felt.contains(image.side * z + image.offset);
                });

  // An image is a ghost that nobody owns: it counts half in the energy, and takes no force.
  PairSelection &selection = sum_.new_selection();
  selection.owned = owned_;
  selection.ghosts_are_shared = true;
  selection.skin = skin_;
  generate_in_shares(selection.classes, members_.size(),
                     [&](std::size_t m) { return m < owned_ ? 0 : 1; });
  selection.subsets = {PairSelection::between_two_classes()};
}

void NearImages::place(const Confined &confined)
{
  x_.resize(3 * members_.size()), q_.resize(members_.size());
  for_each_share(members_.size(), [&](Range share) {
    for (const std::size_t m : share) {
      const Site at = images_[members_[m].image].of(source_in(confined, members_[m].source));
      x_[3 * m] = at.x, x_[3 * m + 1] = at.y, x_[3 * m + 2] = at.z, q_[m] = at.q;
    }
  });
}

void NearImages::start(const Confined &confined, const NearTable &table, const Wanted &wanted,
                       Reduction &reduction)
{
  fill_in_shares(solution_.fields, confined.sites.size());
  fill_in_shares(solution_.site_virials, wanted.site_virials ? confined.sites.size() : 0);
  if (confined.sites.empty())
    owned_ = 0, heights_.clear();
  else if (!is_selected(confined, table.cutoff()))
    select(confined, table.cutoff());

  PairTotals totals;
  fill_in_shares(forces_, 3 * owned_), fill_in_shares(energies_, owned_);
  fill_in_shares(virials_, wanted.site_virials ? 6 * owned_ : 0);
  if (owned_ > 0) {
    place(confined);
    totals = sum_.add(
        {&table}, {x_.data(), q_.data()},
        {forces_.data(), wanted.forces_only ? nullptr : energies_.data(),
         wanted.site_virials ? virials_.data() : nullptr, !wanted.forces_only, wanted.virial},
        wanted.precision);
  }

  // A shear moves an image with its source, so xz and yz go by the heights of the sources.
  const std::array<double, 2> shears = sum_shares(owned_, [&](Range share) {
    std::array<double, 2> sums{};
    for (const std::size_t m : share) {
      if (q_[m] == 0) continue;
      const double *force = &forces_[3 * m];
      const double per_charge = 1 / q_[m];
      solution_.fields[members_[m].source] = {
          {per_charge * force[0], per_charge * force[1], per_charge * force[2]},
          2 * per_charge * energies_[m]};
      for (std::size_t c = 0; c < 2; ++c) sums[c] += (x_[3 * m + 2] - walls_.origin()) * force[c];
    }
    return sums;
  });
  totals.virial[XZ] = shears[0], totals.virial[XZ + 1] = shears[1];
  if (wanted.site_virials && owned_ > 0) find_site_virials(confined, table);
  solution_.energy = totals.coulomb_energy;
  solution_.virial = totals.virial;
  reduction.sum(&solution_.energy), reduction.sum(&solution_.virial);
}

// As in the far field, z_i - z_j splits into z_i times the force, less that from charges q_j z_j.
void NearImages::find_site_virials(const Confined &confined, const NearTable &table)
{
  for (std::size_t m = owned_; m < members_.size(); ++m)
    q_[m] *= source_in(confined, members_[m].source).z - walls_.origin();
  std::vector<double> weighted(forces_.size());
  sum_.add({&table}, {x_.data(), q_.data()}, {weighted.data()}, Precision::DOUBLE);
  for (std::size_t m = 0; m < owned_; ++m) {
    Virial &virial = solution_.site_virials[members_[m].source];
    std::copy_n(&virials_[6 * m], XZ, virial.begin());
    const double height = x_[3 * m + 2] - walls_.origin();
    for (std::size_t c = 0; c < 2; ++c)
      virial[XZ + c] = (height * forces_[3 * m + c] - weighted[3 * m + c]) / 2;
  }
}

std::size_t NearImages::bytes() const
{
  return sum_.bytes() + bytes_of(heights_, members_, x_, q_, forces_, energies_, virials_,
                                 solution_.fields, solution_.site_virials);
}

}  // namespace sog2d
