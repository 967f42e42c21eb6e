#include "arrays/local_atoms.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace sog2d {
namespace {

constexpr unsigned IMAGE_BITS = 21;

/// Returns the periods that it has taken off.
std::array<double, 2> wrap(const Cell &cell, Vec3 &point)
{
  const auto [along_x, along_y] = fractions_of(cell, point);
  const std::array<double, 2> periods{std::floor(along_x), std::floor(along_y)};
  point = shifted(cell, point, -periods[0], -periods[1]);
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
    x_[owned_ + n][0] += shifts_[n][0], x_[owned_ + n][1] += shifts_[n][1];
}

// Each atom is taken at its image nearest to where it was, so that it makes no difference whether
// the caller wraps them.
LocalAtoms::Moves LocalAtoms::move(const Problem &problem)
{
  const Cell before = std::exchange(cell_, problem.cell);
  if (now_.size() != problem.positions.size() || before.area() == 0) {
    now_ = problem.positions, listed_.clear();
    return {Interval::FAR, Interval::FAR};
  }
  Moves most{0, 0};
  const double surely_nearest2 = square(std::min(cell_.lx, cell_.ly) / 2);
  for (std::size_t i = 0; i < now_.size(); ++i) {
    Vec3 here = problem.positions[i];
    const Vec3 last = before == cell_ ? now_[i] : before.strained_to(cell_, now_[i]);
    if (const Vec3 step = minus(here, last); square(step[0]) + square(step[1]) > surely_nearest2) {
      const auto [along_x, along_y] = fractions_of(cell_, step);
      here = shifted(cell_, here, -std::round(along_x), -std::round(along_y));
    }
    const Vec3 step = minus(here, last), drift = minus(here, listed_[i]);
    most = {std::max(most.since_numbered, dot(drift, drift)),
            std::max(most.since_last, dot(step, step))};
    now_[i] = here;
  }
  return {std::sqrt(most.since_numbered), std::sqrt(most.since_last)};
}

int LocalAtoms::rank_at(double along_y) const
{
  return std::clamp(static_cast<int>(along_y * ranks_), 0, ranks_ - 1);
}

bool LocalAtoms::takes(Vec3 &point) const
{
  wrap(cell_, point);
  return rank_at(point[1] / cell_.ly) == rank_;
}

void LocalAtoms::number(bool all_ghosts)
{
  ++numbering_.count, has_all_ghosts_ = all_ghosts;
  const bool is_first = listed_.empty();
  if (is_first) wraps_.assign(now_.size(), {});
  ids_.clear(), images_.clear(), shifts_.clear(), taken_.clear();
  heights_ = now_.empty() ? Interval() : Interval::nothing();
  for (std::size_t i = 0; i < now_.size(); ++i) {
    const std::array<double, 2> periods = wrap(cell_, now_[i]);
    heights_ = heights_.joined({now_[i][2], now_[i][2]});
    std::int64_t image = 0;
    for (unsigned axis = 0; axis < 2; ++axis) {
      constexpr std::int64_t RANGE = std::int64_t{1} << IMAGE_BITS;
      if (!is_first) wraps_[i][axis] += static_cast<std::int64_t>(periods[axis]);
      image |= ((wraps_[i][axis] + RANGE / 2) & (RANGE - 1)) << (axis * IMAGE_BITS);
    }
    if (rank_at(now_[i][1] / cell_.ly) == rank_)
      ids_.push_back(static_cast<std::int64_t>(i)), images_.push_back(image);
  }
  listed_ = now_;
  owned_ = static_cast<int>(ids_.size());

  const double far = (cutoff_ + skin_) * (1 + 1e-9);
  const double margin_x = far * cell_.edges()[1] / cell_.area(), margin_y = far / cell_.ly;
  const Interval strip{1.0 * rank_ / ranks_ - margin_y, (rank_ + 1.0) / ranks_ + margin_y};
  for (std::size_t i = 0; i < now_.size(); ++i) {
    const auto [u, v] = fractions_of(cell_, now_[i]);
    const int owner = rank_at(v);
    for (auto n = static_cast<int>(std::ceil(strip.low - v)); v + n <= strip.high; ++n)
      for (auto m = static_cast<int>(std::ceil(-margin_x - u)); u + m <= 1 + margin_x; ++m) {
        // Of a pair's two appearances, one has the later ghost.
        const std::tuple ghost(n, m, owner), own(0, 0, rank_);
        if (ghost == own || (ghost < own && !all_ghosts)) continue;
        ids_.push_back(static_cast<std::int64_t>(i));
        shifts_.push_back({m * cell_.lx + n * cell_.xy, n * cell_.ly});
        taken_.push_back(ghost > own ? 1 : 0);
      }
  }
  ones_.assign(ids_.size(), 1);
}

Atoms LocalAtoms::atoms() const
{
  Atoms atoms;
  atoms.box.vectors = {{{cell_.lx, 0, 0}, {cell_.xy, cell_.ly, 0}, {0, 0, heights_.length()}}};
  atoms.box.corner = {0, 0, heights_.low};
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
