#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "host/group_pairs.h"
#include "host/water.h"
#include "planning/census.h"
#include "pointers.h"

namespace LAMMPS_NS::SOG2D {

/// This rank's charged atoms, or those with dispersion, as sites for the solver.
class SiteList : protected Pointers {
 public:
  explicit SiteList(LAMMPS *lmp) : Pointers(lmp) {}

  struct Options {
    int uncharged_too = 0;   ///< a group mask
    bool is_running = true;  ///< before a run, atoms may still have to be wrapped or dropped
    double cutoff = 0;
    const FourSiteWater *water = nullptr;  ///< needs ghost atoms
    sog2d::Walls walls{};
    /// If set, its strengths for each type take the place of the charges.
    std::shared_ptr<const sog2d::Mixing> mixing{};
    int withdrawn = 0;  ///< the mask of the groups that have no strength
  };

  /// Throws a Refusal for runaway atoms. Collective.
  void collect(const Options &options);
  /// Of this rank's atoms, without collecting them.
  [[nodiscard]] sog2d::Multipoles multipoles(const Options &options) const;

  [[nodiscard]] sog2d::Charges charges() const
  {
    return {cell_, sites(), {ids_.data(), count_}, unwrapping_, walls_, &blend_};
  }
  [[nodiscard]] sog2d::Span<const sog2d::Site> sites() const { return {sites_.data(), count_}; }
  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] int atom_of(std::size_t site) const { return atoms_[site]; }

  /// Of the charged ghost atoms, as they are now.
  sog2d::Span<const sog2d::Site> ghosts();

  /// The same sites, with the present charges of the atoms whose group mask passes a test, and none
  /// on the others.
  sog2d::Span<const sog2d::Site> charged_only_if(const std::function<bool(int)> &is_source);
  /// Which sites are sensors.
  [[nodiscard]] std::vector<bool> sensors_of(const Probing &probing) const;

  /// Calls take(site, atom, share) for each atom that a site's results go back to.
  template <typename Take>
  void share_out(const Take &take) const
  {
    if (!water_)
      for (std::size_t i = 0; i < count_; ++i) take(i, atoms_[i], 1.0);
    else
      for (std::size_t i = 0; i < count_; ++i)
        water_->share_out(atoms_[i], hydrogens_[i],
                          [&](int to, double share) { take(i, to, share); });
  }

  [[nodiscard]] std::size_t bytes() const
  {
    return sog2d::bytes_of(sites_, ghosts_, masked_, ids_, atoms_, hydrogens_);
  }

 private:
  void refuse_runaway(int stray);
  void move_water_sites();

  sog2d::Cell cell_;
  sog2d::Unwrapping unwrapping_;
  sog2d::Walls walls_;
  sog2d::Blend blend_;
  std::size_t count_ = 0;
  std::vector<sog2d::Site> sites_;
  std::vector<sog2d::Site> ghosts_;
  std::vector<sog2d::Site> masked_;
  std::vector<std::uint64_t> ids_;
  std::vector<int> atoms_;
  const FourSiteWater *water_ = nullptr;
  std::vector<FourSiteWater::Hydrogens> hydrogens_;
};

}  // namespace LAMMPS_NS::SOG2D
