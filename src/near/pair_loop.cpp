#include "near/pair_loop.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <type_traits>
#include <utility>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near/pair_loop.cpp"
#include <hwy/foreach_target.h>

#include "near/vector_ops-inl.h"

#ifndef SOG2D_PAIR_LOOP_ROW
#define SOG2D_PAIR_LOOP_ROW
namespace sog2d {

/// The neighbours of one site that have passed the sieve. Several short loops pass over these
/// arrays: one long loop would wait on its own chain of dependent steps.
struct Row {
  static constexpr std::size_t ARRAYS = 7;
  static constexpr std::size_t PADDING = 32;

  std::uint32_t *neighbor;
  double *dx, *dy, *dz, *r2;  ///< from the site to the neighbour
  double *inverse_r3, *energy;
  double *force_over_r;  ///< holds the product of the charges until the force replaces it
};

}  // namespace sog2d
#endif

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

using Indices = hn::RebindToSigned<Doubles>;
constexpr std::size_t GROUP = 4;  // vectors in flight in the Coulomb loop
static_assert(Row::PADDING >= std::max(GROUP * LANES, Sieve::OVERHANG));

template <typename Record>
HWY_INLINE auto *record_at(Record *records, std::uint32_t neighbor)
{
  using Byte = std::conditional_t<std::is_const_v<Record>, const char, char>;
  using Double = std::conditional_t<std::is_const_v<Record>, const double, double>;
  // One shift both drops the bond bits and multiplies by the size of the smallest record.
  constexpr unsigned SHIFT = 5;
  static_assert(sizeof(Record) % (1U << SHIFT) == 0);
  const std::size_t offset = (sizeof(Record) >> SHIFT) * std::uint32_t{neighbor << SHIFT};
  return reinterpret_cast<Double *>(reinterpret_cast<Byte *>(records) + offset);
}

HWY_INLINE hn::Vec<Indices> load_neighbors(const std::uint32_t *neighbors)
{
  const auto words = hn::LoadU(hn::Rebind<std::uint32_t, Doubles>(), neighbors);
  return hn::BitCast(Indices(), hn::PromoteTo(hn::RebindToUnsigned<Doubles>(), words));
}

template <std::size_t COUNT>
HWY_INLINE bool any_is_bonded(const std::uint32_t *neighbors)
{
  const hn::CappedTag<std::uint32_t, COUNT> d;
  auto any = hn::Zero(d);
  for (std::size_t k = 0; k < COUNT; k += hn::MaxLanes(d))
    any = hn::Or(any, hn::LoadU(d, neighbors + k));
  return !hn::AllTrue(d, hn::Eq(hn::ShiftRight<BOND_SHIFT>(any), hn::Zero(d)));
}

HWY_INLINE Vec scale_bonded(Vec v, const std::uint32_t *neighbors,
                            const std::array<double, 4> &factors)
{
  const auto bonds = hn::ShiftRight<BOND_SHIFT>(load_neighbors(neighbors));
  Vec factor = all(1);
  for (std::int64_t bond = 1; bond < 4; ++bond)
    factor = hn::IfThenElse(hn::RebindMask(Doubles(), hn::Eq(bonds, hn::Set(Indices(), bond))),
                            all(factors[bond]), factor);
  // An excluded neighbour may sit on top of the site, where v is not finite.
  return hn::IfThenZeroElse(hn::Eq(factor, all(0)), hn::Mul(v, factor));
}

template <Tally TALLY>
class RowSum {
 public:
  RowSum(const PairProblem &problem, const Sieve &sieve, const Row &row, PairResult &result)
      : problem_(problem), sieve_(sieve), row_(row), result_(result)
  {
  }

  void add(int i, double coulomb_reach, double lennard_jones_reach)
  {
    const double charge = problem_.sites[i].q * problem_.coulomb_constant;
    const bool has_coulomb = coulomb_reach > 0 && charge != 0;
    const double reach = std::max(has_coulomb ? coulomb_reach : 0, lennard_jones_reach);
    if (reach == 0) return;
    const Span<const int> listed{problem_.list.neighbors[i],
                                 static_cast<std::size_t>(problem_.list.counts[i])};
    count_ = sieve_.sift(i, listed, reach, row_.neighbor);
    if (count_ == 0) return;
    measure(i, charge, square(2 * reach));
    if (has_coulomb)
      coulomb();
    else
      no_coulomb();
    if (lennard_jones_reach > 0) lennard_jones(problem_.types[i]);
    apply(i);
  }

 private:
  static constexpr bool TALLIES = TALLY != Tally::FORCES;

