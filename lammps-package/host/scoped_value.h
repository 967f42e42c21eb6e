#pragma once

#include <type_traits>
#include <utility>

namespace LAMMPS_NS::SOG2D {

/// Gives one of LAMMPS's members another value while it lives. LAMMPS's errors are exceptions.
template <typename T>
class ScopedValue {
 public:
  ScopedValue(T &member, std::common_type_t<T> value)
      : member_(member), own_(std::exchange(member, std::move(value)))
  {
  }
  ScopedValue(const ScopedValue &) = delete;
  ScopedValue &operator=(const ScopedValue &) = delete;
  ~ScopedValue() { member_ = own_; }

 private:
  T &member_;
  T own_;
};

}  // namespace LAMMPS_NS::SOG2D
