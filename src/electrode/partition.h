#pragma once

#include <cstddef>
#include <vector>

namespace sog2d {

/// Divides the rows of a vector into consecutive parts, such as the electrodes.
struct Partition {
  std::vector<std::size_t> ends;  ///< of each part

  [[nodiscard]] std::size_t parts() const { return ends.size(); }
  [[nodiscard]] std::size_t rows() const { return ends.empty() ? 0 : ends.back(); }
  [[nodiscard]] std::size_t start_of(std::size_t part) const
  {
    return part == 0 ? 0 : ends[part - 1];
  }

  [[nodiscard]] std::vector<double> sums(const std::vector<double> &vector) const
  {
    std::vector<double> all(parts());
    for (std::size_t part = 0; part < parts(); ++part)
      for (std::size_t row = start_of(part); row < ends[part]; ++row) all[part] += vector[row];
    return all;
  }

  [[nodiscard]] std::vector<double> means(const std::vector<double> &vector) const
  {
    std::vector<double> all = sums(vector);
    for (std::size_t part = 0; part < parts(); ++part)
      all[part] /= static_cast<double>(ends[part] - start_of(part));
    return all;
  }

  /// Adds a multiple of each part's value to all its rows.
  void add(double factor, const std::vector<double> &of_parts, std::vector<double> &vector) const
  {
    for (std::size_t part = 0; part < parts(); ++part)
      for (std::size_t row = start_of(part); row < ends[part]; ++row)
        vector[row] += factor * of_parts[part];
  }

  /// Shifts each part as a whole, to the given sum.
  void impose(const std::vector<double> &wanted, std::vector<double> &vector) const
  {
    std::vector<double> excess = sums(vector);
    for (std::size_t part = 0; part < parts(); ++part)
      excess[part] =
          (excess[part] - wanted[part]) / static_cast<double>(ends[part] - start_of(part));
    add(-1, excess, vector);
  }
};

}  // namespace sog2d
