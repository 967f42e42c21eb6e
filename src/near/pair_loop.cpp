#include "near/pair_loop.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <type_traits>
#include <utility>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near/pair_loop.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "near/vector_ops-inl.h"

#ifndef SOG2D_PAIR_LOOP_ROW
#define SOG2D_PAIR_LOOP_ROW
namespace sog2d {

/// The neighbours of one site that lie inside the cutoff. Several short loops pass over these
/// arrays: one long loop would wait on its own chain of dependent steps.
struct Row {
  static constexpr std::size_t ARRAYS = 7;
  static constexpr std::size_t PADDING = 32;

  std::uint64_t *neighbor;
  double *dx, *dy, *dz, *charge;
  double *inverse_r2, *force_over_r, *energy;
};

}  // namespace sog2d
#endif

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

using Handles = hn::RebindToUnsigned<Doubles>;
constexpr std::size_t GROUP = 4;  // vectors in flight in the Coulomb loop

// A neighbour's handle is its entry in the list times the size of a record. The low 32 bits are
// then the record's offset, with no arithmetic left to do, and the bond bits lie above them.
constexpr int HANDLE_SHIFT = 5;

template <typename Record>
HWY_INLINE auto *record_at(Record *records, std::uint64_t handle)
{
  using Byte = std::conditional_t<std::is_const_v<Record>, const char, char>;
  using Double = std::conditional_t<std::is_const_v<Record>, const double, double>;
  const std::size_t offset =
      sizeof(Record) / (1U << HANDLE_SHIFT) * static_cast<std::uint32_t>(handle);
  return reinterpret_cast<Double *>(reinterpret_cast<Byte *>(records) + offset);
}

HWY_INLINE std::uint64_t handle_of(int listed)
{
  return std::uint64_t{static_cast<std::uint32_t>(listed)} << HANDLE_SHIFT;
}

template <Tally TALLY>
class RowSum {
 public:
  RowSum(const PairProblem &problem, const Row &row, PairResult &result)
      : problem_(problem), row_(row), result_(result)
  {
  }

  void add(int i, double lennard_jones_cutoff2)
  {
    const double charge = problem_.sites[i].q * problem_.coulomb_constant;
    const bool has_coulomb = problem_.table && charge != 0;
    const double coulomb_cutoff2 = has_coulomb ? problem_.table->cutoff2() : 0;
    const double cutoff2 = std::max(coulomb_cutoff2, lennard_jones_cutoff2);
    if (cutoff2 == 0) return;
    select(i, cutoff2);
    if (has_coulomb)
      coulomb(charge);
    else
      no_coulomb();
    if (lennard_jones_cutoff2 > 0) lennard_jones(problem_.types[i]);
    apply(i);
  }

 private:
  static constexpr bool TALLIES = TALLY != Tally::FORCES;

  /// Turns the list into handles, and fills the last vector with the site's own.
  HWY_INLINE void read_list(int i, std::size_t length)
  {
    const int *listed = problem_.list.neighbors[i];
    std::uint64_t *handles = row_.neighbor;
    const auto convert = [&](std::size_t k) HWY_ATTR {
      const auto entries = hn::LoadU(hn::Rebind<std::uint32_t, Doubles>(),
                                     reinterpret_cast<const std::uint32_t *>(listed + k));
      hn::StoreU(hn::ShiftLeft<HANDLE_SHIFT>(hn::PromoteTo(Handles(), entries)), Handles(),
                 handles + k);
    };
    if (length < LANES) {
      for (std::size_t k = 0; k < length; ++k) handles[k] = handle_of(listed[k]);
    } else {
      for (std::size_t k = 0; k < length - LANES; k += LANES) convert(k);
      convert(length - LANES);
    }
    hn::StoreU(hn::Set(Handles(), handle_of(i)), Handles(), handles + length);
  }

