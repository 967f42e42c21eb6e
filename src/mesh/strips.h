#pragma once

#include "mesh/decomposition.h"
#include "support/cell.h"

namespace sog2d {

/// The decomposition for a solver with no host to lend one: each rank has an equal strip of the
/// cell, or of what the atoms span.
class Strips : public Decomposition {
 public:
  explicit Strips(const Communicator &comm = {}) : comm_(comm) {}

  /// The axis that is cut: the second, but a wire's length.
  static int axis_of(const Cell &cell) { return cell.periods() == 1 ? 0 : 1; }
  /// The `span` is what is shared out if that axis is open.
  void divide(const Cell &cell, const Interval &span) { axis_ = axis_of(cell), span_ = span; }

  [[nodiscard]] Communicator comm() const override { return comm_; }
  [[nodiscard]] Subdomain subdomain() const override;
  [[nodiscard]] double position_at(int /*axis*/, double fraction) const override
  {
    return span_.low + fraction * span_.length();
  }
  [[nodiscard]] double leeway() const override { return 0; }
  void exchange(Span<const Message> sent, Span<const Message> received) const override;

 private:
  Communicator comm_;
  int axis_ = 1;
  Interval span_;
};

}  // namespace sog2d
