// A row goes through short loops, one after the other, which hand on a batch: pruning, the
// short-range term, dispersion's near field, Coulomb's term, the forces, and then whatever tallies
// are wanted.

#include "near/kernel.h"

#include <algorithm>
#include <limits>
#include <vector>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "near/coefficients-inl.h"
#include "near/curves-inl.h"
#include "near/prune-inl.h"
#include "near/terms-inl.h"

HWY_BEFORE_NAMESPACE();
namespace sog2d::HWY_NAMESPACE {

/// A NearTable in the kernel's precision, by falling power.
template <typename Real>
struct RoundedTable {
  explicit RoundedTable(const NearTable *table)
  {
    if (!table) return;
    slope.assign(table->slope_coefficients().rbegin(), table->slope_coefficients().rend());
    value.assign(table->value_coefficients().rbegin(), table->value_coefficients().rend());
    cutoff2 = rounded_cutoff2<Real>(table->cutoff2());
    t_per_r2 = static_cast<Real>(2 / table->cutoff2());
  }

  std::vector<Real> slope;
  std::vector<Real> value;
  Real cutoff2 = 0;
  Real t_per_r2 = 0;
};

template <typename Real>
class Kernel {
 public:
  explicit Kernel(const PairTask<Real> &task)
      : batch_(task.sites),
        interactions_(task.interactions),
        output_(task.output),
        sites_(task.sites),
        of_subset_(task.sites.subsets[task.subset]),
        sums_(task.sums),
        coefficients_(of_subset_.coefficients),
        coulomb_(task.interactions.table),
        dispersion_(task.interactions.dispersion)
  {
  }

  PairTotals run(const PairTask<Real> &task)
  {
    constexpr std::size_t MOST = Batch<Real>::MOST_TILES;
    for (const PairList::Section &section : task.list.subsets[task.subset])
      for (const PairList::Row &row : section.rows_of(task.clusters)) {
        share_ = row.is_shared ? 0.5 : 1;
        const Cluster &cluster = task.list.grid.clusters[row.cluster];
        const PairList::Entry *entries = section.entries_of(row).data();
        for (std::size_t lane = 0; lane < CLUSTER && cluster.has(lane); lane += T::SITES) {
          start_row(row.cluster * CLUSTER + lane, {entries, row.length});
          for (std::size_t done = 0; done < row.length; done += MOST)
            add_batch({entries + done, std::min(MOST, row.length - done)});
        }
      }
    for (double &component : totals_.virial) component *= square(sites_.tick);
    return totals_;
  }

 private:
  using T = Tile<Real>;
  using D = typename T::D;
  using V = typename T::V;
  using Tiles = typename Batch<Real>::Tiles;
  using Place = typename PackedSites<Real>::Place;
  static constexpr std::size_t VECTORS = T::VECTORS;
  static constexpr std::size_t LAST = PackedSites<Real>::LAST;
  static constexpr std::size_t GROUP = Batch<Real>::GROUP;

  static HWY_INLINE V all(Real x) { return T::all(x); }

  HWY_INLINE void start_row(std::size_t slot, Span<const PairList::Entry> entries)
  {
    own_ = PackedSites<Real>::index_of(slot);
    has_charge_ = output_.potentials != nullptr, has_dispersion_ = false;
    double reach = 0;
    const ShortRange *short_range = interactions_.short_range;
    for (std::size_t site = 0; site < T::SITES; ++site) {
      charges_[site] = interactions_.coulomb_constant * sites_.charge_at(own_ + site);
      has_charge_ |= charges_[site] != 0;
      if (!short_range) continue;
      const std::size_t kind = of_subset_.coefficients.kinds()[slot + site];
      reach = std::max(reach, short_range->reach_of(kind));
      has_dispersion_ |= short_range->has_dispersion(kind);
    }
    has_charge_ &= interactions_.table != nullptr;
    has_dispersion_ &= interactions_.dispersion != nullptr;
    term_cutoff2_ = rounded_cutoff2<Real>(square(reach));
    if (term_cutoff2_ > 0 || has_dispersion_) coefficients_.start_row(slot, entries);
    longest2_ = 0, shortest2_ = std::numeric_limits<Real>::max();
    for (const Real cutoff2 : {term_cutoff2_, has_charge_ ? coulomb_.cutoff2 : 0,
                               has_dispersion_ ? dispersion_.cutoff2 : 0})
      if (cutoff2 > 0)
        longest2_ = std::max(longest2_, cutoff2), shortest2_ = std::min(shortest2_, cutoff2);
  }

