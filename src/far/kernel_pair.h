#pragma once

#include <array>
#include <functional>
#include <optional>
#include <utility>

#include "far/plan.h"
#include "far/profile.h"
#include "far/wave.h"
#include "mesh/mesh_frame.h"

namespace sog2d {

inline KernelOptions kernel_options(const Plan &plan, const MeshFrame &frame,
                                    bool is_stretched = false)
{
  const Walls walls = frame.walls.seen_from(frame.middle[2]);
  return {walls, walls.images_within(plan.splitting.cutoff, plan.heights()), is_stretched};
}

/// A stage's kernel, plain and stretched. Each is made and tabulated when it is first needed for
/// the present walls and waves.
template <typename Kernel>
class KernelPair {
 public:
  using Make = std::function<Kernel(const Plan &, const KernelOptions &)>;

  KernelPair(Plan plan, Make make) : plan_(std::move(plan)), make_(std::move(make)) {}

  void note_new_waves()
  {
    for (Slot &slot : slots_) slot.is_tabulated = false;
  }

  Kernel &get(const MeshFrame &frame, Span<const Wave> waves, bool is_stretched)
  {
    Slot &slot = slots_[is_stretched ? 1 : 0];
    const Walls walls = frame.walls.seen_from(frame.middle[2]);
    if (walls != slot.walls) slot = {std::nullopt, walls};
    if (!slot.kernel) slot.kernel = make_(plan_, kernel_options(plan_, frame, is_stretched));
    Kernel &kernel = slot.kernel.value();
    if (!std::exchange(slot.is_tabulated, true)) kernel.tabulate(waves);
    return kernel;
  }

  [[nodiscard]] std::size_t bytes() const
  {
    std::size_t sum = 0;
    for (const Slot &slot : slots_) sum += slot.kernel ? slot.kernel->bytes() : 0;
    return sum;
  }

 private:
  struct Slot {
    std::optional<Kernel> kernel;
    Walls walls;
    bool is_tabulated = false;
  };

  Plan plan_;
  Make make_;
  std::array<Slot, 2> slots_;
};

}  // namespace sog2d
