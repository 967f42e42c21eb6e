#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "mesh/decomposition.h"
#include "mesh/fft.h"
#include "mesh/kept_density.h"
#include "mesh/mesh_frame.h"
#include "mesh/mesh_order.h"
#include "mesh/stencil.h"
#include "support/precision.h"
#include "support/reduction.h"
#include "support/span.h"

namespace sog2d {

/// The most mesh points that one rank may hold.
constexpr double MOST_POINTS_PER_RANK = 1 << 28;

/// One rank's part of a mesh: the points that it owns, and as many ghosts as the sites need.
class LocalMesh {
 public:
  LocalMesh(const Decomposition &decomposition, const MeshShape &shape, const Window &window);

  /// Locates the sites. Returns true if the mesh was divided anew to hold them. Collective.
  bool place(const MeshFrame &frame, Span<const Site> sites);

  /// To spare a reduction, place() mostly takes it that all ranks' sites still fit. Whether they
  /// did is settled once the pass is over. If not, it is void, and the next one will hold.
  void enter_fit(Reduction &reduction) { reduction.sum(fit_.data(), fit_.size()); }
  bool settle_fit();

  /// If it `keeps` the density, a later call with more charges on the same sites builds on that.
  void spread(Span<const Site> sites, Precision precision, bool keeps = false);
  /// At all sites, or at those marked.
  void gather(Span<Field> fields, Precision precision, const std::vector<bool> *only_at = nullptr);

  [[nodiscard]] const Brick &owned() const { return owned_; }
  [[nodiscard]] const Brick &stored() const { return stored_; }
  /// For each plane, whether a site of any rank may touch it.
  [[nodiscard]] const std::vector<int> &planes_in_use() const { return planes_in_use_; }
  [[nodiscard]] double *values() { return values_.data(); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  [[nodiscard]] bool fits() const { return fit_[OUTGROWN] == 0 && fit_[OFF_PLANES] == 0; }
  [[nodiscard]] Brick owned_in(const Subdomain &subdomain, const MeshFrame &frame) const;
  Brick locate(const MeshFrame &frame, Span<const Site> sites);
  /// Of a stored one, which may be an image.
  [[nodiscard]] int plane_of(int z) const
  {
    const int planes = shape_.size[2];
    return z >= 0 && z < planes ? z : (z % planes + planes) % planes;
  }
  void report_fit(bool is_outgrown);
  void find_planes_in_use();
  [[nodiscard]] bool is_rounded(Precision precision) const;
  template <typename Test>
  Span<const Placement> placements_if(const Test &test_of_site);
  template <typename Use>
  void for_each_plane_in_use(const Use &use) const;
  void find_density(Span<const Placement> placements, Span<const Site> sites, Precision precision,
                    bool builds_on);
  void divide(const MeshFrame &frame, const Brick &touched);

  const Decomposition &decomposition_;
  MeshShape shape_;
  Stencil stencil_;
  MeshFrame frame_;
  Subdomain subdomain_;
  Brick owned_;
  Brick stored_;
  AlignedVector<double> values_;
  AlignedVector<float> rounded_values_;
  std::vector<int> planes_in_use_;
  // Whether the sites have left the stored points, or the planes in use; and then, where planes are
  // skipped, whether a site's window starts on each.
  enum Fit : std::size_t { OUTGROWN, OFF_PLANES, FIRST_PLANE };
  std::vector<double> fit_;
  int careful_passes_ = 0;  // that ask all ranks first, after one that did not fit
  std::vector<Placement> placements_;
  std::vector<Placement> some_placements_;
  KeptDensity kept_;
  MeshOrder order_;
  std::unique_ptr<GhostExchange> ghosts_;
};

}  // namespace sog2d
