#include "near/cluster_grid.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace sog2d {
namespace {

/// Stable, and linear in the number of records.
template <typename Keyed>
void radix_sort(std::vector<Keyed> &records, std::vector<Keyed> &spare, std::uint64_t largest_key)
{
  constexpr unsigned BITS = 8;
  constexpr unsigned DIGITS = 1U << BITS;
  spare.resize(records.size());
  for (unsigned shift = 0; shift < 64 && largest_key >> shift != 0; shift += BITS) {
    std::array<std::uint32_t, DIGITS> starts{};
    for (const Keyed &record : records) ++starts[(record.key >> shift) % DIGITS];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    for (const Keyed &record : records) spare[starts[(record.key >> shift) % DIGITS]++] = record;
    records.swap(spare);
  }
}

/// Numbers the stretches of one length along an axis, or of a longer one if they are too many.
class Ruler {
 public:
  template <typename Keyed>
  Ruler(const double *along, const std::vector<Keyed> &records, double length) : along_(along)
  {
    Interval all = Interval::nothing();
    for (const Keyed &record : records) all = all.joined({at(record.site), at(record.site)});
    start_ = all.low;
    per_length_ = 1 / std::max(length, all.length() / 1e9);
    count_ = static_cast<std::uint32_t>(all.length() * per_length_) + 1;
  }

  [[nodiscard]] std::uint32_t count() const { return count_; }
  [[nodiscard]] std::uint32_t stretch_of(int site) const
  {
    return static_cast<std::uint32_t>((at(site) - start_) * per_length_);
  }

 private:
  [[nodiscard]] double at(int site) const { return along_[std::size_t{3} * site]; }

  const double *along_;
  double start_;
  double per_length_;
  std::uint32_t count_;
};

/// Sorting is by stretches, so neighbouring slices may overlap a little.
void make_ends_rise(Slice *first, Slice *last)
{
  for (Slice *slice = first + 1; slice < last; ++slice)
    slice->span.high = std::max(slice->span.high, slice[-1].span.high);
  for (Slice *slice = last - 1; slice > first; --slice)
    slice[-1].span.low = std::min(slice[-1].span.low, slice->span.low);
}

}  // namespace

void ClusterGrid::clear(double width, double reach)
{
  width_ = width, reach_ = reach;
  strips_.clear(), columns_.clear(), layers_.clear(), clusters_.clear();
}

ClusterGrid::Strips ClusterGrid::add(const double *x, Span<const int> members)
{
  if (members.empty()) return {};
  const std::size_t first = strips_.size();
  sorted_.resize(members.size());
  for (std::size_t n = 0; n < members.size(); ++n) sorted_[n].site = members[n];
  const Ruler strips(x + 1, sorted_, width_);
  for (Keyed &record : sorted_) record.group = strips.stretch_of(record.site);
  sort_groups_along(x, 0);
  cut_into_columns(x);
  sort_groups_along(x, 2);
  cut_into_clusters(x);
  return {first, strips_.size()};
}

void ClusterGrid::sort_groups_along(const double *x, int axis)
{
  const Ruler ruler(x + axis, sorted_, width_ / 24);
  std::uint64_t largest = 0;
  for (Keyed &record : sorted_) {
    record.key = std::uint64_t{record.group} * ruler.count() + ruler.stretch_of(record.site);
    largest = std::max(largest, record.key);
  }
  radix_sort(sorted_, spare_, largest);
}