  HWY_INLINE void select(int i, double cutoff2)
  {
    const Doubles d;
    const Row row = row_;
    const Site *sites = problem_.sites.data();
    const Vec x = all(sites[i].x), y = all(sites[i].y), z = all(sites[i].z);
    std::size_t count = 0;
    const auto keep = [&](const std::uint64_t *handles, Vec limit) HWY_ATTR {
      const Columns other =
          load_records([&](std::size_t lane) { return record_at(sites, handles[lane]); });
      const Vec dx = hn::Sub(x, other.a), dy = hn::Sub(y, other.b), dz = hn::Sub(z, other.c);
      const auto inside = hn::Lt(hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, hn::Mul(dz, dz))), limit);
      const auto order = chosen_first(inside);
      const auto append = [&](Vec values, double *to) HWY_ATTR {
        hn::StoreU(hn::TableLookupLanes(values, order), d, to + count);
      };
      const Vec kept = hn::TableLookupLanes(hn::BitCast(d, hn::Load(Handles(), handles)), order);
      hn::StoreU(hn::BitCast(Handles(), kept), Handles(), row.neighbor + count);
      append(dx, row.dx), append(dy, row.dy), append(dz, row.dz), append(other.d, row.charge);
      count += hn::CountTrue(d, inside);
    };

    const auto length = static_cast<std::size_t>(problem_.list.counts[i]);
    read_list(i, length);
    const int *next_list = problem_.list.neighbors[i] + length;  // if rows follow in memory
    std::size_t first = 0;
    for (; first + LANES <= length; first += LANES) {
      hwy::Prefetch(next_list + first);
      keep(row.neighbor + first, all(cutoff2));
    }
    keep(row.neighbor + first, hn::IfThenElseZero(hn::FirstN(d, length - first), all(cutoff2)));

    // Pad with copies of the site itself, uncharged and moved beyond the cutoff.
    const Vec beyond = all(std::sqrt(cutoff2));
    for (std::size_t k = count; k < count + GROUP * LANES; k += LANES) {
      hn::StoreU(hn::Set(Handles(), handle_of(i)), Handles(), row.neighbor + k);
      for (double *offset : {row.dx, row.dy, row.dz}) hn::StoreU(beyond, d, offset + k);
      hn::StoreU(hn::Zero(d), d, row.charge + k);
    }
    count_ = count;
  }

  static HWY_INLINE Vec load(const double *values) { return hn::Load(Doubles(), values); }
  static HWY_INLINE void store(Vec v, double *values) { hn::Store(v, Doubles(), values); }

  static HWY_INLINE Vec distance2(const Row &row, std::size_t k)
  {
    const Vec dx = load(row.dx + k), dy = load(row.dy + k), dz = load(row.dz + k);
    return hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, hn::Mul(dz, dz)));
  }

  /// Scales v by the factors of bonded neighbours. They are rare, hence the branch.
  static HWY_INLINE Vec scale_bonded(Vec v, const std::uint64_t *neighbors,
                                     const std::array<double, 4> &factors)
  {
    const hn::RebindToSigned<Doubles> di;
    const auto index = hn::BitCast(di, hn::Load(Handles(), neighbors));
    if (HWY_LIKELY(hn::AllFalse(di, hn::Gt(index, hn::Set(di, UINT32_MAX))))) return v;
    for (std::int64_t bond = 1; bond < 4; ++bond) {
      const auto is = hn::Eq(hn::ShiftRight<BOND_SHIFT + HANDLE_SHIFT>(index), hn::Set(di, bond));
      // An excluded neighbour may sit on top of the site, where v is not finite.
      const Vec scaled = factors[bond] == 0 ? all(0) : hn::Mul(v, all(factors[bond]));
      v = hn::IfThenElse(hn::RebindMask(Doubles(), is), scaled, v);
    }
    return v;
  }

  /// v, halved for the pairs that another rank lists too.
  [[nodiscard]] HWY_INLINE Vec my_share(Vec v, const std::uint64_t *neighbors) const
  {
    if (problem_.first_shared == INT_MAX) return v;
    const hn::RebindToSigned<Doubles> di;
    const auto index =
        hn::And(hn::BitCast(di, hn::Load(Handles(), neighbors)), hn::Set(di, UINT32_MAX));
    const auto mine = hn::RebindMask(
        Doubles(), hn::Lt(index, hn::Set(di, std::int64_t{problem_.first_shared} << HANDLE_SHIFT)));
    return hn::IfThenElse(mine, v, hn::Mul(v, all(0.5)));
  }

  HWY_INLINE void coulomb(double charge)
  {
    const Row row = row_;
    const std::size_t count = count_;
    const NearTable &table = *problem_.table;
    const Vec cutoff2 = all(table.cutoff2()), t_scale = all(2 / table.cutoff2());
    Vec energy_sum = all(0);
    for (std::size_t first = 0; first < count; first += GROUP * LANES) {
      Vec r2[GROUP], t[GROUP], slope[GROUP], far[GROUP];
      for (std::size_t g = 0; g < GROUP; ++g) {
        r2[g] = distance2(row, first + g * LANES);
        t[g] = hn::MulSub(r2[g], t_scale, all(1));
      }
      polynomial(table.slope_coefficients(), t, slope);
      if constexpr (TALLIES) polynomial(table.value_coefficients(), t, far);
      HWY_UNROLL(4)
      for (std::size_t g = 0; g < GROUP; ++g) {
        const std::size_t k = first + g * LANES;
        const auto inside = hn::Lt(r2[g], cutoff2);
        const Vec charges = hn::Mul(all(charge), load(row.charge + k));
        const Vec inverse_r = inverse_sqrt(r2[g]);
        const Vec inverse_r2 = hn::Mul(inverse_r, inverse_r);
        const Vec bare_force =
            scale_bonded(hn::Mul(inverse_r, inverse_r2), row.neighbor + k, problem_.bonded_coulomb);
        store(inverse_r2, row.inverse_r2 + k);
        store(hn::IfThenElseZero(inside, hn::Mul(charges, hn::Add(bare_force, slope[g]))),
              row.force_over_r + k);
        if constexpr (TALLIES) {
          const Vec energy =
              hn::IfThenElseZero(inside, hn::Mul(charges, hn::MulSub(bare_force, r2[g], far[g])));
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
      const Vec inverse_r = inverse_sqrt(distance2(row, k));
      store(hn::Mul(inverse_r, inverse_r), row.inverse_r2 + k);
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
        return &of_type[types[static_cast<std::uint32_t>(row.neighbor[k + lane]) >> HANDLE_SHIFT]]
                    .repulsion;
      });
      const auto inside = hn::Lt(distance2(row, k), cutoff2);
      const auto finish = [&](Vec v) HWY_ATTR {
        return scale_bonded(hn::IfThenElseZero(inside, v), row.neighbor + k,
                            problem_.bonded_lennard_jones);
      };
      const Vec u2 = load(row.inverse_r2 + k), u4 = hn::Mul(u2, u2), u6 = hn::Mul(u4, u2);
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
      const Vec push = hn::Neg(load(row.force_over_r + k));  // on the neighbour
      const Vec fx = hn::Mul(push, dx), fy = hn::Mul(push, dy), fz = hn::Mul(push, dz);
      sum_x = hn::Sub(sum_x, fx), sum_y = hn::Sub(sum_y, fy), sum_z = hn::Sub(sum_z, fz);
      add_to_records([&](std::size_t lane) { return record_at(forces, row.neighbor[k + lane]); },
                     {fx, fy, fz, fz});
      if constexpr (TALLIES) {
        const Vec x = my_share(dx, row.neighbor + k), y = my_share(dy, row.neighbor + k);
        const Vec z = my_share(dz, row.neighbor + k);
        virial[0] = hn::NegMulAdd(x, fx, virial[0]), virial[1] = hn::NegMulAdd(y, fy, virial[1]);
        virial[2] = hn::NegMulAdd(z, fz, virial[2]), virial[3] = hn::NegMulAdd(x, fy, virial[3]);
        virial[4] = hn::NegMulAdd(x, fz, virial[4]), virial[5] = hn::NegMulAdd(y, fz, virial[5]);
      }
    }
    Vec3 &force = forces[i].force;
    force[0] += total(sum_x), force[1] += total(sum_y), force[2] += total(sum_z);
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
  Row row_;
  PairResult &result_;
  std::size_t count_ = 0;
};