  HWY_INLINE void add_batch(Span<const PairList::Entry> entries)
  {
    const bool has_term = term_cutoff2_ > 0, is_weighted = interactions_.weights() != Weights::NONE;
    batch_.fill(own_, entries, longest2_, shortest2_);
    if (batch_.tiles().empty()) return;
    totals_.has_kernel_pairs = true;
    if (output_.potentials) return apply_potentials();

    if (has_term || has_dispersion_) {
      if (term_cutoff2_ < longest2_)
        for (const std::size_t n : batch_.tiles()) T::clear(batch_.force_over_r[n]);
      if (has_term) find_term<false>();
      if (has_dispersion_) find_dispersion<false>();
      if (has_charge_) find_coulomb_forces<true>();
    } else {
      find_coulomb_forces<false>();
    }
    output_.wants_virial ? apply_forces<true>() : apply_forces<false>();

    if (output_.virials) tally_virials();
    if (!output_.wants_energy && !output_.energies) return;
    if (has_term)
      (is_weighted ? totals_.coulomb_energy : totals_.short_range_energy) +=
          tally_energies(find_term<true>());
    if (has_dispersion_) totals_.short_range_energy += tally_energies(find_dispersion<true>());
    if (has_charge_) totals_.coulomb_energy += tally_energies(find_coulomb_energies());
  }

  /// Sets the energies or the forces, and returns the tiles that have any.
  template <bool ENERGY>
  HWY_INLINE Tiles find_term()
  {
    const Tiles tiles = batch_.tiles_within(term_cutoff2_);
    if (interactions_.curves)
      find_curves<ENERGY>(tiles);
    else
      with_term<D>(interactions_.short_range->shape(),
                   [&](const auto &term) HWY_ATTR { find_term<ENERGY>(term, tiles); });
    if (interactions_.weights() != Weights::NONE)
      weigh(ENERGY ? batch_.energy : batch_.force_over_r, tiles);
    return tiles;
  }

  template <bool ENERGY, typename Term>
  HWY_NOINLINE void find_term(const Term term, const Tiles tiles)
  {
    const ShortRange::Columns columns = interactions_.short_range->columns();
    const V longest2 = all(term_cutoff2_);
    coefficients_.with_look_up([&](const auto &look_up) HWY_ATTR {
      batch_.for_each(tiles, [&](std::size_t n, std::size_t index) HWY_ATTR {
        for (std::size_t v = 0; v < VECTORS; ++v) {
          V c[Term::COEFFICIENTS];
          for (std::size_t k = 0; k < Term::COEFFICIENTS; ++k) c[k] = look_up(index, v, k);
          const V r2 = batch_.r2[n][v];
          V value = ENERGY ? term(r2, c).energy : term(r2, c).force_over_r;
          if (ENERGY && columns.offset) value = value - look_up(index, v, columns.offset);
          const V cutoff2 = columns.cutoff2 ? look_up(index, v, columns.cutoff2) : longest2;
          (ENERGY ? batch_.energy : batch_.force_over_r)[n][v] =
              hn::IfThenElseZero(r2 < cutoff2, value);
        }
      });
    });
  }

  template <bool ENERGY>
  HWY_NOINLINE void find_curves(const Tiles tiles)
  {
    const CurveReader<Real, ENERGY> reader(*interactions_.curves);
    typename CurveReader<Real, ENERGY>::Offsets offsets[Batch<Real>::MOST_TILES][VECTORS];
    const std::size_t column = interactions_.short_range->columns().cutoff2;
    const V longest2 = all(term_cutoff2_);
    coefficients_.with_look_up([&](const auto &look_up) HWY_ATTR {
      batch_.for_each(tiles, [&](std::size_t n, std::size_t index) HWY_ATTR {
        for (std::size_t v = 0; v < VECTORS; ++v) {
          const V r2 = batch_.r2[n][v], cutoff2 = column ? look_up(index, v, column) : longest2;
          reader.locate(r2, look_up(index, v, 0), r2 < cutoff2, offsets[n][v]);
        }
      });
    });

    auto &values = ENERGY ? batch_.energy : batch_.force_over_r;
    V sum = all(0);
    for (const std::size_t n : tiles)
      for (std::size_t v = 0; v < VECTORS; ++v)
        sum = sum + (values[n][v] = reader.read(batch_.r2[n][v], offsets[n][v]));
    if (hn::AllFalse(D(), hn::IsNaN(sum))) return;
    std::size_t unserved = 0;
    coefficients_.with_look_up([&](const auto &look_up) HWY_ATTR {
      for (const std::size_t n : tiles)
        for (std::size_t v = 0; v < VECTORS; ++v)
          if (!hn::AllFalse(D(), hn::IsNaN(values[n][v])))
            unserved += reader.mend(values[n][v], batch_.r2[n][v], look_up(batch_.index[n], v, 0));
    });
    // What is reported must not refine the table, and so change the forces.
    if (!ENERGY) totals_.unserved += unserved;
  }

