#pragma once

#include <cstddef>
#include <memory>

#include "far/plan.h"
#include "far/wave.h"
#include "mesh/decomposition.h"
#include "mesh/local_mesh.h"

namespace sog2d {

/// One trip from the sites to the waves of a mesh and back, for some of the Gaussians.
class MeshStage {
 public:
  virtual ~MeshStage() = default;

  /// Collective.
  virtual void add_fields(const MeshFrame &frame, Span<const Site> sites, const Pass &pass,
                          Span<Field> fields) = 0;
  virtual LocalMesh &mesh() = 0;
  [[nodiscard]] virtual std::size_t bytes() const = 0;
};

/// The mid range, and with it the long range if that is read off the same mesh.
std::unique_ptr<MeshStage> mid_range_stage(const Plan &plan, const Cell &cell,
                                           const Decomposition &decomposition);
std::unique_ptr<MeshStage> long_range_fft_stage(const Plan &plan, const Cell &cell,
                                                const Decomposition &decomposition);

}  // namespace sog2d
