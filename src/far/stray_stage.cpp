#include "far/stray_stage.h"

#include <algorithm>
#include <numeric>

#include "far/stray_pairs.h"

namespace sog2d {

StrayStage::StrayStage(const Plan &plan, const Communicator &comm)
    : comm_(comm),
      covered_(plan.covered),
      has_mesh_(plan.mid_range.has_value()),
      table_(plan.splitting, plan.table_tolerance),
      self_deficit_(sum_gaussians(plan.splitting.gaussians, 0).value - table_.at(0).value)
{
}

// A stray stays on the mesh's nearest face, so that the sites keep their numbers and their ranks.
Span<const Site> StrayStage::set_apart(const MeshFrame &frame, Span<const Site> sites)
{
  const auto onto_mesh = [&](int axis, double position) {
    return std::clamp(position, frame.middle[axis] - covered_[axis] / 2,
                      frame.middle[axis] + covered_[axis] / 2);
  };
  for_mesh_.resize(sites.size());
  collector_.collect(strays_, sites.size(), [&](Range share, std::vector<int> &found) {
    for (const std::size_t i : share) {
      const Site &site = sites[i];
      const Site nearest{onto_mesh(0, site.x), onto_mesh(1, site.y), onto_mesh(2, site.z), 0};
      const bool is_stray = !has_mesh_ || nearest.position() != site.position();
      for_mesh_[i] = is_stray ? nearest : site;
      if (is_stray) found.push_back(static_cast<int>(i));
    }
  });
  return for_mesh_;
}

void StrayStage::add_fields(Span<const Site> sites, Span<Field> fields)
{
  std::vector<Site> all(strays_.size());
  std::transform(strays_.begin(), strays_.end(), all.begin(), [&](int i) { return sites[i]; });
  const Communicator::Counts counts = comm_.gather_counts(all.size());
  all = gather_from_ranks(comm_, std::move(all));

  const std::size_t pairs = all.size() * (sites.size() + all.size() / comm_.size());
  const auto of_share = [&](Thread thread) {
    std::vector<Field> at_strays(all.size());
    if (has_mesh_) add_pairs_with_mesh(all, thread.share_of(sites.size()), fields, at_strays);
    add_pairs_among(all, thread, at_strays);
    return at_strays;
  };
  at_strays_ = join_on_threads(threads_for(pairs, 10000), of_share,
                               [](std::vector<Field> &some, const std::vector<Field> &more) {
                                 for (std::size_t n = 0; n < some.size(); ++n)
                                   some[n].add(1, more[n]);
                               });
  sum_over_ranks(comm_, at_strays_.data(), at_strays_.size());

  // This replaces what the mesh has given the strays.
  std::size_t place =
      std::accumulate(counts.begin(), counts.begin() + comm_.rank(), std::size_t{0});
  for (const int i : strays_) {
    fields[i] = at_strays_[place++];
    fields[i].potential += sites[i].q * self_deficit_;
  }
}

void StrayStage::add_pairs_with_mesh(Span<const Site> all_strays, Range share, Span<Field> fields,
                                     Span<Field> at_strays) const
{
  // The sites on the mesh lie in runs between this rank's strays.
  auto stray = std::lower_bound(strays_.begin(), strays_.end(), static_cast<int>(share.first));
  std::array<std::size_t, SiteBlock::CAPACITY> some{};
  for (std::size_t next = share.first; next < share.last;) {
    std::size_t count = 0;
    for (; next < share.last && count < some.size(); ++next)
      if (stray != strays_.end() && static_cast<std::size_t>(*stray) == next)
        ++stray;
      else
        some[count++] = next;
    SiteBlock block(count, [&](std::size_t n) { return for_mesh_[some[n]]; });
    add_stray_pairs(table_, all_strays, block, at_strays.data());
    for (std::size_t n = 0; n < count; ++n) fields[some[n]].add(1, block.field(n));
  }
}

// The ranks and their threads take the blocks in turn, each with the strays before it and then with
// itself.
void StrayStage::add_pairs_among(Span<const Site> all_strays, const Thread &thread,
                                 Span<Field> at_strays) const
{
  constexpr std::size_t EACH = SiteBlock::CAPACITY;
  const std::size_t round = EACH * comm_.size();
  for (std::size_t first = EACH * comm_.rank() + round * thread.number; first < all_strays.size();
       first += round * thread.count) {
    SiteBlock block(all_strays.size() - first,
                    [&](std::size_t n) { return all_strays[first + n]; });
    add_stray_pairs(table_, all_strays.first(first), block, at_strays.data());
    for (std::size_t n = 0; n < block.count; ++n) at_strays[first + n].add(1, block.field(n));
    add_stray_pairs(table_, all_strays.after(first).first(block.count), block, &at_strays[first]);
  }
}

}  // namespace sog2d