  HWY_NOINLINE void weigh(typename Batch<Real>::Values &values, const Tiles tiles)
  {
    const Real *weights = of_subset_.weights.data();
    V own[2][VECTORS];
    for (std::size_t k = 0; k < 2; ++k)
      for (std::size_t v = 0; v < VECTORS; ++v)
        own[k][v] =
            all(interactions_.coulomb_constant) * T::of_sites(weights + own_ + k * CLUSTER, v);
    batch_.for_each(tiles, [&](std::size_t n, std::size_t index) HWY_ATTR {
      for (std::size_t v = 0; v < VECTORS; ++v)
        values[n][v] =
            values[n][v] * hn::MulAdd(own[0][v], T::of_partners(weights + index + CLUSTER, v),
                                      own[1][v] * T::of_partners(weights + index, v));
    });
  }

  /// Calls use(n, v, r2, polynomial) for each vector. Horner's rule is taken for a group at once,
  /// so that its chains of dependent steps overlap.
  template <typename Use>
  HWY_INLINE void for_each_in_table(const Tiles tiles, const std::vector<Real> &falling_powers,
                                    Real scale, const Use &use)
  {
    constexpr std::size_t CHAINS = GROUP * VECTORS;
    const Real *first = falling_powers.data(), *last = first + falling_powers.size();
    const V t_per_r2 = all(scale);
    for (const std::uint8_t *group = tiles.begin(); group < tiles.end(); group += GROUP) {
      std::size_t n[GROUP];
      std::copy_n(group, GROUP, n);
      V t[CHAINS], sum[CHAINS];
      for (std::size_t k = 0; k < CHAINS; ++k) {
        t[k] = hn::MulSub(batch_.r2[n[k / VECTORS]][k % VECTORS], t_per_r2, all(1));
        sum[k] = hn::MulAdd(all(first[0]), t[k], all(first[1]));
      }
      for (const Real *coefficient = first + 2; coefficient != last; ++coefficient)
        for (std::size_t k = 0; k < CHAINS; ++k)
          sum[k] = hn::MulAdd(sum[k], t[k], all(*coefficient));
      for (std::size_t k = 0; k < CHAINS; ++k)
        use(n[k / VECTORS], k % VECTORS, batch_.r2[n[k / VECTORS]][k % VECTORS], sum[k]);
    }
  }

  /// Sets the energies or adds to the forces.
  template <bool ENERGY>
  HWY_NOINLINE Tiles find_dispersion()
  {
    const Tiles tiles = batch_.tiles_within(dispersion_.cutoff2);
    const std::size_t column = interactions_.short_range->columns().dispersion;
    const V cutoff2 = all(dispersion_.cutoff2);
    coefficients_.with_look_up([&](const auto &look_up) HWY_ATTR {
      for_each_in_table(tiles, ENERGY ? dispersion_.value : dispersion_.slope, dispersion_.t_per_r2,
                        [&](std::size_t n, std::size_t v, V r2, V far) HWY_ATTR {
                          const V c =
                              hn::IfThenElseZero(r2 < cutoff2, look_up(batch_.index[n], v, column));
                          const V u2 = all(1) / r2, whole = c * u2 * (u2 * u2);
                          const V subtracted = hn::IfThenElseZero(r2 < cutoff2, c * far);
                          if constexpr (ENERGY)
                            batch_.energy[n][v] = subtracted - whole;
                          else
                            batch_.force_over_r[n][v] -= hn::MulAdd(whole, all(6) * u2, subtracted);
                        });
    });
    return tiles;
  }

