#include "arrays/local_atoms.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace sog2d {
namespace {

constexpr unsigned IMAGE_BITS = 21;

/// Returns the periods that it has taken off.
Vec3 wrap(const Cell &cell, Vec3 &point)
{
  Vec3 periods = cell.fractions(point);
  for (double &count : periods) count = std::floor(count);
  point = minus(point, cell.translation(periods));
  return periods;
}

}  // namespace

void LocalAtoms::follow(const Problem &problem, double cutoff, bool all_ghosts)
{
  const bool is_same_box = problem.cell == cell_ && cutoff == cutoff_;
  const Moves moves = move(problem);
  cutoff_ = cutoff;
  if (!is_same_box || moves.since_numbered > skin_ / 2 || all_ghosts != has_all_ghosts_) {
    // A skin pays only if the lists will last for a few frames.
    skin_ = is_same_box && moves.since_last < SKIN * reach() / 6 ? SKIN * reach() : 0;
    number(all_ghosts);
  }
  x_.resize(ids_.size()), q_.resize(ids_.size());
  for (std::size_t i = 0; i < ids_.size(); ++i)
    x_[i] = now_[ids_[i]], q_[i] = problem.charges[ids_[i]];
  for (std::size_t n = 0; n < shifts_.size(); ++n)
    for (int c = 0; c < 3; ++c) x_[owned_ + n][c] += shifts_[n][c];
}

// Each atom is taken at its image nearest to where it was, so that it makes no difference whether
// the caller wraps them.
LocalAtoms::Moves LocalAtoms::move(const Problem &problem)
{
  const Cell before = std::exchange(cell_, problem.cell);
  if (now_.size() != problem.positions.size() || listed_.empty() ||
      !before.is_bounded_like(cell_)) {
    now_ = problem.positions, listed_.clear();
    return {Interval::FAR, Interval::FAR};
  }
  Moves most{0, 0};
  const double surely_nearest2 = square(cell_.narrowest() / 2);
  for (std::size_t i = 0; i < now_.size(); ++i) {
    Vec3 here = problem.positions[i];
    const Vec3 last = before == cell_ ? now_[i] : before.strained_to(cell_, now_[i]);
    if (const Vec3 step = minus(here, last); dot(step, step) > surely_nearest2) {
      Vec3 periods = cell_.fractions(step);
      for (double &count : periods) count = std::round(count);
      here = minus(here, cell_.translation(periods));
    }
    const Vec3 step = minus(here, last), drift = minus(here, listed_[i]);
    most = {std::max(most.since_numbered, dot(drift, drift)),
            std::max(most.since_last, dot(step, step))};
    now_[i] = here;
  }
  return {std::sqrt(most.since_numbered), std::sqrt(most.since_last)};
}

Vec3 LocalAtoms::fractions(const Vec3 &point) const
{
  Vec3 all = cell_.fractions(point);
  for (int axis = cell_.periods(); axis < 3; ++axis)
    all[axis] = (point[axis] - extent_[axis].low) / extent_[axis].length();
  return all;
}

int LocalAtoms::rank_at(const Vec3 &fractions) const
{
  return static_cast<int>(
      std::clamp(fractions[Strips::axis_of(cell_)] * ranks_, 0.0, ranks_ - 1.0));
}

bool LocalAtoms::takes(Vec3 &point) const
{
  wrap(cell_, point);
  return rank_at(fractions(point)) == rank_;
}

