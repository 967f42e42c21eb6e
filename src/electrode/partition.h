#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include "support/communicator.h"

namespace sog2d {

/// Divides the rows of a vector into consecutive parts, such as the electrodes. Each of some ranks
/// may hold some rows of every part; then all that sums is collective.
struct Partition {
  std::vector<std::size_t> ends;  ///< of each part, in this rank's rows
  Communicator comm{};
  std::vector<double> sizes{};  ///< of each part on all ranks, or empty if this one has them whole

  [[nodiscard]] std::size_t parts() const { return ends.size(); }
  [[nodiscard]] std::size_t rows() const { return ends.empty() ? 0 : ends.back(); }
  [[nodiscard]] std::size_t start_of(std::size_t part) const
  {
    return part == 0 ? 0 : ends[part - 1];
  }
  [[nodiscard]] double size_of(std::size_t part) const
  {
    return sizes.empty() ? static_cast<double>(ends[part] - start_of(part)) : sizes[part];
  }
  /// The same rows as one part.
  [[nodiscard]] Partition as_one() const
  {
    double size = 0;
    for (std::size_t part = 0; part < parts(); ++part) size += size_of(part);
    return {{rows()}, comm, {size}};
  }

  [[nodiscard]] double dot(const std::vector<double> &a, const std::vector<double> &b) const
  {
    double sum = std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
    sum_over_ranks(comm, &sum);
    return sum;
  }

  [[nodiscard]] std::vector<double> sums(const std::vector<double> &vector) const
  {
    std::vector<double> all(parts());
    for (std::size_t part = 0; part < parts(); ++part)
      for (std::size_t row = start_of(part); row < ends[part]; ++row) all[part] += vector[row];
    comm.sum(all);
    return all;
  }

  [[nodiscard]] std::vector<double> means(const std::vector<double> &vector) const
  {
    std::vector<double> all = sums(vector);
    for (std::size_t part = 0; part < parts(); ++part) all[part] /= size_of(part);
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
      excess[part] = (excess[part] - wanted[part]) / size_of(part);
    add(-1, excess, vector);
  }
};

}  // namespace sog2d
