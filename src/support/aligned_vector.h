#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace sog2d {

template <typename T>
struct CacheLineAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming)
  static constexpr std::align_val_t LINE{64};

  CacheLineAllocator() = default;
  template <typename U>
  explicit CacheLineAllocator(const CacheLineAllocator<U> & /*other*/)
  {
  }
  T *allocate(std::size_t count)
  {
    return static_cast<T *>(::operator new(count * sizeof(T), LINE));
  }
  void deallocate(T *values, std::size_t /*count*/) { ::operator delete(values, LINE); }
  bool operator==(const CacheLineAllocator & /*other*/) const { return true; }
  bool operator!=(const CacheLineAllocator & /*other*/) const { return false; }
};

template <typename T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

template <typename T>
struct UnsetAllocator : CacheLineAllocator<T> {
  void construct(T * /*place*/) {}
  void construct(T *place, const T &value) { *place = value; }
};

/// For numbers, which resize() leaves unset. Pages that are never written then take no memory.
template <typename T>
using SparseVector = std::vector<T, UnsetAllocator<T>>;

}  // namespace sog2d
