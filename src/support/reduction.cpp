#include "support/reduction.h"

#include <algorithm>

namespace sog2d {

void Reduction::run(const Communicator &comm)
{
  if (comm.size() == 1) return;
  const std::size_t stride = maxima_.empty() ? 1 : 2;
  const auto for_each_value = [&](const auto &use) {
    for (const auto *entries : {&sums_, &maxima_}) {
      std::size_t place = entries == &sums_ ? 0 : 1;
      for (const Span<double> &values : *entries)
        for (double &value : values) use(value, place), place += stride;
    }
  };
  message_.clear();
  for_each_value([&](double value, std::size_t place) {
    message_.resize(std::max(message_.size(), (place / stride + 1) * stride));
    message_[place] = value;
  });
  if (maxima_.empty())
    comm.sum(message_);
  else
    comm.sum_and_max(message_);
  for_each_value([&](double &value, std::size_t place) { value = message_[place]; });
}

}  // namespace sog2d
