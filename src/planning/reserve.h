#pragma once

// A splitting that the host holds cannot follow the charges, so it is chosen for more of them than
// there are.

#include <optional>

#include "planning/conditions.h"
#include "planning/request.h"

namespace sog2d {

enum class Reserve {
  NONE,
  LIQUID,  ///< about as strong and dense as the charges of water
  AMPLE,   ///< for a host that is set to add charges of its own choice
};

/// The conditions, made as hard as those of the reserve. Nothing if they already are.
std::optional<Conditions> with_reserve(Conditions conditions, Reserve reserve,
                                       const Request &request);

/// Whether the charges are like those of the walls of a pore that is yet to be filled.
bool are_faint(const Conditions &conditions, const Request &request);

/// The largest that adds nothing to these conditions.
Reserve reserve_within(const Conditions &conditions, const Request &request);

}  // namespace sog2d
