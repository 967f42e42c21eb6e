#pragma once

#include <vector>

namespace sog2d {

/// The x for which target + sum of x[j] * columns[j] is shortest. The columns must be independent.
std::vector<double> shortest_combination(std::vector<std::vector<double>> columns,
                                         std::vector<double> target);

}  // namespace sog2d