  /// x^(-POWER / 2) to rounding, for a power of 1 or 3: that power of the processor's estimate y of
  /// 1 / sqrt(x), times the binomial series of (x y^2)^(-POWER / 2).
  template <int POWER>
  static HWY_INLINE V inverse_root_power(V x)
  {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    constexpr bool IS_SINGLE = sizeof(Real) == sizeof(float);
    V y;
    if constexpr (IS_SINGLE)
      y = hn::ApproximateReciprocalSqrt(x);
    else
      y = hn::PromoteTo(D(),
                        hn::ApproximateReciprocalSqrt(hn::DemoteTo(hn::Rebind<float, D>(), x)));
    constexpr Real C1 = POWER / 2., C2 = C1 * (POWER + 2) / 4, C3 = C2 * (POWER + 4) / 6,
                   C4 = C3 * (POWER + 6) / 8;
    const V y2 = y * y, e = hn::NegMulAdd(x, y2, all(1));
    V series = all(C1);
    if constexpr (!IS_SINGLE)
      series = hn::MulAdd(hn::MulAdd(hn::MulAdd(all(C4), e, all(C3)), e, all(C2)), e, series);
    return (POWER == 1 ? y : y2 * y) * hn::MulAdd(series, e, all(1));
#else
    return all(1) / (POWER == 1 ? hn::Sqrt(x) : x * hn::Sqrt(x));
#endif
  }

  /// Calls use(n, v, value for unit charges, charges of the partners) for each vector.
  template <bool ENERGY, typename Use>
  HWY_INLINE void for_each_coulomb(const Tiles tiles, const Use &use)
  {
    const V cutoff2 = all(coulomb_.cutoff2);
    const Place *charges = sites_.places.data() + LAST;
    for_each_in_table(tiles, ENERGY ? coulomb_.value : coulomb_.slope, coulomb_.t_per_r2,
                      [&](std::size_t n, std::size_t v, V r2, V far) HWY_ATTR {
                        const V unit = ENERGY ? inverse_root_power<1>(r2) - far
                                              : inverse_root_power<3>(r2) + far;
                        use(n, v, hn::IfThenElseZero(r2 < cutoff2, unit),
                            hn::BitCast(D(), T::of_partners(charges + batch_.index[n], v)));
                      });
  }

  template <bool ADDS>
  HWY_NOINLINE void find_coulomb_forces()
  {
    V own[VECTORS];
    for (std::size_t v = 0; v < VECTORS; ++v) own[v] = T::of_sites(charges_, v);
    for_each_coulomb<false>(batch_.tiles_within(coulomb_.cutoff2),
                            [&](std::size_t n, std::size_t v, V unit, V others) HWY_ATTR {
                              V &force = batch_.force_over_r[n][v];
                              const V charges = own[v] * others;
                              force = ADDS ? hn::MulAdd(charges, unit, force) : charges * unit;
                            });
  }

  HWY_NOINLINE Tiles find_coulomb_energies()
  {
    const Tiles tiles = batch_.tiles_within(coulomb_.cutoff2);
    V own[VECTORS];
    for (std::size_t v = 0; v < VECTORS; ++v) own[v] = T::of_sites(charges_, v);
    for_each_coulomb<true>(tiles, [&](std::size_t n, std::size_t v, V unit, V others)
                                      HWY_ATTR { batch_.energy[n][v] = own[v] * others * unit; });
    return tiles;
  }

  HWY_NOINLINE void apply_potentials()
  {
    Real *potentials = sums_.loads.data();
    V sums[VECTORS], given[VECTORS];
    T::clear(sums), T::clear(given);
    for_each_coulomb<true>(batch_.tiles_within(coulomb_.cutoff2),
                           [&](std::size_t n, std::size_t v, V unit, V others) HWY_ATTR {
                             sums[v] = hn::MulAdd(others, unit, sums[v]);
                             given[v] = T::of_sites(charges_, v) * unit;
                             if (v + 1 == VECTORS)
                               T::add_to_partners(given, potentials + batch_.index[n]);
                           });
    T::add_to_sites(sums, interactions_.coulomb_constant, potentials + own_);
  }

