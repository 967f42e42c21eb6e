#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mesh/brick_exchange.h"
#include "mesh/mesh_frame.h"
#include "mesh/patches.h"
#include "support/reduction.h"

namespace sog2d {

/// The most mesh points that one rank may hold.
constexpr double MOST_POINTS_PER_RANK = 1 << 28;

/// Takes one rank's charges to the ranks that transform the mesh, and brings their fields back.
/// What is not const is collective.
class LocalMesh {
 public:
  /// This rank transforms the `rows`.
  LocalMesh(const Decomposition &decomposition, const MeshShape &shape, const Window &window,
            const Brick &rows);

  void place(const MeshFrame &frame, Span<const Site> sites);

  /// To spare a reduction, place() mostly takes it that all ranks' sites still fit. Whether they
  /// did is settled once the pass is over. If not, it is void, and the next one will hold.
  void enter_fit(Reduction &reduction) { reduction.sum(fit_.data(), fit_.size()); }
  bool settle_fit();

  /// Returns pieces that add up to the density in this rank's rows. The caller overwrites them with
  /// the potential. See Patches::spread().
  Span<const Piece> spread(Span<const Site> sites, Precision precision, bool is_kept);
  /// At all sites, or at those marked.
  void gather(Span<Field> fields, const Marks *only_at);

  /// Those that a site of any rank may touch.
  [[nodiscard]] const PlaneSet &planes_in_use() const { return planes_in_use_; }
  [[nodiscard]] std::size_t bytes() const
  {
    return patches_.bytes() + (exchange_ ? exchange_->bytes() : 0);
  }

 private:
  [[nodiscard]] bool fits() const { return fit_[OUTGROWN] == 0 && fit_[OFF_PLANES] == 0; }
  /// Of a touched one, which may be an image.
  [[nodiscard]] int plane_of(int z) const
  {
    const int planes = shape_.size[2];
    return z >= 0 && z < planes ? z : (z % planes + planes) % planes;
  }
  void report_fit(bool is_outgrown);
  void find_planes_in_use();
  [[nodiscard]] Brick usual_reach(const MeshFrame &frame, const Locator &locator) const;
  void find_partners(const Brick &reach);

  const Decomposition &decomposition_;
  MeshShape shape_;
  int width_;  // of the window
  Brick rows_;
  MeshFrame frame_;
  Subdomain subdomain_;
  Brick touched_;
  Brick reach_;  // what the sites may touch, as far as the other ranks know
  PlaneSet planes_in_use_;
  // Whether the sites have left the reach, or the planes in use; and then, where planes are
  // skipped, whether a site's window starts on each.
  enum Fit : std::size_t { OUTGROWN, OFF_PLANES, FIRST_PLANE };
  std::vector<double> fit_;
  int careful_passes_ = 0;  // that ask all ranks first, after one that did not fit
  Patches patches_;
  Span<const Piece> pieces_;  // of the patches
  std::optional<BrickExchange> exchange_;
};

}  // namespace sog2d
