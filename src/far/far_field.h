#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "far/direct_stage.h"
#include "far/mesh_stage.h"
#include "far/mixing.h"
#include "far/stray_stage.h"
#include "support/reduction.h"

namespace sog2d {

struct Wanted {
  bool virial = false;
  bool site_virials = false;
  bool forces_only = false;  ///< leaves potentials and energy undefined
  double energy_shift = 0;   ///< a constant, which the sites share by their squared charges
  Precision precision = Precision::DOUBLE;
  /// If set, only the fields at these sites are found. The anchor's force, which is smaller than
  /// the RMS error, is left out.
  const Marks *only_at = nullptr;
  bool keeps_density = false;  ///< for a solve of the same sites with more of them charged

  static Wanted at(const Marks &marked, Precision precision = Precision::DOUBLE,
                   bool keeps_density = false)
  {
    return {false, false, false, 0, precision, &marked, keeps_density};
  }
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
  Multipoles multipoles;  ///< about the origin of the walls, if they reflect

  [[nodiscard]] Vec3 force(std::size_t i, double charge) const
  {
    const Vec3 &e = fields[i].e;
    const double size = std::abs(charge);
    return {charge * e[0] + size * anchor_field[0], charge * e[1] + size * anchor_field[1],
            charge * e[2] + size * anchor_field[2]};
  }
};

/// The lattice sum of a plan's Gaussians. Each rank passes its own sites, which must lie in what
/// the plan covers around the frame's middle, unless they are a cluster's strays. With a mixing, a
/// site's field is that which its strength feels.
class FarField {
 public:
  FarField(const Plan &plan, const Cell &cell, const Decomposition &decomposition);

  /// Collective. The result lasts until the next call.
  const Solution &solve(const MeshFrame &frame, Span<const Site> sites, const Wanted &wanted = {},
                        const SiteMixing &site_mixing = PLAIN_CHARGES);

  /// The same in two halves, between which the caller runs the reduction. The sites must stay as
  /// they are. Returns null on all ranks if the sites had left a mesh, and both must be repeated.
  void start(const MeshFrame &frame, Span<const Site> sites, const Wanted &wanted,
             const SiteMixing &site_mixing, Reduction &reduction);
  const Solution *finish();

  [[nodiscard]] std::size_t bytes() const;

 private:
  struct Sums {
    FieldTotals totals;
    Multipoles multipoles;
    double own_coupling = 0;  // of each site with itself, times its squared charge
    double weight = 0;
    Vec3 weighted_position{};
  };

  template <typename Use>
  void for_each_site(const Use &use) const;
  template <typename Add>
  void add_parts(Span<const Site> sites, const Pass &pass, std::vector<Field> &fields,
                 FieldTotals &totals, const Add &add);
  void start_pass(Span<const Site> sites, const Pass &pass, std::vector<Field> &fields,
                  FieldTotals &totals, Reduction &reduction);
  bool finish_pass(Span<const Site> sites, const Pass &pass, std::vector<Field> &fields,
                   FieldTotals &totals);
  void add_mesh_fields(Span<const Site> sites, const Pass &pass, Span<Field> fields);
  void find_spare_fields(Span<const Site> sites, const Pass &pass);
  Pass main_pass();
  void couple_kinds();
  [[nodiscard]] Sums sums_over(Range share) const;
  void sum_over_sites();
  double complete_potentials();
  void find_virial();
  void find_site_virials();
  void find_open_site_virials();
  void add_sheets();

  Communicator comm_;
  Plan plan_;
  std::vector<std::unique_ptr<MeshStage>> mesh_stages_;
  std::optional<DirectStage> direct_stage_;
  std::optional<StrayStage> stray_stage_;  // once there have been any
  double self_potential_;
  double missing_zero_wave_;

  // Of the solve in hand.
  MeshFrame frame_;
  Span<const Site> sites_;
  Wanted wanted_;
  const SiteMixing *site_mixing_ = &PLAIN_CHARGES;
  Sums sums_;
  std::vector<double> own_couplings_;          // of each kind
  std::vector<double> backgrounds_;            // of each kind
  std::vector<double> part_charges_;           // of each part of the mixing
  std::vector<std::vector<Complex>> moments_;  // of each part, for the direct stage

  Reduction reduction_;
  Solution solution_;
  std::vector<Field> part_fields_, spare_fields_;
  std::vector<Site> part_sites_, spare_sites_;
};

}  // namespace sog2d
