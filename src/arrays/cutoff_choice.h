#pragma once

#include "arrays/problem.h"

namespace sog2d {

struct CutoffChoice {
  double cutoff = 0;
  double bytes = 0;  ///< about what the pairs, the ghosts and the meshes will take
};

/// The cutoff that balances the near field's pairs against the far field's mesh, which must cover
/// these spans. It depends on nothing but the problem. The mesh is only estimated, since trial
/// plans would take longer than a small problem does.
CutoffChoice choose_cutoff(const Problem &problem, const Vec3 &spans, double error);

}  // namespace sog2d
