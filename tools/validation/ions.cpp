#include "ions.h"

#include <cmath>
#include <random>

namespace sog2d::studies {

Ions::Ions(const Box &filled, int count, int sampled, unsigned seed) : box(filled)
{
  // The standard fixes the engine's output, but not that of the distributions.
  std::mt19937_64 active_plan(seed);
  const auto fraction = [&] { return std::ldexp(static_cast<double>(active_plan() >> 11U), -53); };
  for (int i = 0; i < count; ++i) {
    const Site site{box.side * fraction(), box.side * fraction(), box.height * (fraction() - 0.5),
                    i % 2 == 0 ? 1.0 : -1.0};
    sites.push_back(site);
    ids.push_back(i + 1);
    if (i < sampled) probes.push_back({site.x, site.y, site.z, site.q, 1, ids.back(), 0, i});
  }
}

}  // namespace sog2d::studies
