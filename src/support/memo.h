#pragma once

#include <map>
#include <mutex>

namespace sog2d {

/// The values of a pure function with few arguments, each computed once for all threads.
template <typename Key, typename Value>
class Memo {
 public:
  /// The result lasts as long as the memo.
  template <typename Compute>
  const Value &at(const Key &key, const Compute &compute)
  {
    const std::lock_guard lock(mutex_);
    const auto found = values_.find(key);
    return found != values_.end() ? found->second : values_.emplace(key, compute()).first->second;
  }

 private:
  std::mutex mutex_;
  std::map<Key, Value> values_;
};

}  // namespace sog2d
