#pragma once

#include <cstddef>
#include <vector>

#include "support/communicator.h"
#include "support/threads.h"

namespace sog2d {

/// The upper triangle of a symmetric matrix, whose rows are dealt to the ranks in turn.
class SymmetricMatrix {
 public:
  struct Row {
    std::size_t number;
    const double *values;  ///< from the diagonal on
  };
  /// So many share their pass over the vectors.
  static constexpr std::size_t ROWS_AT_ONCE = 4;

  SymmetricMatrix(std::size_t size, const Communicator &comm);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Communicator comm() const { return comm_; }
  [[nodiscard]] const std::vector<std::size_t> &own_rows() const { return own_rows_; }

  /// The n-th of this rank's rows, from the diagonal on.
  [[nodiscard]] Span<double> own_row(std::size_t n)
  {
    return {&values_[starts_[n]], size_ - own_rows_[n]};
  }

  /// Vectors are whole on every rank. Collective.
  [[nodiscard]] std::vector<double> times(const std::vector<double> &vector) const;

  /// Adds factor * vector * vector^T.
  void add_outer(double factor, const std::vector<double> &vector);

  /// All size x size values, on every rank. Collective.
  [[nodiscard]] std::vector<double> dense() const;

  [[nodiscard]] std::size_t bytes() const { return bytes_of(values_, own_rows_, starts_); }

 private:
  [[nodiscard]] std::vector<double> share_of_product(const std::vector<double> &vector,
                                                     const Thread &thread) const;

  std::size_t size_;
  Communicator comm_;
  std::vector<std::size_t> own_rows_;
  std::vector<std::size_t> starts_;
  std::vector<double> values_;
};

}  // namespace sog2d
