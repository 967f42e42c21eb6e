#include "near/packed_coefficients.h"

#include <algorithm>
#include <numeric>

namespace sog2d {
namespace {

// With more, the tables' misses of the cache cost the kernel more than a palette for each row.
constexpr std::size_t MOST_VALUES_A_SITE = 32;

/// All that have sites, or if those are more than the `most`, each that has its share of them.
std::vector<std::size_t> common_kinds(const std::vector<std::size_t> &counts, std::size_t most)
{
  const std::size_t all = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  const bool are_few = counts.size() - std::count(counts.begin(), counts.end(), 0) <= most;
  std::vector<std::size_t> common;
  for (std::size_t kind = 0; kind < counts.size(); ++kind)
    if (counts[kind] > 0 && (are_few || counts[kind] * most >= all)) common.push_back(kind);
  return common;
}

}  // namespace

template <typename Real>
void PackedCoefficients<Real>::follow(const ShortRange &short_range, const PairList &list,
                                      const PairSelection &selection, std::size_t subset)
{
  if (serial_ == short_range.serial()) return;
  tables_of_kinds_.assign(short_range.kind_count(), RARE);
  if (rounded_serial_ != short_range.serial()) round_records(short_range);
  const std::vector<std::size_t> common =
      common_kinds(find_kinds(list, selection, subset), MOST_VALUES_A_SITE / columns_);
  tables_.resize(common.size() * table_size());
  for (std::size_t table = 0; table < common.size(); ++table)
    tables_of_kinds_[common[table]] = static_cast<int>(table);
  for_each_share(list.grid.clusters.size(), [&](Range clusters) {
    for (std::size_t table = 0; table < common.size(); ++table)
      for (const std::size_t cluster : clusters)
        pack(common[table], cluster, &tables_[table * table_size()]);
  });
  serial_ = short_range.serial();
}

/// Returns how many owned sites each kind has.
template <typename Real>
std::vector<std::size_t> PackedCoefficients<Real>::find_kinds(const PairList &list,
                                                              const PairSelection &selection,
                                                              std::size_t subset)
{
  const std::size_t ghosts = kind_count();  // where their counts start
  kinds_.resize(list.grid.clusters.size() * CLUSTER);
  std::vector<std::size_t> counts = count_in_shares<std::size_t>(
      list.grid.clusters.size(), 2 * kind_count(), [&](Range clusters, std::size_t *found) {
        for (const std::size_t slot : Range{clusters.first * CLUSTER, clusters.last * CLUSTER}) {
          const int site = list.grid.site_in(slot);
          kinds_[slot] =
              site == Cluster::EMPTY ? kinds_[slot - 1] : selection.kind_of(site, subset);
          ++found[kinds_[slot] + (static_cast<std::size_t>(site) < selection.owned ? 0 : ghosts)];
        }
      });
  present_.clear();
  for (std::size_t kind = 0; kind < kind_count(); ++kind)
    if (counts[kind] + counts[ghosts + kind] > 0) present_.push_back(kind);
  counts.resize(kind_count());
  return counts;
}

template <typename Real>
void PackedCoefficients<Real>::round_records(const ShortRange &short_range)
{
  const ShortRange::Columns &columns = short_range.columns();
  rounded_serial_ = short_range.serial(), columns_ = columns.count;
  const std::size_t count = kind_count() * kind_count(), length = record_length();
  records_.resize(count * length);
  for (std::size_t n = 0; n < count; ++n) {
    const double *given = short_range.records_of(0) + n * columns_;
    Real *record = &records_[n * length];
    for (std::size_t column = 0; column < columns_; ++column)
      record[column] = static_cast<Real>(given[column]);
    if (columns.cutoff2) record[columns.cutoff2] = rounded_cutoff2<Real>(given[columns.cutoff2]);
  }
}

template <typename Real>
void PackedCoefficients<Real>::pack(std::size_t kind, std::size_t cluster, Real *table) const
{
  const Real *of_kind = &records_[kind * kind_count() * record_length()];
  const Real *records[CLUSTER];
  for (std::size_t lane = 0; lane < CLUSTER; ++lane)
    records[lane] = of_kind + kinds_[cluster * CLUSTER + lane] * record_length();
  Real *to = table + cluster * CLUSTER * columns_;
  for (std::size_t column = 0; column < columns_; ++column)
    for (const Real *record : records) *to++ = record[column];
}

template class PackedCoefficients<float>;
template class PackedCoefficients<double>;

}  // namespace sog2d
