#pragma once

#include "support/communicator.h"

namespace sog2d {

/// The bytes that each rank can have if all take as many: the least over the machines, within the
/// limits of the job. Collective.
double memory_for_each_rank(const Communicator &comm);

}  // namespace sog2d
