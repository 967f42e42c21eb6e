#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "atoms/four_site_water.h"
#include "control/charges.h"
#include "support/per_thread.h"

namespace sog2d {

/// This rank's charged atoms, or those with dispersion, as sites for the solver.
class SiteList {
 public:
  struct Options {
    int uncharged_too = 0;  ///< a group mask
    /// Before they are ready for a step, atoms may have no ghosts, and be yet to be wrapped or
    /// dropped.
    bool are_atoms_ready = true;
    double cutoff = 0;
    Walls walls{};
    Span<const Vec3> probed{};  ///< see Charges; as the host has them
    /// If set, its strengths for each type take the place of the charges.
    std::shared_ptr<const Mixing> mixing{};
    std::uint64_t first_id = 0;  ///< of this rank, if the atoms have none
    int withdrawn = 0;           ///< the mask of the groups that have no strength
    double lottery_grain = 0;    ///< see Charges
  };

  void collect(const Atoms &atoms, const Options &options);

  /// These two are of this rank. The sites must not be used if any rank has either.
  [[nodiscard]] bool has_runaway() const { return runaway_ >= 0; }
  /// The ID of one that lacks a hydrogen, or 0.
  [[nodiscard]] std::int64_t broken_oxygen() const { return broken_oxygen_; }
  /// Throws a Refusal if any rank has an atom that has run away. Collective.
  void refuse_runaway(const Atoms &atoms, std::int64_t step, const Communicator &comm) const;

  [[nodiscard]] Charges charges() const
  {
    return {cell_,         sites(), {ids_.data(), count_}, unwrapping_, walls_,
            &site_mixing_, probed_, lottery_grain_};
  }
  [[nodiscard]] Span<const Site> sites() const { return {sites_.data(), count_}; }
  [[nodiscard]] const AxisOrder &axes() const { return cell_.axes; }
  /// At one of the host's positions.
  [[nodiscard]] Site site_at(const Vec3 &position, double q = 0) const
  {
    const auto [x, y, z] = cell_.axes.to_solver(minus(position, origin_));
    return {x, y, z, q};
  }
  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] int atom_of(std::size_t site) const { return atoms_[site]; }

  /// Of the charged ghost atoms, as they are now.
  Span<const Site> ghosts(const Atoms &atoms);

  /// The same sites, with the present charges of the atoms whose group mask passes a test, and none
  /// on the others.
  Span<const Site> charged_only_if(const Atoms &atoms, const std::function<bool(int)> &is_source);
  /// Which sites are sensors.
  const Marks &sensors_of(const Atoms &atoms, const SensorGroups &groups);

  /// Calls take(site, atom, share) for each atom that a site's results go back to, on
  /// threads that never have the same atom at once.
  template <typename Take>
  void share_out(const Take &take) const
  {
    if (!water_)
      return for_each_share(count_, [&](Range sites) {
        for (const std::size_t i : sites) take(i, atoms_[i], 1.0);
      });
    for (const bool is_turn_of_carriers : {true, false})
      for_each_share(count_, [&](Range sites) {
        for (const std::size_t i : sites)
          water_->share_out(atoms_[i], hydrogens_[i], [&](int to, double share) {
            if ((to == atoms_[i]) == is_turn_of_carriers) take(i, to, share);
          });
      });
  }

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(sites_, ghosts_, masked_, probed_, ids_, atoms_, hydrogens_, found_hydrogens_,
                    sensors_) +
           ghost_collector_.bytes();
  }

 private:
  struct Found {
    std::size_t end = 0;  // of the sites
    int runaway = -1;
    Vec3 wraps{}, weighted_wraps{};  // in the host's axes
  };

  Found collect_share(const Atoms &given, const Options &options, Range share, std::size_t start);
  void move_water_sites(const Atoms &atoms);

  Cell cell_;
  Vec3 origin_{};
  Unwrapping unwrapping_;
  Walls walls_;
  double lottery_grain_ = 0;
  std::vector<Site> probed_;
  int runaway_ = -1;
  std::int64_t broken_oxygen_ = 0;
  SiteMixing site_mixing_;
  std::size_t count_ = 0;
  std::vector<Site> sites_;
  std::vector<Site> ghosts_;
  Collector<Site> ghost_collector_;
  std::vector<Site> masked_;
  Marks sensors_;
  std::vector<std::uint64_t> ids_;
  std::vector<int> atoms_;
  const FourSiteWater *water_ = nullptr;
  std::vector<FourSiteWater::Hydrogens> hydrogens_;        // of each site
  std::vector<FourSiteWater::Hydrogens> found_hydrogens_;  // of each atom, for this numbering
  Numbering water_numbering_;
};

}  // namespace sog2d
