#pragma once

#include <vector>

#include "atoms/atoms.h"
#include "support/communicator.h"
#include "support/threads.h"

namespace sog2d {

/// The types of those atoms of all ranks that pass a test. Each rank can tell by itself when a type
/// is missing, so that the ranks need agree only then.
class TypeSet {
 public:
  [[nodiscard]] bool has(int type) const { return !flags_.empty() && flags_[type] > 0; }

  template <typename Test>
  [[nodiscard]] bool lacks_any(const Atoms &atoms, const Test &passes) const
  {
    if (flags_.empty()) return true;
    return in_any_share(atoms.owned, [&](Range share) {
      bool lacks = false;
      for (const std::size_t i : share)
        lacks |= flags_[atoms.types[i]] == 0 && passes(static_cast<int>(i));
      return lacks;
    });
  }

  /// Collective.
  template <typename Test>
  void add(const Atoms &atoms, const Test &passes, const Communicator &comm)
  {
    flags_.resize(atoms.type_count + 1);
    for (int i = 0; i < atoms.owned; ++i)
      if (passes(i)) flags_[atoms.types[i]] = 1;
    comm.max(flags_);
  }

 private:
  std::vector<double> flags_;
};

}  // namespace sog2d
