#include "arrays/exclusions.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sog2d {
namespace {

// Of LocalAtoms::reach(). With the skin, a bonded pair stays inside the cutoff and at its nearest
// image, and any other stays well apart.
constexpr double BONDED_WITHIN = 0.33;
static_assert(BONDED_WITHIN + LocalAtoms::SKIN < 0.5 && BONDED_WITHIN > 2 * LocalAtoms::SKIN);

Vec3 offset_of(const Problem &problem, const AtomPair &pair)
{
  return shortest_image(problem.cell,
                        minus(problem.positions[pair[0]], problem.positions[pair[1]]));
}

}  // namespace

void Exclusions::follow(const Problem &problem)
{
  const auto is_alike = [](char was, double q) { return (was != 0) == (q != 0); };
  const bool is_renumbered = numbering_.advance_to(local_.atoms().numbering);
  if (problem.excluded == given_ &&
      (given_.empty() || (!is_renumbered && std::equal(was_charged_.begin(), was_charged_.end(),
                                                       problem.charges.begin(), is_alike))))
    return;
  bonded_.clear(), subtracted_.clear(), was_charged_.clear();
  ++revision_;
  sort_out(problem);
  for (const double q : problem.charges) was_charged_.push_back(q != 0 ? 1 : 0);
  given_ = problem.excluded;
}

void Exclusions::sort_out(const Problem &problem)
{
  std::vector<AtomPair> pairs = problem.excluded;
  for (auto &[i, j] : pairs)
    if (i > j) std::swap(i, j);
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  for (const auto &[i, j] : pairs) {
    const Vec3 offset =
        shortest_image(problem.cell, minus(local_.listed_at(i), local_.listed_at(j)));
    if (problem.charges[i] != 0 && problem.charges[j] != 0 &&
        dot(offset, offset) < square(BONDED_WITHIN * local_.reach()))
      bonded_.insert(bonded_.end(), {{i, j}, {j, i}});
    else
      subtracted_.push_back({i, j});
  }
  std::sort(bonded_.begin(), bonded_.end());
}

bool Exclusions::is_bonded(std::int64_t i, std::int64_t j) const
{
  return std::binary_search(bonded_.begin(), bonded_.end(), AtomPair{i, j});
}

Topology::BondFinder Exclusions::bond_finder(const PairSelection &selection)
{
  if (bonded_.empty()) return {};
  const Atoms atoms = local_.atoms();
  constexpr int NONE = -1;
  std::vector<int> first_copy(atoms.total, NONE), next_copy(atoms.count());
  for (int j = 0; j < atoms.count(); ++j) next_copy[j] = std::exchange(first_copy[atoms.ids[j]], j);

  return [this, &selection, ids = atoms.ids, first_copy = std::move(first_copy),
          next_copy = std::move(next_copy)](int i, std::vector<PairSelection::Bond> &bonds) {
    for (auto pair = std::lower_bound(bonded_.begin(), bonded_.end(), AtomPair{ids[i], 0});
         pair != bonded_.end() && (*pair)[0] == ids[i]; ++pair)
      for (int j = first_copy[(*pair)[1]]; j != NONE; j = next_copy[j]) {
        const Vec3 offset = minus(local_.position(i), local_.position(j));
        if (selection.classes[j] != PairSelection::ABSENT &&
            dot(offset, offset) < square(local_.reach() / 2))
          bonds.push_back({j, 1});
      }
  };
}

void Exclusions::subtract(const Problem &problem, Span<Field> fields, PairTotals &totals) const
{
  for (const AtomPair &pair : subtracted_) {
    const auto [i, j] = pair;
    const double q_i = problem.charges[i], q_j = problem.charges[j];
    if (q_i == 0 && q_j == 0) continue;
    const Vec3 d = offset_of(problem, pair);
    const auto [value, slope] = bare(Law::COULOMB, dot(d, d));
    fields[i].add(q_j, {{slope * d[0], slope * d[1], slope * d[2]}, -value});
    fields[j].add(-q_i, {{slope * d[0], slope * d[1], slope * d[2]}, value});
    totals.add({-value,
                0,
                {slope * d[0] * d[0], slope * d[1] * d[1], slope * d[2] * d[2], slope * d[0] * d[1],
                 slope * d[0] * d[2], slope * d[1] * d[2]}},
               q_i * q_j);
  }
}

}  // namespace sog2d
