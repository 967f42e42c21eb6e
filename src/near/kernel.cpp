// A row goes through short loops, one after the other, which hand on a batch: pruning, the
// short-range term, dispersion's near field, Coulomb's term, the forces, and then whatever tallies
// are wanted.

#include "near/kernel.h"

#include <algorithm>
#include <cstring>
#include <vector>

#include "support/vector_targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "near/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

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
  Kernel(const Interactions &interactions, const AtomOutput &output, PackedSites<Real> &sites)
      : interactions_(interactions),
        output_(output),
        sites_(sites),
        coulomb_(interactions.table),
        dispersion_(interactions.dispersion)
  {
  }

  /// `term` is null for none.
  template <typename Term>
  PairTotals run(const PairList &list, const Term *term)
  {
    PairTotals totals;
    const PairList::Entry *entries = list.entries.data();
    for (const PairList::Row &row : list.rows) {
      start_row(row.slot, term != nullptr);
      share_ = row.is_shared ? 0.5 : 1;
      for (std::size_t done = 0; done < row.length; done += Batch<Real>::MOST_ENTRIES)
        add_batch({entries + done, std::min(Batch<Real>::MOST_ENTRIES, row.length - done)}, term,
                  totals);
      entries += row.length;
    }
    for (double &component : totals.virial) component *= square(sites_.tick);
    return totals;
  }

 private:
  using D = typename Batch<Real>::D;
  using V = hn::Vec<D>;
  using Kinds = hn::RebindToSigned<D>;
  static constexpr std::size_t GROUP = Batch<Real>::GROUP;
  static constexpr std::size_t LAST = PackedSites<Real>::LAST;

  static HWY_INLINE V all(Real x) { return hn::Set(D(), x); }
  static HWY_INLINE Real sum_of(V v) { return hn::GetLane(hn::SumOfLanes(D(), v)); }
  static HWY_INLINE void add(V v, Real *to) { hn::Store(hn::Load(D(), to) + v, D(), to); }

  HWY_INLINE void start_row(std::size_t slot, bool has_term)
  {
    own_ = PackedSites<Real>::index_of(slot);
    hn::TFromD<Kinds> kind = 0;
    std::memcpy(&kind, &sites_.places[own_ + LAST], sizeof kind);
    kind_ = kind;
    charge_ = interactions_.table ? interactions_.coulomb_constant * sites_.loads[own_ + LAST] : 0;
    term_cutoff2_ =
        has_term ? rounded_cutoff2<Real>(square(interactions_.short_range->reach_of(kind_))) : 0;
  }

  template <typename Term>
  HWY_INLINE void add_batch(Span<const PairList::Entry> entries, const Term *term,
                            PairTotals &totals)
  {
    const bool has_term = term_cutoff2_ > 0;
    const bool has_charge = charge_ != 0 || output_.potentials;
    prune(sites_, Origin<Real>(sites_, own_), entries,
          std::max(term_cutoff2_, has_charge ? coulomb_.cutoff2 : 0), batch_);
    if (batch_.count == 0) return;
    if (output_.potentials) return apply_potentials();
    if (has_term) find_term<false>(*term);
    if (has_charge) has_term ? find_coulomb_forces<true>() : find_coulomb_forces<false>();
    apply_forces();

    if (output_.wants_virial) add_virial(totals);
    if (output_.virials) tally_virials();
    if (!output_.wants_energy && !output_.energies) return;
    if (has_term) find_term<true>(*term), totals.short_range_energy += share_ * tally_energies();
    if (has_charge) find_coulomb_energies(), totals.coulomb_energy += share_ * tally_energies();
  }

  template <bool ENERGY, typename Term>
  HWY_NOINLINE void find_term(const Term &term)
  {
    with_look_up([&](const auto &look_up) HWY_ATTR { find_term<ENERGY>(term, look_up); });
    if (interactions_.dispersion) add_dispersion<ENERGY>();
  }

  /// Calls use(look_up), where look_up(column, kinds) gives each lane its kind's entry.
  template <typename Use>
  HWY_INLINE void with_look_up(const Use &use) const
  {
    if (interactions_.short_range->kind_count() <= Batch<Real>::LANES)
      use([](const Real *column, hn::Vec<Kinds> kind) HWY_ATTR {
        return hn::TableLookupLanes(hn::Load(D(), column), hn::IndicesFromVec(D(), kind));
      });
    else
      use([](const Real *column, hn::Vec<Kinds> kind)
              HWY_ATTR { return hn::GatherIndex(D(), column, kind); });
  }

  static HWY_INLINE hn::Vec<Kinds> kinds_at(const typename PackedSites<Real>::Place *place)
  {
    return hn::BitCast(Kinds(),
                       hn::Load(hn::Rebind<typename PackedSites<Real>::Place, D>(), place));
  }

  template <bool ENERGY>
  HWY_NOINLINE void add_dispersion()
  {
    const Real *column =
        interactions_.short_range->template column<Real>(kind_, ShortRange::DISPERSION);
    const auto *kinds = sites_.places.data() + LAST;
    const V cutoff2 = all(dispersion_.cutoff2);
    with_look_up([&](const auto &look_up) HWY_ATTR {
      for_each_in_table(ENERGY ? dispersion_.value : dispersion_.slope, dispersion_.t_per_r2,
                        [&](std::size_t n, V r2, V far, V /*charges*/) HWY_ATTR {
                          const V c = look_up(column, kinds_at(kinds + batch_.index[n]));
                          const V u2 = all(1) / r2, whole = c * u2 * (u2 * u2);
                          V &sum = ENERGY ? batch_.energy[n] : batch_.force_over_r[n];
                          const V attraction = ENERGY ? hn::NegMulAdd(c, far, whole)
                                                      : hn::MulAdd(c, far, whole * (all(6) * u2));
                          sum = sum - hn::IfThenElseZero(r2 < cutoff2, attraction);
                        });
    });
  }

  template <bool ENERGY, typename Term, typename LookUp>
  HWY_INLINE void find_term(const Term term, const LookUp &look_up)
  {
    const ShortRange &table = *interactions_.short_range;
    const Real *columns[ShortRange::COLUMNS];
    for (std::size_t n = 0; n < ShortRange::COLUMNS; ++n) columns[n] = table.column<Real>(kind_, n);
    const bool has_one_cutoff = table.has_one_cutoff(kind_);
    const V longest2 = all(term_cutoff2_);
    const auto *kinds = sites_.places.data() + LAST;
    for (std::size_t n = 0, count = batch_.count; n < count; ++n) {
      const auto kind = kinds_at(kinds + batch_.index[n]);
      V c[Term::COEFFICIENTS];
      for (std::size_t k = 0; k < Term::COEFFICIENTS; ++k)
        c[k] = look_up(columns[ShortRange::FIRST_COEFFICIENT + k], kind);
      const V r2 = batch_.r2[n];
      const auto inside =
          r2 < (has_one_cutoff ? longest2 : look_up(columns[ShortRange::CUTOFF2], kind));
      if constexpr (ENERGY)
        batch_.energy[n] = hn::IfThenElseZero(
            inside, term(r2, c).energy - look_up(columns[ShortRange::OFFSET], kind));
      else
        batch_.force_over_r[n] = hn::IfThenElseZero(inside, term(r2, c).force_over_r);
    }
  }

  /// Calls use(n, r2, polynomial, charges of the partners) for each vector. Horner's rule is taken
  /// for a group at once, so that its chains of dependent steps overlap.
  template <typename Use>
  HWY_INLINE void for_each_in_table(const std::vector<Real> &falling_powers, Real scale,
                                    const Use &use)
  {
    const Real *first = falling_powers.data(), *last = first + falling_powers.size();
    const Real *charges = sites_.loads.data() + LAST;
    const V t_per_r2 = all(scale);
    for (std::size_t start = 0, count = batch_.count; start < count; start += GROUP) {
      V t[GROUP], sum[GROUP];
      for (std::size_t n = 0; n < GROUP; ++n) {
        t[n] = hn::MulSub(batch_.r2[start + n], t_per_r2, all(1));
        sum[n] = hn::MulAdd(all(first[0]), t[n], all(first[1]));
      }
      for (const Real *coefficient = first + 2; coefficient != last; ++coefficient)
        for (std::size_t n = 0; n < GROUP; ++n)
          sum[n] = hn::MulAdd(sum[n], t[n], all(*coefficient));
      for (std::size_t n = 0; n < GROUP; ++n)
        use(start + n, batch_.r2[start + n], sum[n],
            hn::Load(D(), charges + batch_.index[start + n]));
    }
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
    const V tail = IS_SINGLE ? all(C2) : hn::MulAdd(hn::MulAdd(all(C4), e, all(C3)), e, all(C2));
    return (POWER == 1 ? y : y2 * y) * hn::MulAdd(hn::MulAdd(tail, e, all(C1)), e, all(1));
#else
    return all(1) / (POWER == 1 ? hn::Sqrt(x) : x * hn::Sqrt(x));
#endif
  }

  template <bool ADDS>
  HWY_NOINLINE void find_coulomb_forces()
  {
    const V cutoff2 = all(coulomb_.cutoff2), charge = all(charge_);
    for_each_in_table(
        coulomb_.slope, coulomb_.t_per_r2,
        [&](std::size_t n, V r2, V far_slope, V others) HWY_ATTR {
          const V charges = charge * others;
          const V unit = hn::IfThenElseZero(r2 < cutoff2, inverse_root_power<3>(r2) + far_slope);
          batch_.force_over_r[n] =
              ADDS ? hn::MulAdd(charges, unit, batch_.force_over_r[n]) : charges * unit;
        });
  }

  /// Calls use(n, potential of a unit charge, charges of the partners) for each vector.
  template <typename Use>
  HWY_INLINE void for_each_potential(const Use &use)
  {
    const V cutoff2 = all(coulomb_.cutoff2);
    for_each_in_table(
        coulomb_.value, coulomb_.t_per_r2, [&](std::size_t n, V r2, V far, V others) HWY_ATTR {
          use(n, hn::IfThenElseZero(r2 < cutoff2, inverse_root_power<1>(r2) - far), others);
        });
  }

  HWY_NOINLINE void find_coulomb_energies()
  {
    const V charge = all(charge_);
    for_each_potential([&](std::size_t n, V potential, V others)
                           HWY_ATTR { batch_.energy[n] = charge * others * potential; });
  }

  HWY_NOINLINE void apply_potentials()
  {
    Real *potentials = sites_.loads.data();
    V own = all(0);
    for_each_potential([&](std::size_t n, V potential, V others) HWY_ATTR {
      own = hn::MulAdd(others, potential, own);
      add(all(charge_) * potential, potentials + batch_.index[n]);
    });
    potentials[own_] += static_cast<Real>(interactions_.coulomb_constant) * sum_of(own);
  }

  HWY_NOINLINE void apply_forces()
  {
    const Origin<Real> origin(sites_, own_);
    Real *forces = sites_.loads.data();
    V own[3] = {all(0), all(0), all(0)};
    std::size_t next = batch_.index[0], after = batch_.index[1];  // ahead of the stores
    for (std::size_t n = 0, count = batch_.count; n < count; ++n) {
      const std::size_t index = next;
      next = after, after = batch_.index[n + 2];
      const V force_over_r = batch_.force_over_r[n];
      for (std::size_t c = 0; c < 3; ++c) {
        const V offset = origin.offset(index, c);
        Real *other = forces + index + c * CLUSTER;
        own[c] = hn::MulAdd(force_over_r, offset, own[c]);
        hn::Store(hn::NegMulAdd(force_over_r, offset, hn::Load(D(), other)), D(), other);
      }
    }
    for (std::size_t c = 0; c < 3; ++c) forces[own_ + c * CLUSTER] += sum_of(own[c]);
  }

  /// Calls use(index, component, a, b) for the virial a b of each vector, and sums it.
  template <typename Use>
  HWY_INLINE std::array<Real, 6> sum_virials(const Use &use)
  {
    const Origin<Real> origin(sites_, own_);
    V sums[6] = {all(0), all(0), all(0), all(0), all(0), all(0)};
    for (std::size_t n = 0, count = batch_.count; n < count; ++n) {
      const std::size_t index = batch_.index[n];
      const V dx = origin.offset(index, 0), dy = origin.offset(index, 1),
              dz = origin.offset(index, 2), f = batch_.force_over_r[n];
      const V fx = f * dx, fy = f * dy;
      const V a[6] = {fx, fy, f * dz, fx, fx, fy}, b[6] = {dx, dy, dz, dy, dz, dz};
      for (std::size_t c = 0; c < 6; ++c)
        sums[c] = hn::MulAdd(a[c], b[c], sums[c]), use(index, c, a[c], b[c]);
    }
    return {sum_of(sums[0]), sum_of(sums[1]), sum_of(sums[2]),
            sum_of(sums[3]), sum_of(sums[4]), sum_of(sums[5])};
  }

  HWY_NOINLINE void add_virial(PairTotals &totals)
  {
    const auto sums = sum_virials([](std::size_t, std::size_t, V, V) HWY_ATTR {});
    for (std::size_t c = 0; c < 6; ++c) totals.virial[c] += share_ * sums[c];
  }

  HWY_NOINLINE void tally_virials()
  {
    const auto tally_of = [&](std::size_t index, std::size_t c) {
      return &sites_.tallies[c / 3][index + c % 3 * CLUSTER];
    };
    const auto sums = sum_virials([&](std::size_t index, std::size_t c, V a, V b)
                                      HWY_ATTR { add(a * b, tally_of(index, c)); });
    for (std::size_t c = 0; c < 6; ++c) *tally_of(own_, c) += sums[c];
  }

  /// Gives the batch's energies to the sites, if that is wanted, and returns their sum.
  HWY_NOINLINE double tally_energies()
  {
    V sums = all(0);
    for (std::size_t n = 0; n < batch_.count; ++n) sums = sums + batch_.energy[n];
    const Real sum = sum_of(sums);
    if (!output_.energies) return sum;
    Real *energies = sites_.tallies[0].data() + LAST;
    for (std::size_t n = 0; n < batch_.count; ++n)
      add(batch_.energy[n], energies + batch_.index[n]);
    energies[own_] += sum;
    return sum;
  }

  Batch<Real> batch_;
  const Interactions &interactions_;
  const AtomOutput &output_;
  PackedSites<Real> &sites_;
  RoundedTable<Real> coulomb_;
  RoundedTable<Real> dispersion_;

  // Of the row's site.
  std::size_t own_ = 0;
  std::size_t kind_ = 0;
  Real charge_ = 0;  // times Coulomb's constant
  Real term_cutoff2_ = 0;
  double share_ = 1;
};

