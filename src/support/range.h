#pragma once

#include <algorithm>
#include <cstddef>

namespace sog2d {

/// The numbers first <= n < last.
struct Range {
  struct Counter {
    std::size_t n;

    std::size_t operator*() const { return n; }
    void operator++() { ++n; }
    bool operator!=(const Counter &end) const { return n < end.n; }
  };

  std::size_t first = 0;
  std::size_t last = 0;

  [[nodiscard]] Counter begin() const { return {first}; }
  [[nodiscard]] Counter end() const { return {last}; }
  [[nodiscard]] bool empty() const { return last <= first; }
  [[nodiscard]] std::size_t size() const { return empty() ? 0 : last - first; }
  [[nodiscard]] bool contains(std::size_t n) const { return first <= n && n < last; }

  [[nodiscard]] Range within(const Range &other) const
  {
    return {std::max(first, other.first), std::min(last, other.last)};
  }
  /// With all that lies between them.
  [[nodiscard]] Range joined(const Range &other) const
  {
    if (empty() || other.empty()) return empty() ? other : *this;
    return {std::min(first, other.first), std::max(last, other.last)};
  }
  /// One of so many equal parts.
  [[nodiscard]] Range part(std::size_t number, std::size_t count) const
  {
    return {first + size() * number / count, first + size() * (number + 1) / count};
  }
};

}  // namespace sog2d
