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
  const double *height = heights_.data();
  double furthest = 0;
  for (const Span<const Site> some : {confined.sites, confined.ghosts})
    for (const Site &site : some) furthest = std::max(furthest, std::abs(site.z - *height++));
  return furthest <= skin_ / 2;
}

void NearImages::select(const Confined &confined, double cutoff)
{
  walls_ = confined.walls, cutoff_ = cutoff, skin_ = confined.skin;
  site_count_ = confined.sites.size();
  heights_.clear(), members_.clear();
  for (const Span<const Site> some : {confined.sites, confined.ghosts})
    for (const Site &site : some) heights_.push_back(site.z);
  const auto [lowest, highest] = std::minmax_element(heights_.begin(), heights_.end());
  const Interval all{*lowest, *highest};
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
  for (std::size_t i = 0; i < site_count_; ++i)
    if (!spared.contains(heights_[i])) members_.push_back({static_cast<int>(i), 0});
  owned_ = members_.size();
  const Interval felt{all.low - reach, all.high + reach};
  for (std::size_t n = 1; n < images_.size(); ++n)
    for (std::size_t i = 0; i < heights_.size(); ++i)
      if (felt.contains(images_[n].side * heights_[i] + images_[n].offset))
        members_.push_back({static_cast<int>(i), static_cast<int>(n)});

  // An image is a ghost that nobody owns: it counts half in the energy, and takes no force.
  PairSelection &selection = sum_.new_selection();
  selection.owned = owned_;
  selection.ghosts_are_shared = true;
  selection.skin = skin_;
  selection.classes.assign(members_.size(), 1);
  std::fill_n(selection.classes.begin(), owned_, 0);
  selection.subsets = {PairSelection::between_two_classes()};
}

void NearImages::place(const Confined &confined)
{
  x_.resize(3 * members_.size()), q_.resize(members_.size());
  for (std::size_t m = 0; m < members_.size(); ++m) {
    const Site at = images_[members_[m].image].of(source_in(confined, members_[m].source));
    x_[3 * m] = at.x, x_[3 * m + 1] = at.y, x_[3 * m + 2] = at.z, q_[m] = at.q;
  }
}

void NearImages::start(const Confined &confined, const NearTable &table, const Wanted &wanted,
                       Reduction &reduction)
{
  solution_.fields.assign(confined.sites.size(), {});
  solution_.site_virials.assign(wanted.site_virials ? confined.sites.size() : 0, {});
  if (confined.sites.empty())
    owned_ = 0, heights_.clear();
  else if (!is_selected(confined, table.cutoff()))
    select(confined, table.cutoff());

  PairTotals totals;
  forces_.assign(3 * owned_, 0), energies_.assign(owned_, 0);
  virials_.assign(wanted.site_virials ? 6 * owned_ : 0, 0);
  if (owned_ > 0) {
    place(confined);
    totals = sum_.add(
        {&table}, {x_.data(), q_.data()},
        {forces_.data(), wanted.forces_only ? nullptr : energies_.data(),
         wanted.site_virials ? virials_.data() : nullptr, !wanted.forces_only, wanted.virial},
        wanted.precision);
  }

  // A shear moves an image with its source, so xz and yz go by the heights of the sources.
  totals.virial[XZ] = totals.virial[XZ + 1] = 0;
  for (std::size_t m = 0; m < owned_; ++m) {
    if (q_[m] == 0) continue;
    const double *force = &forces_[3 * m];
    const double per_charge = 1 / q_[m];
    solution_.fields[members_[m].source] = {
        {per_charge * force[0], per_charge * force[1], per_charge * force[2]},
        2 * per_charge * energies_[m]};
    for (std::size_t c = 0; c < 2; ++c)
      totals.virial[XZ + c] += (x_[3 * m + 2] - walls_.origin()) * force[c];
  }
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
