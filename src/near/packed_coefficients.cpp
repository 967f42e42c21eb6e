#include "near/packed_coefficients.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace sog2d {
namespace {

constexpr std::size_t MOST_BYTES_A_SITE = 400;  // a fraction of what a stock list takes

}  // namespace

template <typename Real>
void PackedCoefficients<Real>::follow(const ShortRange &short_range, const PairList &list,
                                      const PairSelection &selection, std::size_t subset)
{
  if (serial_ == short_range.serial()) return;
  round_records(short_range);
  const std::vector<std::size_t> owned =
      find_kinds(list, selection, subset, short_range.kind_count());
  std::vector<std::size_t> commonest(owned.size());
  std::iota(commonest.begin(), commonest.end(), 0);
  std::stable_sort(commonest.begin(), commonest.end(),
                   [&](std::size_t a, std::size_t b) { return owned[a] > owned[b]; });
  const std::size_t present = owned.size() - std::count(owned.begin(), owned.end(), 0);
  const std::size_t most = MOST_BYTES_A_SITE / (columns_ * sizeof(Real));
  const std::size_t common = present <= most + CLUSTER ? present : most;
  tables_.resize(common * table_size());
  tables_of_kinds_.assign(owned.size(), RARE);
  for (std::size_t table = 0; table < common; ++table)
    tables_of_kinds_[commonest[table]] = static_cast<int>(table);
  for_each_share(list.grid.clusters.size(), [&](Range clusters) {
    for (std::size_t table = 0; table < common; ++table)
      for (const std::size_t cluster : clusters)
        pack(commonest[table], cluster, &tables_[table * table_size()]);
  });
  serial_ = short_range.serial();
}

/// Returns how many owned sites each kind has.
template <typename Real>
std::vector<std::size_t> PackedCoefficients<Real>::find_kinds(const PairList &list,
                                                              const PairSelection &selection,
                                                              std::size_t subset,
                                                              std::size_t kind_count)
{
  kinds_.resize(list.grid.clusters.size() * CLUSTER);
  return count_in_shares<std::size_t>(
      list.grid.clusters.size(), kind_count, [&](Range clusters, std::size_t *owned) {
        for (const std::size_t slot : Range{clusters.first * CLUSTER, clusters.last * CLUSTER}) {
          const int site = list.grid.site_in(slot);
          kinds_[slot] =
              site == Cluster::EMPTY ? kinds_[slot - 1] : selection.kind_of(site, subset);
          if (static_cast<std::size_t>(site) < selection.owned) ++owned[kinds_[slot]];
        }
      });
}

template <typename Real>
void PackedCoefficients<Real>::round_records(const ShortRange &short_range)
{
  const ShortRange::Columns &columns = short_range.columns();
  const double *records = short_range.records_of(0);
  columns_ = columns.count;
  records_.assign(records, short_range.records_of(short_range.kind_count()));
  for (std::size_t n = columns.cutoff2; n < records_.size() && columns.cutoff2; n += columns_)
    records_[n] = rounded_cutoff2<Real>(records[n]);
}

template <typename Real>
void PackedCoefficients<Real>::pack(std::size_t kind, std::size_t cluster, Real *table) const
{
  const Real *of_kind = &records_[kind * tables_of_kinds_.size() * columns_];
  const Real *records[CLUSTER];
  for (std::size_t lane = 0; lane < CLUSTER; ++lane)
    records[lane] = of_kind + kinds_[cluster * CLUSTER + lane] * columns_;
  Real *to = table + cluster * CLUSTER * columns_;
  for (std::size_t column = 0; column < columns_; ++column)
    for (const Real *record : records) *to++ = record[column];
}

template <typename Real>
const Real *PackedCoefficients<Real>::improvise(std::size_t slot, Span<const std::uint32_t> indices,
                                                AlignedVector<Real> &room) const
{
  room.resize(std::max(room.size(), CLUSTER * table_size()));
  Real *table = &room[slot % CLUSTER * table_size()];
  for (const std::size_t index : indices) pack(kinds_[slot], index / (CLUSTER * CLUSTER), table);
  return table;
}

template class PackedCoefficients<float>;
template class PackedCoefficients<double>;

}  // namespace sog2d
