#include "near/cluster_sorter.h"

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
  Ruler(const Interval &all, double length)
      : start_(all.low),
        per_length_(1 / std::max(length, all.length() / 1e9)),
        count_(stretch_of(all.high) + 1)
  {
  }

  [[nodiscard]] std::uint32_t count() const { return count_; }
  [[nodiscard]] std::uint32_t stretch_of(double position) const
  {
    return static_cast<std::uint32_t>((position - start_) * per_length_);
  }

 private:
  double start_;
  double per_length_;
  std::uint32_t count_;
};

/// The first strip of each thread but the first, so that a sample of the members is shared evenly.
std::vector<std::uint32_t> first_strips(Span<const Member> members, const Ruler &strips,
                                        int threads)
{
  constexpr std::size_t SAMPLES = 512;
  std::array<std::uint32_t, SAMPLES> sample{};
  for (std::size_t n = 0; n < SAMPLES; ++n)
    sample[n] = strips.stretch_of(members[n * members.size() / SAMPLES].place[1]);
  std::sort(sample.begin(), sample.end());
  std::vector<std::uint32_t> firsts;
  for (int n = 1; n < threads; ++n) firsts.push_back(sample[n * SAMPLES / threads]);
  return firsts;
}

/// Of slices whose children have moved.
void copy_shifted(const std::vector<Slice> &from, std::size_t shift, Slice *to)
{
  for (Slice slice : from) slice.first += shift, slice.last += shift, *to++ = slice;
}

/// Sorting is by stretches, so neighbouring slices may overlap a little.
void make_ends_rise(Slice *first, Slice *last)
{
  for (Slice *slice = first + 1; slice < last; ++slice)
    slice->span.high = std::max(slice->span.high, slice[-1].span.high);
  for (Slice *slice = last - 1; slice > first; --slice)
    slice[-1].span.low = std::min(slice[-1].span.low, slice->span.low);
}

}  // namespace

Range ClusterSorter::add_to(ClusterGrid &grid, Span<const Member> members, const Region &bounds,
                            double width)
{
  if (members.empty()) return {};
  const std::size_t first = grid.strips.size();
  const int threads = threads_for(members.size(), 128);
  const Ruler strips(bounds[1], width);
  const auto keyed = [&](std::size_t n) {
    return Keyed{0, static_cast<std::uint32_t>(n), strips.stretch_of(members[n].place[1])};
  };
  bands_.resize(threads);
  if (threads > 1) {
    const std::vector<std::uint32_t> firsts = first_strips(members, strips, threads);
    dealer_.deal(threads, members.size(), keyed, [&](const Keyed &record) {
      return std::upper_bound(firsts.begin(), firsts.end(), record.group) - firsts.begin();
    });
  }

  on_threads(threads, [&](Thread thread) {
    Band &band = bands_[thread.number];
    band.members = members, band.grid.clear(grid.reach);
    if (threads > 1)
      dealer_.take(thread, band.sorted);
    else
      generate_in_shares(band.sorted, members.size(), keyed);
    ClusterGrid &to = thread.number == 0 ? grid : band.grid;
    band.sort_groups_along(0, bounds[0], width);
    band.cut_into_columns(to, width);
    band.sort_groups_along(2, bounds[2], width);
    band.cut_into_clusters(to);
  });
  if (threads > 1) append_bands(grid);
  return {first, grid.strips.size()};
}

void ClusterSorter::append_bands(ClusterGrid &grid)
{
  struct Start {
    std::size_t strip, column, cluster;
  };
  std::vector<Start> starts{{grid.strips.size(), grid.columns.size(), grid.clusters.size()}};
  for (const Band &band : bands_) {
    const Start last = starts.back();
    starts.push_back({last.strip + band.grid.strips.size(), last.column + band.grid.columns.size(),
                      last.cluster + band.grid.clusters.size()});
  }
  grid.strips.resize(starts.back().strip), grid.columns.resize(starts.back().column);
  grid.layers.resize(starts.back().cluster), grid.clusters.resize(starts.back().cluster);
  on_threads(bands_.size(), [&](Thread thread) {
    const ClusterGrid &own = bands_[thread.number].grid;
    const Start start = starts[thread.number];
    copy_shifted(own.strips, start.column, grid.strips.data() + start.strip);
    copy_shifted(own.columns, start.cluster, grid.columns.data() + start.column);
    copy_shifted(own.layers, start.cluster, grid.layers.data() + start.cluster);
    std::copy(own.clusters.begin(), own.clusters.end(), grid.clusters.data() + start.cluster);
  });
}

void ClusterSorter::Band::sort_groups_along(int axis, const Interval &span, double width)
{
  const Ruler ruler(span, width / 24);
  std::uint64_t largest = 0;
  for (Keyed &record : sorted) {
    record.key = std::uint64_t{record.group} * ruler.count() +
                 ruler.stretch_of(members[record.member].place[axis]);
    largest = std::max(largest, record.key);
  }
  radix_sort(sorted, spare, largest);
}

