#pragma once

namespace sog2d {

/// Of the loops over pairs and over mesh points. Sums and transforms are always in double.
enum class Precision { SINGLE, DOUBLE };

}  // namespace sog2d
