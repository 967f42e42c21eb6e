#pragma once

#include <memory>

#include "mesh/decomposition.h"

namespace sog2d {

/// The ghost exchange of a rank that owns the whole mesh, and has ghosts past its upper faces.
std::unique_ptr<GhostExchange> periodic_wrap(const Brick &owned, const Brick &stored);

}  // namespace sog2d
