#pragma once

#include <stdexcept>

namespace LAMMPS_NS::SOG2D {

/// An input that sog2d cannot serve, though a stock solver might. Every rank throws it. It ends in
/// an error under our own names, and in the stock solver under the suffix.
class Unsupported : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace LAMMPS_NS::SOG2D
