#pragma once

#include "planning/planner.h"
#include "support/communicator.h"

namespace sog2d {

/// The choice of the rank `root`, on every rank. Unlike processors may round exp and log
/// differently, and must not come to different meshes by it.
Choice agreed(Choice choice, const Communicator &comm, int root = 0);

}  // namespace sog2d
