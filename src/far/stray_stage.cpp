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
  for_mesh_.assign(sites.begin(), sites.end());
  on_mesh_.clear(), strays_.clear();
  const auto onto_mesh = [&](int axis, double position) {
    return std::clamp(position, frame.middle[axis] - covered_[axis] / 2,
                      frame.middle[axis] + covered_[axis] / 2);
  };
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const Site &site = sites[i];
    const Site nearest{onto_mesh(0, site.x), onto_mesh(1, site.y), onto_mesh(2, site.z), 0};
    const bool is_stray = !has_mesh_ || nearest.position() != site.position();
    (is_stray ? strays_ : on_mesh_).push_back(static_cast<int>(i));
    if (is_stray) for_mesh_[i] = nearest;
  }
  return for_mesh_;
}

void StrayStage::add_fields(Span<const Site> sites, Span<Field> fields)
{
  std::vector<Site> all(strays_.size());
  std::transform(strays_.begin(), strays_.end(), all.begin(), [&](int i) { return sites[i]; });
  const Communicator::Counts counts = comm_.gather_counts(all.size());
  all = gather_from_ranks(comm_, std::move(all));

  at_strays_.assign(all.size(), {});
  add_pairs_with_mesh(all, sites, fields);
  add_pairs_among(all);
  sum_over_ranks(comm_, at_strays_.data(), at_strays_.size());

  // This replaces what the mesh has given the strays.
  std::size_t place =
      std::accumulate(counts.begin(), counts.begin() + comm_.rank(), std::size_t{0});
  for (const int i : strays_) {
    fields[i] = at_strays_[place++];
    fields[i].potential += sites[i].q * self_deficit_;
  }
}

void StrayStage::add_pairs_with_mesh(Span<const Site> all_strays, Span<const Site> sites,
                                     Span<Field> fields)
{
  for (std::size_t first = 0; first < on_mesh_.size(); first += SiteBlock::CAPACITY) {
    SiteBlock block(on_mesh_.size() - first,
                    [&](std::size_t n) { return sites[on_mesh_[first + n]]; });
    add_stray_pairs(table_, all_strays, block, at_strays_.data());
    for (std::size_t n = 0; n < block.count; ++n)
      fields[on_mesh_[first + n]].add(1, block.field(n));
  }
}

// The ranks take the blocks in turn, each with the strays before it and then with itself.
void StrayStage::add_pairs_among(Span<const Site> all_strays)
{
  constexpr std::size_t EACH = SiteBlock::CAPACITY;
  for (std::size_t first = EACH * comm_.rank(); first < all_strays.size();
       first += EACH * comm_.size()) {
    SiteBlock block(all_strays.size() - first,
                    [&](std::size_t n) { return all_strays[first + n]; });
    add_stray_pairs(table_, all_strays.first(first), block, at_strays_.data());
    for (std::size_t n = 0; n < block.count; ++n) at_strays_[first + n].add(1, block.field(n));
    add_stray_pairs(table_, all_strays.after(first).first(block.count), block, &at_strays_[first]);
  }
}

}  // namespace sog2d