template <Tally TALLY>
void sum_rows_with(const PairProblem &problem, const Row &row, const double *reach2_of_type,
                   PairResult &result)
{
  RowSum<TALLY> sum(problem, row, result);
  for (const int i : problem.list.rows)
    sum.add(i, problem.lennard_jones.empty() ? 0 : reach2_of_type[problem.types[i]]);
}

void sum_rows(const PairProblem &problem, const Row &row, const double *reach2_of_type,
              PairResult &result)
{
  if (problem.tally == Tally::FORCES)
    sum_rows_with<Tally::FORCES>(problem, row, reach2_of_type, result);
  else if (problem.tally == Tally::TOTALS)
    sum_rows_with<Tally::TOTALS>(problem, row, reach2_of_type, result);
  else
    sum_rows_with<Tally::PER_SITE>(problem, row, reach2_of_type, result);
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(sum_rows);

namespace {

constexpr std::size_t MOST_VECTOR_SITES = 1U << 27U;  // see HANDLE_SHIFT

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

const PairResult &PairLoop::run(const PairProblem &problem)
{
  result_.forces.assign(problem.sites.size(), {});
  if (problem.tally == Tally::PER_SITE) result_.tallies.assign(problem.sites.size(), {});
  result_.coulomb_energy = result_.lennard_jones_energy = 0;
  result_.virial = {};

  if (!problem.untabulated.empty() || problem.coulomb_scales || problem.witness ||
      problem.sites.size() > MOST_VECTOR_SITES) {
    sum_pair_by_pair(problem, result_);
    return result_;
  }

  std::size_t longest = 0;
  for (const int i : problem.list.rows)
    longest = std::max<std::size_t>(longest, problem.list.counts[i]);
  const std::size_t stride = (longest / Row::PADDING + 2) * Row::PADDING + 8;
  double *values = aligned_room(row_values_, Row::ARRAYS * stride + problem.type_count);
  const auto next_array = [&] { return std::exchange(values, values + stride); };
  const Row row{aligned_room(row_neighbors_, stride),
                next_array(),
                next_array(),
                next_array(),
                next_array(),
                next_array(),
                next_array(),
                next_array()};

  // Types without any Lennard-Jones term, such as water's hydrogens, skip that loop.
  double *reach2_of_type = values;
  std::fill_n(reach2_of_type, problem.type_count, 0);
  for (std::size_t k = 0; k < problem.lennard_jones.size(); ++k) {
    const LennardJones &term = problem.lennard_jones[k];
    double &reach2 = reach2_of_type[k / problem.type_count];
    if (term.repulsion != 0 || term.attraction != 0) reach2 = std::max(reach2, term.cutoff2);
  }

  HWY_DYNAMIC_DISPATCH(sum_rows)(problem, row, reach2_of_type, result_);
  return result_;
}

}  // namespace sog2d
#endif
