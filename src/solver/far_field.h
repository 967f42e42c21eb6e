#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <vector>

#include "solver/stage.h"

namespace sog2d {

struct Wanted {
  bool virial = false;
  bool site_virials = false;
  bool forces_only = false;  ///< leaves potentials and energy undefined
  double energy_shift = 0;   ///< a constant, which the sites share by their squared charges
  Precision precision = Precision::DOUBLE;
  /// The same sites with the charges that weigh on the anchor, if those are not the ones solved
  /// for.
  Span<const Site> anchoring{};
};

struct Sampling {
  Precision precision = Precision::DOUBLE;
  bool keeps_density = false;  ///< for a solve of the same sites with more of them charged
};

struct Solution {
  /// At each site, from all other sites and all images. A site's energy is q * potential / 2.
  std::vector<Field> fields;

  /// The force on a site is q * e + |q| * anchor_field. The latter is the gradient of the energy
  /// through the anchor, and cancels the mesh's net force. Walls take up force in z, so then it has
  /// none.
  Vec3 anchor_field{};

  double energy = 0;  ///< of all ranks, like the virial
  Virial virial{};
  std::vector<Virial> site_virials;

  [[nodiscard]] Vec3 force(std::size_t i, double charge) const
  {
    const Vec3 &e = fields[i].e;
    const double size = std::abs(charge);
    return {charge * e[0] + size * anchor_field[0], charge * e[1] + size * anchor_field[1],
            charge * e[2] + size * anchor_field[2]};
  }
};

/// The lattice sum of a plan's Gaussians. Each rank passes its own sites, which must lie within
/// half the plan's height of the frame's middle.
class FarField {
 public:
  FarField(const Plan &plan, const Cell &cell, const Decomposition &decomposition);

  /// Collective. The result lasts until the next call.
  const Solution &solve(const Frame &frame, Span<const Site> sites, Wanted wanted = {});

  /// Finds the fields at the marked sites, and leaves all else undefined. The anchor's force, which
  /// is smaller than the RMS error, is left out. Collective.
  const Solution &sample(const Frame &frame, Span<const Site> sites,
                         const std::vector<bool> &marked, Sampling sampling = {});

  [[nodiscard]] std::size_t bytes() const;

 private:
  void run_stages(const Frame &frame, Span<const Site> sites, const Pass &pass,
                  std::vector<Field> &fields);
  /// Takes out each site's own potential, and adds the background, which it returns.
  double complete_potentials(const Cell &cell, Span<const Site> sites, double net_charge);
  void find_site_virials(const Frame &frame, Span<const Site> sites);
  void add_sheets(const Frame &frame, Span<const Site> sites, const Wanted &wanted);

  MPI_Comm comm_;
  Plan plan_;
  std::vector<std::unique_ptr<Stage>> stages_;
  double self_potential_ = 0;
  double missing_sheet_potential_;
  Solution solution_;
  std::vector<Field> spare_fields_;
  std::vector<Site> spare_sites_;
};

}  // namespace sog2d
