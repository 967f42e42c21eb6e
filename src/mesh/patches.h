#pragma once

#include <cstddef>
#include <vector>

#include "mesh/locator.h"
#include "mesh/mesh_order.h"
#include "mesh/stencil.h"
#include "support/per_thread.h"

namespace sog2d {

/// One rank's sites on a mesh. Each thread has those of one region, and a patch of just the points
/// that they touch. Patches overlap by a window's width.
class Patches {
 public:
  /// The window must outlive them.
  Patches(const MeshShape &shape, const Window &window);

  /// Returns the points that the sites touch.
  Brick place(const Locator &locator, Span<const Site> sites);
  [[nodiscard]] Span<const Placement> placements() const { return placements_; }

  /// Returns the density, which the caller overwrites with the potential. If it is to be `kept`, a
  /// later call with more charges on the same sites builds on it: an electrolyte is spread to find
  /// the charges of electrodes, and need not be spread again to find the forces.
  Span<const Piece> spread(Span<const Site> sites, const PlaneSet &in_use, Precision precision,
                           bool is_kept);
  void forget_kept() { kept_pieces_.clear(); }
  /// At all sites, or at those marked.
  void gather(Span<Field> fields, const Marks *only_at);

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(placements_, kept_sites_) + dealer_.bytes() + patches_.bytes();
  }

 private:
  struct Patch {
    template <typename Test>
    Span<const Placement> placements_if(const Test &test_of_site);
    [[nodiscard]] std::size_t bytes() const
    {
      return bytes_of(dealt, some, singles, doubles, kept) + order.bytes();
    }

    Brick brick;
    Stencil stencil;
    Span<const Placement> placements;
    std::vector<Placement> dealt;  // if there are several patches
    std::vector<Placement> some;
    MeshOrder order;
    AlignedVector<float> singles;
    AlignedVector<double> doubles;
    std::vector<std::byte> kept;
  };

  std::vector<Brick> deal(int threads, const Brick &touched);
  [[nodiscard]] bool can_build_on_kept(Span<const Site> sites, Precision precision) const;
  template <typename Real>
  Real *spread(Patch &patch, AlignedVector<Real> &values, Span<const Site> sites,
               const PlaneSet &in_use, bool builds_on_kept, bool is_kept) const;

  MeshShape shape_;
  Stencil stencil_;
  std::vector<Placement> placements_;
  Dealer<Placement> dealer_;
  PerThread<Patch> patches_;
  std::vector<Piece> pieces_;
  std::vector<Site> kept_sites_;
  std::vector<Piece> kept_pieces_;  // for their bricks, and empty if nothing is kept
  Precision kept_precision_ = Precision::DOUBLE;
};

}  // namespace sog2d
