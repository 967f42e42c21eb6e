#pragma once

#include <cstddef>
#include <type_traits>
#include <vector>

#include "support/range.h"

namespace sog2d {

/// The part of C++20's std::span that the core needs.
template <typename T>
class Span {
 public:
  Span() = default;
  Span(T *data, std::size_t size) : data_(data), size_(size) {}
  template <typename U>
  Span(std::vector<U> &all) : Span(all.data(), all.size())  // NOLINT(*-explicit-*)
  {
  }
  template <typename U>
  Span(const std::vector<U> &all) : Span(all.data(), all.size())  // NOLINT(*-explicit-*)
  {
  }

  [[nodiscard]] T *data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] T *begin() const { return data_; }
  [[nodiscard]] T *end() const { return data_ + size_; }
  T &operator[](std::size_t i) const { return data_[i]; }

  [[nodiscard]] Span first(std::size_t count) const { return {data_, count}; }
  [[nodiscard]] Span after(std::size_t count) const { return {data_ + count, size_ - count}; }
  [[nodiscard]] Span at(const Range &some) const { return {data_ + some.first, some.size()}; }

 private:
  T *data_ = nullptr;
  std::size_t size_ = 0;
};

/// A flag for each of some items. Unlike bits, they can be set by several threads.
using Marks = std::vector<char>;

/// Records that consist of doubles alone, as those doubles.
template <typename Record>
Span<double> doubles_of(Record *records, std::size_t count)
{
  static_assert(std::is_trivially_copyable_v<Record> && sizeof(Record) % sizeof(double) == 0);
  constexpr std::size_t DOUBLE = sizeof(double);
  return {reinterpret_cast<double *>(records), count * sizeof(Record) / DOUBLE};
}

template <typename Record>
void add_doubles(Record &sum, Record more)
{
  const Span<double> to = doubles_of(&sum, 1), from = doubles_of(&more, 1);
  for (std::size_t n = 0; n < to.size(); ++n) to[n] += from[n];
}

/// The heap memory that some vectors hold.
template <typename... Vectors>
std::size_t bytes_of(const Vectors &...vectors)
{
  return (... + (vectors.capacity() * sizeof(typename Vectors::value_type)));
}

}  // namespace sog2d
