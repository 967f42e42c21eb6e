#pragma once

#include <cstddef>
#include <string>

#include "pair.h"

namespace LAMMPS_NS::SOG2D {

/// The numbers that a stock pair style would write to a restart file, mixed ones included. No other
/// interface gives them all, and this one needs no header and is kept from release to release.
class StockRecord {
 public:
  StockRecord(Pair &stock, int types);

  /// The n-th of the doubles with which the style's settings begin.
  [[nodiscard]] double setting(std::size_t n) const { return double_at(n * sizeof(double)); }

  /// The n-th coefficient of two types, with i <= j.
  [[nodiscard]] double coefficient(int i, int j, std::size_t n) const;

  /// All of them, as they are recorded.
  [[nodiscard]] std::string bytes_of_pair(int i, int j) const
  {
    return bytes_.substr(start_of(i, j), pair_size_);
  }

  [[nodiscard]] Pair &style() const { return stock_; }

 private:
  [[nodiscard]] std::size_t start_of(int i, int j) const;
  [[nodiscard]] double double_at(std::size_t byte) const;

  Pair &stock_;
  std::size_t types_;
  std::string bytes_;
  std::size_t settings_size_;
  std::size_t pair_size_;
};

}  // namespace LAMMPS_NS::SOG2D
