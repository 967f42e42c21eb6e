#pragma once

#include <type_traits>
#include <utility>

namespace LAMMPS_NS::SOG2D {

/// Gives one of LAMMPS's members another value while it lives. LAMMPS's errors are exceptions.
template <typename T>
class Loan {
 public:
  Loan(T &member, std::common_type_t<T> value)
      : member_(member), own_(std::exchange(member, std::move(value)))
  {
  }
  Loan(const Loan &) = delete;
  Loan &operator=(const Loan &) = delete;
  ~Loan() { member_ = own_; }

 private:
  T &member_;
  T own_;
};

}  // namespace LAMMPS_NS::SOG2D
