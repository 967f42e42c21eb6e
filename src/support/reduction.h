#pragma once

#include <cstddef>
#include <vector>

#include "support/communicator.h"
#include "support/span.h"

namespace sog2d {

/// Packs what several parts of a step need from all ranks into one message. Each part enters its
/// values, which must stay where they are until run() has replaced them. All ranks enter alike.
class Reduction {
 public:
  template <typename Record>
  void sum(Record *records, std::size_t count = 1)
  {
    sums_.push_back(doubles_of(records, count));
  }
  template <typename Record>
  void max(Record *records, std::size_t count = 1)
  {
    maxima_.push_back(doubles_of(records, count));
  }

  /// Forgets what an exception has left behind.
  Reduction &start()
  {
    sums_.clear(), maxima_.clear();
    return *this;
  }
  /// Collective.
  void run(const Communicator &comm);

 private:
  std::vector<Span<double>> sums_;
  std::vector<Span<double>> maxima_;
  std::vector<double> message_;
};

}  // namespace sog2d
