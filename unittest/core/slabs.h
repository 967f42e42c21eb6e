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
#include "support/geometry.h"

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

/// Unit charges of alternating sign between z = -height / 2 and height / 2.
inline Slab random_slab(unsigned seed, int count, const Cell &cell, double height)
{
  Dice dice(seed);
  Slab slab{cell, {}, {}};
  for (int i = 0; i < count; ++i) {
    const double along_y = dice.between(0, 1);
    const double x = dice.between(0, cell.lx) + along_y * cell.xy;
    slab.sites.push_back(
        {x, along_y * cell.ly, dice.between(-0.5, 0.5) * height, i % 2 == 0 ? 1.0 : -1.0});
  }
  return slab;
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