// A column ends where its sites fill whole clusters, unless that makes it very wide.
void ClusterSorter::Band::cut_into_columns(ClusterGrid &to, double width)
{
  const auto at = [&](std::size_t n, int axis) { return place(n)[axis]; };
  for (std::size_t n = 0; n < sorted.size();) {
    const std::uint32_t group = sorted[n].group;
    std::size_t strip_end = n;
    Slice strip{Interval::nothing(), static_cast<std::uint32_t>(to.columns.size())};
    for (; strip_end < sorted.size() && sorted[strip_end].group == group; ++strip_end)
      strip.span = strip.span.joined({at(strip_end, 1), at(strip_end, 1)});

    while (n < strip_end) {
      Interval span{at(n, 0), at(n, 0)};
      for (const std::size_t start = n; n < strip_end; ++n) {
        const Interval wider = span.joined({at(n, 0), at(n, 0)});
        const bool is_full = n > start && (n - start) % CLUSTER == 0;
        const std::size_t halfway = std::min(n + CLUSTER / 2, strip_end - 1);
        if (wider.length() > ClusterGrid::LONGEST * to.reach ||
            (is_full && at(halfway, 0) - span.low > width))
          break;
        span = wider;
        sorted[n].group = to.columns.size();
      }
      to.columns.push_back({span});
    }
    strip.last = to.columns.size();
    make_ends_rise(&to.columns[strip.first], to.columns.data() + strip.last);
    to.strips.push_back(strip);
  }
}

void ClusterSorter::Band::cut_into_clusters(ClusterGrid &to)
{
  const double per_tick = 1 / to.tick();
  for (std::size_t n = 0; n < sorted.size();) {
    const std::uint32_t group = sorted[n].group;
    Slice &column = to.columns[group];
    column.first = to.clusters.size();
    while (n < sorted.size() && sorted[n].group == group) {
      const auto index = static_cast<std::uint32_t>(to.clusters.size());
      Cluster &cluster = to.clusters.emplace_back();
      const Vec3 first = place(n);
      Interval span{first[2], first[2]};
      std::size_t lane = 0;
      for (; lane < CLUSTER && n < sorted.size() && sorted[n].group == group; ++lane, ++n) {
        const Vec3 at = place(n);
        if (std::max(std::abs(at[1] - first[1]), std::abs(at[2] - first[2])) >
            ClusterGrid::LONGEST * to.reach)
          break;
        span = span.joined({at[2], at[2]});
        for (int c = 0; c < 3; ++c) cluster.places[c * CLUSTER + lane] = in_ticks(at[c], per_tick);
        cluster.sites[lane] = members[sorted[n].member].site;
      }
      for (; lane < CLUSTER; ++lane) cluster.sites[lane] = Cluster::EMPTY;
      to.layers.push_back({span, index, index + 1});
    }
    column.last = to.clusters.size();
    make_ends_rise(&to.layers[column.first], to.layers.data() + column.last);
  }
}

Region bounds_of(Span<const Member> members)
{
  return join_shares(
      members.size(),
      [&](Range share) {
        Region bounds = Region::nothing();
        for (const Member &member : members.at(share))
          bounds = bounds.joined(Region::at(member.place));
        return bounds;
      },
      [](Region &some, const Region &more) { some = some.joined(more); });
}

// In a bulk and in a single layer alike, eight sites fill a cube of 1.27 times the distance from a
// site to its 16th neighbour.
double column_width(Span<const Member> members, double reach)
{
  constexpr std::size_t NEIGHBOR = 16;
  constexpr std::size_t SAMPLES = 15;
  const double widest = ClusterGrid::LONGEST / 2 * reach;
  if (members.size() <= NEIGHBOR) return widest;

  std::array<double, SAMPLES> radii2{};
  on_threads(threads_for(members.size()), [&](Thread thread) {
    std::vector<double> near;
    for (const std::size_t sample : thread.share_of(SAMPLES)) {
      const Vec3 here = members[(2 * sample + 1) * members.size() / (2 * SAMPLES)].place;
      near.assign(NEIGHBOR + 1, square(widest));
      for (const Member &member : members) {
        const Vec3 offset = minus(here, member.place);
        if (const double r2 = dot(offset, offset); r2 < square(widest)) near.push_back(r2);
      }
      std::nth_element(near.begin(), near.begin() + NEIGHBOR, near.end());
      radii2[sample] = near[NEIGHBOR];
    }
  });
  std::nth_element(radii2.begin(), radii2.begin() + SAMPLES / 2, radii2.end());
  return std::clamp(1.27 * std::sqrt(radii2[SAMPLES / 2]), reach / 50, widest);
}

}  // namespace sog2d