  /// The packed forces have the opposite sign, which saves the partners a negation.
  template <bool VIRIAL>
  HWY_NOINLINE void apply_forces()
  {
    const Place *places = sites_.places.data();
    const Origin<Real, Place> origin(places + own_);
    Real *forces = sums_.loads.data();
    V sums[3][VECTORS], virial[6];
    T::clear(sums[0]), T::clear(sums[1]), T::clear(sums[2]);
    for (V &sum : virial) sum = all(0);
    batch_.for_each(batch_.tiles(), [&](std::size_t n, std::size_t index) HWY_ATTR {
      V offsets[3][VECTORS];
      for (std::size_t v = 0; v < VECTORS; ++v) {
        const V force_over_r = batch_.force_over_r[n][v];
        for (std::size_t axis = 0; axis < 3; ++axis) {
          offsets[axis][v] = origin.offset(places + index, axis, v);
          sums[axis][v] = hn::MulAdd(force_over_r, offsets[axis][v], sums[axis][v]);
        }
        for (std::size_t c = 0; c < 6 && VIRIAL; ++c)
          virial[c] =
              hn::MulAdd(force_over_r * offsets[ROW_OF[c]][v], offsets[COLUMN_OF[c]][v], virial[c]);
      }
      typename T::Runs given;
      T::fold_products(batch_.force_over_r[n], offsets, given);
      T::add_runs(given, forces + index);
    });
    for (std::size_t axis = 0; axis < 3; ++axis)
      T::add_to_sites(sums[axis], -1, forces + own_ + axis * CLUSTER);
    for (std::size_t c = 0; c < 6 && VIRIAL; ++c)
      totals_.virial[c] += share_ * T::sum_of(virial[c]);
  }

  HWY_NOINLINE void tally_virials()
  {
    const Place *places = sites_.places.data();
    const Origin<Real, Place> origin(places + own_);
    for (std::size_t c = 0; c < 6; ++c) {
      Real *tallies = sums_.tallies[c / 3].data() + c % 3 * CLUSTER;
      V sums[VECTORS], virials[VECTORS];
      T::clear(sums);
      for (const std::size_t n : batch_.tiles()) {
        const Place *partners = places + batch_.index[n];
        for (std::size_t v = 0; v < VECTORS; ++v) {
          virials[v] = batch_.force_over_r[n][v] * origin.offset(partners, ROW_OF[c], v) *
                       origin.offset(partners, COLUMN_OF[c], v);
          sums[v] = sums[v] + virials[v];
        }
        T::add_to_partners(virials, tallies + batch_.index[n]);
      }
      T::add_to_sites(sums, 1, tallies + own_);
    }
  }

  /// Gives the energies of some tiles to the sites, if that is wanted, and returns the row's share.
  HWY_NOINLINE double tally_energies(const Tiles tiles)
  {
    V sums[VECTORS];
    T::clear(sums);
    for (const std::size_t n : tiles)
      for (std::size_t v = 0; v < VECTORS; ++v) sums[v] = sums[v] + batch_.energy[n][v];
    if (output_.energies) {
      Real *energies = sums_.tallies[0].data() + LAST;
      for (const std::size_t n : tiles)
        T::add_to_partners(batch_.energy[n], energies + batch_.index[n]);
      T::add_to_sites(sums, 1, energies + own_);
    }
    double sum = 0;
    for (const V &of_vector : sums) sum += T::sum_of(of_vector);
    return share_ * sum;
  }

  Batch<Real> batch_;
  const Interactions &interactions_;
  const AtomOutput &output_;
  const PackedSites<Real> &sites_;
  const typename PackedSites<Real>::OfSubset &of_subset_;
  PackedSums<Real> &sums_;
  RowCoefficients<Real> coefficients_;
  RoundedTable<Real> coulomb_;
  RoundedTable<Real> dispersion_;
  PairTotals totals_;

  // Of the sites of the row's tiles.
  std::size_t own_ = 0;          // the packed index
  Real charges_[T::SITES] = {};  // times Coulomb's constant
  bool has_charge_ = false;
  bool has_dispersion_ = false;
  Real term_cutoff2_ = 0;
  Real longest2_ = 0;
  Real shortest2_ = 0;
  double share_ = 1;
};

PairTotals sum_in_single(const PairTask<float> &task)
{
  return Kernel(task).run(task);
}

PairTotals sum_in_double(const PairTask<double> &task)
{
  return Kernel(task).run(task);
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(sum_in_single);
HWY_EXPORT(sum_in_double);

PairTotals run_kernel(const PairTask<float> &task)
{
  return HWY_DYNAMIC_DISPATCH(sum_in_single)(task);
}

PairTotals run_kernel(const PairTask<double> &task)
{
  return HWY_DYNAMIC_DISPATCH(sum_in_double)(task);
}

}  // namespace sog2d
#endif
