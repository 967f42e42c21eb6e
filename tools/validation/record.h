#pragma once

#include <initializer_list>
#include <string>
#include <utility>

namespace sog2d::studies {

/// Prints one measurement as a line of JSON. `series` names the curve or the row it belongs to.
void record(const std::string &quantity, const std::string &series,
            std::initializer_list<std::pair<const char *, double>> values);

}  // namespace sog2d::studies
