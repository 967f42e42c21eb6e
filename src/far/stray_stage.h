#pragma once

#include <cstddef>
#include <vector>

#include "far/plan.h"
#include "mesh/mesh_frame.h"
#include "near/near_table.h"
#include "support/communicator.h"
#include "support/per_thread.h"

namespace sog2d {

/// The far field between a cluster's strays, which lie outside its mesh, and all other sites, pair
/// by pair. If the plan has no mesh, every site is a stray.
class StrayStage {
 public:
  StrayStage(const Plan &plan, const Communicator &comm);

  /// Finds the strays, and returns the sites for the mesh, on which those have no charge.
  Span<const Site> set_apart(const MeshFrame &frame, Span<const Site> sites);
  /// Once the mesh has added its fields. Collective.
  void add_fields(Span<const Site> sites, Span<Field> fields);

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(for_mesh_, strays_, at_strays_) + collector_.bytes();
  }

 private:
  void add_pairs_with_mesh(Span<const Site> all_strays, Range share, Span<Field> fields,
                           Span<Field> at_strays) const;
  void add_pairs_among(Span<const Site> all_strays, const Thread &thread,
                       Span<Field> at_strays) const;

  Communicator comm_;
  Vec3 covered_;
  bool has_mesh_;
  NearTable table_;
  double self_deficit_;  // of the table, which the caller takes to have the Gaussians' peak
  std::vector<Site> for_mesh_;
  std::vector<int> strays_;  // in order
  Collector<int> collector_;
  std::vector<Field> at_strays_;  // of all ranks
};

}  // namespace sog2d
