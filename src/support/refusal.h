#pragma once

#include <sstream>
#include <stdexcept>
#include <string>

namespace sog2d {

/// Input that cannot be served. Every rank throws it at the same point, with the same message,
/// which names the cause and the remedy.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Joins words and numbers into a message.
template <typename... Parts>
std::string text(const Parts &...parts)
{
  std::ostringstream out;
  out.precision(4);
  (out << ... << parts);
  return out.str();
}

}  // namespace sog2d