  static HWY_INLINE Vec load(const double *values) { return hn::Load(Doubles(), values); }
  static HWY_INLINE void store(Vec v, double *values) { hn::Store(v, Doubles(), values); }

  /// v, halved for the pairs that another rank lists too.
  [[nodiscard]] HWY_INLINE Vec my_share(Vec v, const std::uint32_t *neighbors) const
  {
    if (problem_.first_shared == INT_MAX) return v;
    const auto index = hn::And(load_neighbors(neighbors), hn::Set(Indices(), INDEX_MASK));
    const auto mine = hn::Lt(index, hn::Set(Indices(), problem_.first_shared));
    return hn::IfThenElse(hn::RebindMask(Doubles(), mine), v, hn::Mul(v, all(0.5)));
  }

  /// The row is padded with copies of the site itself, which pass for being at `beyond_r2`.
  /// Whatever else the padding holds is thus masked out by the cutoffs.
  HWY_INLINE void measure(int i, double charge, double beyond_r2)
  {
    const Row row = row_;
    const std::size_t count = count_;
    const Site *sites = problem_.sites.data();
    const Vec x = all(sites[i].x), y = all(sites[i].y), z = all(sites[i].z), q = all(charge);
    std::fill_n(row.neighbor + count, GROUP * LANES, i);
    Vec r2 = all(0);
    std::size_t k = 0;
    for (; k < count; k += LANES) {
      const Columns other =
          load_records([&](std::size_t lane) { return record_at(sites, row.neighbor[k + lane]); });
      const Vec dx = hn::Sub(other.a, x), dy = hn::Sub(other.b, y), dz = hn::Sub(other.c, z);
      r2 = hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, hn::Mul(dz, dz)));
      store(dx, row.dx + k), store(dy, row.dy + k), store(dz, row.dz + k), store(r2, row.r2 + k);
      store(hn::Mul(q, other.d), row.force_over_r + k);
    }
    k -= LANES;
    store(hn::IfThenElse(hn::FirstN(Doubles(), count - k), r2, all(beyond_r2)), row.r2 + k);
    for (std::size_t g = 1; g < GROUP; ++g) store(all(beyond_r2), row.r2 + k + g * LANES);
  }

  HWY_INLINE void coulomb()
  {
    const Row row = row_;
    const std::size_t count = count_;
    const NearTable &table = *problem_.table;
    const Vec cutoff2 = all(table.cutoff2()), t_scale = all(2 / table.cutoff2());
    Vec energy_sum = all(0);
    for (std::size_t first = 0; first < count; first += GROUP * LANES) {
      Vec bare[GROUP], t[GROUP], slope[GROUP], far[GROUP];
      HWY_UNROLL(4)
      for (std::size_t g = 0; g < GROUP; ++g) {
        const Vec r2 = load(row.r2 + first + g * LANES);
        t[g] = hn::MulSub(r2, t_scale, all(1));
        bare[g] = inverse_cube_of_root(r2);
        store(bare[g], row.inverse_r3 + first + g * LANES);
      }
      polynomial(table.slope_coefficients(), t, slope);
      if constexpr (TALLIES) polynomial(table.value_coefficients(), t, far);
      if (HWY_UNLIKELY(any_is_bonded<GROUP * LANES>(row.neighbor + first))) {
        HWY_UNROLL(4)
        for (std::size_t g = 0; g < GROUP; ++g)
          bare[g] =
              scale_bonded(bare[g], row.neighbor + first + g * LANES, problem_.bonded_coulomb);
      }
      HWY_UNROLL(4)
      for (std::size_t g = 0; g < GROUP; ++g) {
        const std::size_t k = first + g * LANES;
        const Vec r2 = load(row.r2 + k), charges = load(row.force_over_r + k);
        const auto inside = hn::Lt(r2, cutoff2);
        store(hn::IfThenElseZero(inside, hn::Mul(charges, hn::Add(bare[g], slope[g]))),
              row.force_over_r + k);
        if constexpr (TALLIES) {
          const Vec energy =
              hn::IfThenElseZero(inside, hn::Mul(charges, hn::MulSub(bare[g], r2, far[g])));
          energy_sum = hn::Add(energy_sum, my_share(energy, row.neighbor + k));
          if constexpr (TALLY == Tally::PER_SITE) store(energy, row.energy + k);
        }
      }
    }
    if constexpr (TALLIES) result_.coulomb_energy += total(energy_sum);
  }

  HWY_INLINE void no_coulomb()
  {
    const Row row = row_;
    for (std::size_t k = 0, count = count_; k < count; k += LANES) {
      store(inverse_cube_of_root(load(row.r2 + k)), row.inverse_r3 + k);
      store(all(0), row.force_over_r + k);
      if constexpr (TALLY == Tally::PER_SITE) store(all(0), row.energy + k);
    }
  }

  HWY_INLINE void lennard_jones(int type)
  {
    const Row row = row_;
    const int *types = problem_.types;
    const LennardJones *of_type =
        &problem_.lennard_jones[std::size_t{1} * type * problem_.type_count];
    Vec energy_sum = all(0);
    for (std::size_t k = 0, count = count_; k < count; k += LANES) {
      const auto [repulsion, attraction, cutoff2, offset] = load_records([&](std::size_t lane) {
        return &of_type[types[row.neighbor[k + lane] & INDEX_MASK]].repulsion;
      });
      const Vec r2 = load(row.r2 + k);
      const auto inside = hn::Lt(r2, cutoff2);
      const bool has_bonded = any_is_bonded<LANES>(row.neighbor + k);
      const auto finish = [&](Vec v) HWY_ATTR {
        if (HWY_UNLIKELY(has_bonded))
          v = scale_bonded(v, row.neighbor + k, problem_.bonded_lennard_jones);
        return hn::IfThenElseZero(inside, v);
      };
      const Vec u3 = load(row.inverse_r3 + k), u6 = hn::Mul(u3, u3), u4 = hn::Mul(u6, r2);
      const Vec force = finish(hn::Mul(hn::MulSub(repulsion, u6, attraction), hn::Mul(u4, u4)));
      store(hn::Add(load(row.force_over_r + k), force), row.force_over_r + k);
      if constexpr (TALLIES) {
        const Vec well = hn::MulSub(hn::Mul(repulsion, all(0.5)), u6, attraction);
        const Vec energy = finish(hn::MulSub(well, hn::Mul(u6, all(1. / 6)), offset));
        energy_sum = hn::Add(energy_sum, my_share(energy, row.neighbor + k));
        if constexpr (TALLY == Tally::PER_SITE)
          store(hn::Add(load(row.energy + k), energy), row.energy + k);
      }
    }
    if constexpr (TALLIES) result_.lennard_jones_energy += total(energy_sum);
  }

  HWY_INLINE void apply(int i)
  {
    const Row row = row_;
    SiteForce *forces = result_.forces.data();
    Vec sum_x = all(0), sum_y = all(0), sum_z = all(0);
    Vec virial[6] = {all(0), all(0), all(0), all(0), all(0), all(0)};
    for (std::size_t k = 0, count = count_; k < count; k += LANES) {
      const Vec dx = load(row.dx + k), dy = load(row.dy + k), dz = load(row.dz + k);
      const Vec push = load(row.force_over_r + k);
      const Vec fx = hn::Mul(push, dx), fy = hn::Mul(push, dy), fz = hn::Mul(push, dz);
      sum_x = hn::Add(sum_x, fx), sum_y = hn::Add(sum_y, fy), sum_z = hn::Add(sum_z, fz);
      add_to_records([&](std::size_t lane) { return record_at(forces, row.neighbor[k + lane]); },
                     {fx, fy, fz, fz});
      if constexpr (TALLIES) {
        const Vec x = my_share(dx, row.neighbor + k), y = my_share(dy, row.neighbor + k);
        const Vec z = my_share(dz, row.neighbor + k);
        virial[0] = hn::MulAdd(x, fx, virial[0]), virial[1] = hn::MulAdd(y, fy, virial[1]);
        virial[2] = hn::MulAdd(z, fz, virial[2]), virial[3] = hn::MulAdd(x, fy, virial[3]);
        virial[4] = hn::MulAdd(x, fz, virial[4]), virial[5] = hn::MulAdd(y, fz, virial[5]);
      }
    }
    Vec3 &force = forces[i].force;
    force[0] -= total(sum_x), force[1] -= total(sum_y), force[2] -= total(sum_z);
    if constexpr (TALLIES)
      for (std::size_t c = 0; c < 6; ++c) result_.virial[c] += total(virial[c]);
    if constexpr (TALLY == Tally::PER_SITE) share_out(i);
  }

  HWY_INLINE void share_out(int i)
  {
    const Row row = row_;
    SiteTally *tallies = result_.tallies.data();
    Vec sums[7] = {all(0), all(0), all(0), all(0), all(0), all(0), all(0)};
    for (std::size_t k = 0, count = count_; k < count; k += LANES) {
      const Vec dx = load(row.dx + k), dy = load(row.dy + k), dz = load(row.dz + k);
      const Vec half = hn::Mul(all(0.5), load(row.force_over_r + k));
      const Vec fx = hn::Mul(half, dx), fy = hn::Mul(half, dy), fz = hn::Mul(half, dz);
      const Vec shares[7] = {hn::Mul(dx, fx),
                             hn::Mul(dy, fy),
                             hn::Mul(dz, fz),
                             hn::Mul(dx, fy),
                             hn::Mul(dx, fz),
                             hn::Mul(dy, fz),
                             hn::Mul(all(0.5), load(row.energy + k))};
      const auto tally_of = [&](std::size_t lane) {
        return record_at(tallies, row.neighbor[k + lane]);
      };
      add_to_records(tally_of, {shares[0], shares[1], shares[2], shares[3]});
      add_to_records([&](std::size_t lane) { return tally_of(lane) + 4; },
                     {shares[4], shares[5], shares[6], all(0)});
      for (std::size_t c = 0; c < 7; ++c) sums[c] = hn::Add(sums[c], shares[c]);
    }
    for (std::size_t c = 0; c < 6; ++c) tallies[i].virial[c] += total(sums[c]);
    tallies[i].energy += total(sums[6]);
  }

  const PairProblem &problem_;
  const Sieve &sieve_;
  Row row_;
  PairResult &result_;
  std::size_t count_ = 0;
};

