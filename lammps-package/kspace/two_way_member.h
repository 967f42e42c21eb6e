#pragma once

namespace LAMMPS_NS::SOG2D {

/// A member that the user sets with kspace_modify, and in which the solver must show other styles
/// a value of its own.
template <typename T>
class TwoWayMember {
 public:
  explicit TwoWayMember(T &member) : member_(member) {}

  [[nodiscard]] T given() const { return member_ != shown_ || given_ == 0 ? member_ : given_; }
  [[nodiscard]] T shown() const { return member_; }
  void show(T value)
  {
    if (member_ != shown_) given_ = member_;
    member_ = shown_ = value;
  }

 private:
  T &member_;
  T given_ = 0;
  T shown_ = 0;
};

}  // namespace LAMMPS_NS::SOG2D
