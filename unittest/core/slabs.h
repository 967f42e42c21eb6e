#pragma once

// Seeded test systems, and helpers that several stages' tests share.

#include "support/vector_targets.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include "control/charges.h"
#include "support/cell.h"

namespace sog2d::test {

/// Gives the same numbers with every standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  double between(double low, double high)
  {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  double log_between(double low, double high)
  {
    return std::exp(between(std::log(low), std::log(high)));
  }

 private:
  std::mt19937_64 engine_;
};

struct Slab {
  Cell cell;
  std::vector<Site> sites;
  std::vector<std::uint64_t> ids;

  Charges charges()
  {
    ids.resize(sites.size());
    std::iota(ids.begin(), ids.end(), 1);
    return {cell, sites, ids, {}};
  }
};

/// Unit charges of alternating sign that fill the cell, and -height / 2 to height / 2 along open
/// axes.
inline Slab random_slab(unsigned seed, int count, const Cell &cell, double height)
{
  Dice dice(seed);
  Slab slab{cell, {}, {}};
  for (int i = 0; i < count; ++i) {
    const double v = dice.between(0, 1), u = dice.between(0, 1), w = dice.between(0, 1);
    Vec3 at = cell.translation({u, v, w});
    for (int axis = cell.periods(); axis < 3; ++axis)
      at[axis] = (Vec3{u, v, w}[axis] - 0.5) * height;
    slab.sites.push_back({at[0], at[1], at[2], i % 2 == 0 ? 1.0 : -1.0});
  }
  return slab;
}

/// With so many periods, and tilts of up to half an edge.
inline Cell random_cell(Dice &dice, unsigned periods)
{
  Cell cell;
  if (periods > 0) cell.lx = dice.log_between(5, 60);
  if (periods > 1) cell.ly = dice.log_between(5, 60), cell.xy = cell.lx * dice.between(-0.5, 0.5);
  if (periods > 2) {
    cell.lz = dice.log_between(5, 60);
    cell.xz = cell.lx * dice.between(-0.5, 0.5), cell.yz = cell.ly * dice.between(-0.5, 0.5);
  }
  return cell;
}

/// Runs a check with the vector loops held to each instruction set that this machine has.
template <typename Check>
void on_every_target(const Check &check)
{
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace sog2d::test