template <typename Real>
PairTotals sum_rows(const PairList &list, const Interactions &interactions,
                    const AtomOutput &output, PackedSites<Real> &sites)
{
  using D = typename Batch<Real>::D;
  Kernel<Real> kernel(interactions, output, sites);
  const ShortRange *short_range = interactions.short_range;
  if (!short_range || short_range->reach() == 0)
    return kernel.template run<LennardJones<D>>(list, nullptr);
  PairTotals totals;
  with_term<D>(short_range->shape(),
               [&](const auto &term) HWY_ATTR { totals = kernel.run(list, &term); });
  return totals;
}

PairTotals sum_in_single(const PairList &list, const Interactions &interactions,
                         const AtomOutput &output, PackedSites<float> &sites)
{
  return sum_rows(list, interactions, output, sites);
}

PairTotals sum_in_double(const PairList &list, const Interactions &interactions,
                         const AtomOutput &output, PackedSites<double> &sites)
{
  return sum_rows(list, interactions, output, sites);
}

}  // namespace sog2d::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sog2d {

HWY_EXPORT(sum_in_single);
HWY_EXPORT(sum_in_double);

PairTotals run_kernel(const PairList &list, const Interactions &interactions,
                      const AtomOutput &output, PackedSites<float> &sites)
{
  return HWY_DYNAMIC_DISPATCH(sum_in_single)(list, interactions, output, sites);
}

PairTotals run_kernel(const PairList &list, const Interactions &interactions,
                      const AtomOutput &output, PackedSites<double> &sites)
{
  return HWY_DYNAMIC_DISPATCH(sum_in_double)(list, interactions, output, sites);
}

}  // namespace sog2d
#endif