// A column ends where its sites fill whole clusters, unless that makes it very wide.
void ClusterGrid::cut_into_columns(const double *x)
{
  const auto at = [&](std::size_t n, int axis) {
    return x[std::size_t{3} * sorted_[n].site + axis];
  };
  for (std::size_t n = 0; n < sorted_.size();) {
    const std::uint32_t group = sorted_[n].group;
    std::size_t strip_end = n;
    Slice strip{Interval::nothing(), static_cast<std::uint32_t>(columns_.size())};
    for (; strip_end < sorted_.size() && sorted_[strip_end].group == group; ++strip_end)
      strip.span = strip.span.joined({at(strip_end, 1), at(strip_end, 1)});

    while (n < strip_end) {
      Interval span{at(n, 0), at(n, 0)};
      for (const std::size_t start = n; n < strip_end; ++n) {
        const Interval wider = span.joined({at(n, 0), at(n, 0)});
        const bool is_full = n > start && (n - start) % CLUSTER == 0;
        const std::size_t halfway = std::min(n + CLUSTER / 2, strip_end - 1);
        if (wider.length() > LONGEST * reach_ || (is_full && at(halfway, 0) - span.low > width_))
          break;
        span = wider;
        sorted_[n].group = columns_.size();
      }
      columns_.push_back({span});
    }
    strip.last = columns_.size();
    make_ends_rise(&columns_[strip.first], columns_.data() + strip.last);
    strips_.push_back(strip);
  }
}

void ClusterGrid::cut_into_clusters(const double *x)
{
  const double per_tick = 1 / tick();
  for (std::size_t n = 0; n < sorted_.size();) {
    const std::uint32_t group = sorted_[n].group;
    Slice &column = columns_[group];
    column.first = clusters_.size();
    while (n < sorted_.size() && sorted_[n].group == group) {
      const auto index = static_cast<std::uint32_t>(clusters_.size());
      Cluster &cluster = clusters_.emplace_back();
      const double *first = x + std::size_t{3} * sorted_[n].site;
      Interval span{first[2], first[2]};
      std::size_t lane = 0;
      for (; lane < CLUSTER && n < sorted_.size() && sorted_[n].group == group; ++lane, ++n) {
        const double *at = x + std::size_t{3} * sorted_[n].site;
        if (std::max(std::abs(at[1] - first[1]), std::abs(at[2] - first[2])) > LONGEST * reach_)
          break;
        span = span.joined({at[2], at[2]});
        for (int c = 0; c < 3; ++c) cluster.places[c * CLUSTER + lane] = in_ticks(at[c], per_tick);
        cluster.sites[lane] = sorted_[n].site;
      }
      for (; lane < CLUSTER; ++lane) cluster.sites[lane] = Cluster::EMPTY;
      layers_.push_back({span, index, index + 1});
    }
    column.last = clusters_.size();
    make_ends_rise(&layers_[column.first], layers_.data() + column.last);
  }
}

Span<const Slice> overlapping(Span<const Slice> slices, const Interval &span)
{
  const Slice *first = std::partition_point(slices.begin(), slices.end(),
                                            [&](const Slice &s) { return s.span.high < span.low; });
  const Slice *last = first;
  while (last != slices.end() && last->span.low <= span.high) ++last;
  return {first, static_cast<std::size_t>(last - first)};
}

// In a bulk and in a single layer alike, eight sites fill a cube of 1.27 times the distance from a
// site to its 16th neighbour.
double column_width(const double *x, Span<const int> members, double reach)
{
  constexpr std::size_t NEIGHBOR = 16;
  constexpr std::size_t SAMPLES = 15;
  const double widest = ClusterGrid::LONGEST / 2 * reach;
  if (members.size() <= NEIGHBOR) return widest;

  std::array<double, SAMPLES> radii2{};
  std::vector<double> near;
  for (std::size_t sample = 0; sample < SAMPLES; ++sample) {
    const double *here =
        x + 3 * std::size_t(members[(2 * sample + 1) * members.size() / (2 * SAMPLES)]);
    near.assign(NEIGHBOR + 1, square(widest));
    for (const int site : members) {
      const double *there = x + std::size_t{3} * site;
      const double r2 =
          square(here[0] - there[0]) + square(here[1] - there[1]) + square(here[2] - there[2]);
      if (r2 < square(widest)) near.push_back(r2);
    }
    std::nth_element(near.begin(), near.begin() + NEIGHBOR, near.end());
    radii2[sample] = near[NEIGHBOR];
  }
  std::nth_element(radii2.begin(), radii2.begin() + SAMPLES / 2, radii2.end());
  return std::clamp(1.27 * std::sqrt(radii2[SAMPLES / 2]), reach / 50, widest);
}

}  // namespace sog2d
