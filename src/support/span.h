#pragma once

#include <cstddef>
#include <vector>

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

 private:
  T *data_ = nullptr;
  std::size_t size_ = 0;
};

/// The heap memory that some vectors hold.
template <typename... Vectors>
std::size_t bytes_of(const Vectors &...vectors)
{
  return (... + (vectors.capacity() * sizeof(typename Vectors::value_type)));
}

}  // namespace sog2d