void sum_rows(const PairProblem &problem, const Sieve &sieve, const Row &row, const double *reaches,
              PairResult &result)
{
  const double coulomb_reach = problem.coulomb_cutoff();
  const auto add_all = [&](auto sum) HWY_ATTR {
    for (const int i : problem.list.rows)
      sum.add(i, coulomb_reach, problem.lennard_jones.empty() ? 0 : reaches[problem.types[i]]);
  };
  if (problem.tally == Tally::FORCES)
    add_all(RowSum<Tally::FORCES>(problem, sieve, row, result));
  else if (problem.tally == Tally::TOTALS)
    add_all(RowSum<Tally::TOTALS>(problem, sieve, row, result));
  else
    add_all(RowSum<Tally::PER_SITE>(problem, sieve, row, result));
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(sum_rows);

namespace {

constexpr std::size_t MOST_VECTOR_SITES = 1U << 27U;  // see record_at

/// Room for `count` values, starting on a cache line.
template <typename T>
T *aligned_room(std::vector<T> &buffer, std::size_t count)
{
  constexpr std::size_t CACHE_LINE = 64;
  buffer.resize(std::max(buffer.size(), count + CACHE_LINE / sizeof(T)));
  void *start = buffer.data();
  std::size_t room = buffer.size() * sizeof(T);
  return static_cast<T *>(std::align(CACHE_LINE, count * sizeof(T), start, room));
}

}  // namespace

// Types without any Lennard-Jones term, such as water's hydrogens, skip that loop.
void PairLoop::find_reaches(const PairProblem &problem)
{
  reaches_.assign(problem.type_count, 0);
  for (std::size_t k = 0; k < problem.lennard_jones.size(); ++k) {
    const LennardJones &term = problem.lennard_jones[k];
    double &reach2 = reaches_[k / problem.type_count];
    if (term.repulsion != 0 || term.attraction != 0) reach2 = std::max(reach2, term.cutoff2);
  }
  for (double &reach : reaches_) reach = std::sqrt(reach);
}

const PairResult &PairLoop::run(const PairProblem &problem)
{
  result_.forces.assign(problem.sites.size(), {});
  if (problem.tally == Tally::PER_SITE) result_.tallies.assign(problem.sites.size(), {});
  result_.coulomb_energy = result_.lennard_jones_energy = 0;
  result_.virial = {};

  if (problem.coulomb_scales || problem.witness || problem.sites.size() > MOST_VECTOR_SITES) {
    sum_pair_by_pair(problem, result_);
    return result_;
  }

  find_reaches(problem);
  double reach = problem.coulomb_cutoff();
  for (const double of_type : reaches_) reach = std::max(reach, of_type);
  if (reach == 0) return result_;
  sieve_.locate(problem.sites, reach);

  std::size_t longest = 0;
  for (const int i : problem.list.rows)
    longest = std::max<std::size_t>(longest, problem.list.counts[i]);
  const std::size_t stride = (longest / Row::PADDING + 2) * Row::PADDING + 8;
  double *values = aligned_room(row_values_, Row::ARRAYS * stride);
  const auto next_array = [&] { return std::exchange(values, values + stride); };
  const Row row{aligned_room(row_neighbors_, stride),
                next_array(),
                next_array(),
                next_array(),
                next_array(),
                next_array(),
                next_array(),
                next_array()};

  HWY_DYNAMIC_DISPATCH(sum_rows)(problem, sieve_, row, reaches_.data(), result_);
  return result_;
}

}  // namespace sog2d
#endif
