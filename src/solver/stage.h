#pragma once

#include <cstddef>
#include <memory>

#include "mesh/decomposition.h"
#include "mesh/local_mesh.h"
#include "solver/plan.h"
#include "solver/wave.h"

namespace sog2d {

/// One trip from the sites to a set of waves and back, for some of the Gaussians.
class Stage {
 public:
  virtual ~Stage() = default;

  /// Collective.
  virtual void add_fields(const Frame &frame, Span<const Site> sites, const Pass &pass,
                          Span<Field> fields) = 0;
  [[nodiscard]] virtual std::size_t bytes() const = 0;
};

/// The mid range, and with it the long range if that is read off the same mesh.
std::unique_ptr<Stage> mid_range_stage(const Plan &plan, const Cell &cell,
                                       const Decomposition &decomposition);
std::unique_ptr<Stage> long_range_fft_stage(const Plan &plan, const Cell &cell,
                                            const Decomposition &decomposition);
std::unique_ptr<Stage> long_range_direct_stage(const Plan &plan, const Cell &cell, MPI_Comm comm);

}  // namespace sog2d