void LocalAtoms::number(bool all_ghosts)
{
  ++numbering_.count, has_all_ghosts_ = all_ghosts;
  const bool is_first = listed_.empty();
  if (is_first) wraps_.assign(now_.size(), {});
  ids_.clear(), images_.clear(), shifts_.clear(), taken_.clear();
  extent_ = now_.empty() ? Region() : Region::nothing();
  for (const Vec3 &point : now_) extent_ = extent_.joined(Region::at(point));
  for (Interval &side : extent_.sides) side.high = std::max(side.high, side.low + cutoff_);

  for (std::size_t i = 0; i < now_.size(); ++i) {
    const Vec3 periods = wrap(cell_, now_[i]);
    std::int64_t image = 0;
    for (unsigned axis = 0; axis < 3; ++axis) {
      constexpr std::int64_t RANGE = std::int64_t{1} << IMAGE_BITS;
      if (!is_first) wraps_[i][axis] += static_cast<std::int64_t>(periods[axis]);
      image |= ((wraps_[i][axis] + RANGE / 2) & (RANGE - 1)) << (axis * IMAGE_BITS);
    }
    if (ranks_ == 1 || rank_at(fractions(now_[i])) == rank_)
      ids_.push_back(static_cast<std::int64_t>(i)), images_.push_back(image);
  }
  listed_ = now_;
  owned_ = static_cast<int>(ids_.size());
  list_ghosts(all_ghosts);
  ones_.assign(ids_.size(), 1);
}

void LocalAtoms::list_ghosts(bool all_ghosts)
{
  const double far = (cutoff_ + skin_) * (1 + 1e-9);
  const Vec3 rates = cell_.fractions_per_length();
  Region around = Region::cube({0, 1});  // in fractions
  around[Strips::axis_of(cell_)] = {1.0 * rank_ / ranks_, (rank_ + 1.0) / ranks_};
  for (int axis = 0; axis < 3; ++axis) {
    const double margin = cell_.is_open(axis) ? far / extent_[axis].length() : far * rates[axis];
    around[axis] = {around[axis].low - margin, around[axis].high + margin};
  }

  for (std::size_t i = 0; i < now_.size(); ++i) {
    const Vec3 at = fractions(now_[i]);
    Index3 first{}, last{};
    for (int axis = 0; axis < 3; ++axis)
      if (cell_.is_open(axis)) {
        last[axis] = around[axis].contains(at[axis]) ? 0 : -1;
      } else {
        first[axis] = static_cast<int>(std::ceil(around[axis].low - at[axis]));
        last[axis] = static_cast<int>(std::floor(around[axis].high - at[axis]));
      }
    const int owner = rank_at(at);
    for (int l = first[2]; l <= last[2]; ++l)
      for (int n = first[1]; n <= last[1]; ++n)
        for (int m = first[0]; m <= last[0]; ++m) {
          // Of a pair's two appearances, one has the later ghost.
          const std::tuple ghost(l, n, m, owner), own(0, 0, 0, rank_);
          if (ghost == own || (ghost < own && !all_ghosts)) continue;
          ids_.push_back(static_cast<std::int64_t>(i));
          shifts_.push_back(cell_.translation({1.0 * m, 1.0 * n, 1.0 * l}));
          taken_.push_back(ghost > own ? 1 : 0);
        }
  }
}

Atoms LocalAtoms::atoms() const
{
  Atoms atoms;
  atoms.box.vectors = {{{cell_.lx, 0, 0}, {cell_.xy, cell_.ly, 0}, {cell_.xz, cell_.yz, cell_.lz}}};
  for (int axis = 0; axis < 3; ++axis) {
    atoms.box.periodic[axis] = !cell_.is_open(axis);
    if (cell_.is_open(axis))
      atoms.box.vectors[axis][axis] = extent_[axis].length(),
      atoms.box.corner[axis] = extent_[axis].low;
  }
  atoms.owned = owned_, atoms.ghosts = static_cast<int>(shifts_.size());
  atoms.total = static_cast<std::int64_t>(now_.size()), atoms.type_count = 1;
  atoms.skin = skin_, atoms.numbering = numbering_;
  atoms.x = reinterpret_cast<const double *>(x_.data()), atoms.q = q_.data();
  atoms.types = atoms.groups = ones_.data();
  atoms.ids = Integers(ids_.data());
  atoms.images = Integers(images_.data()), atoms.image_bits = IMAGE_BITS;
  return atoms;
}

}  // namespace sog2d
