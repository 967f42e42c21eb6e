#include "arrays/cutoff_choice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "planning/cost_model.h"
#include "planning/planner.h"

namespace sog2d {
namespace {

constexpr double TALLY_COST = 2;  // a factor, for double precision, energies and the virial

// In nanoseconds, like the planner's costs, and in bytes.
constexpr double GHOST_COST = 20;
constexpr double POINT_COST = 5;
constexpr double PADDING_COST = 2.3;  // a factor, for each open axis but z
constexpr double PAIR_BYTES = 3;
constexpr double GHOST_BYTES = 300;
constexpr double POINT_BYTES = 150;  // with the finer mesh that checks the plan

/// The cutoffs that are tried: so many to an octave, from a part of the spacing up.
constexpr int STEPS_AN_OCTAVE = 6;
constexpr int RUNGS = 16 * STEPS_AN_OCTAVE;
constexpr double LOWEST_RUNG = 1.0 / 256;
constexpr double MOST_GAPS = 500;  // between two walls, each of which makes an image

/// Counts a sample of the pairs by the first rung of the ladder of cutoffs that holds them.
class PairSample {
 public:
  PairSample(const Problem &problem, double lowest) : cell_(problem.cell)
  {
    constexpr std::size_t MOST_PARTNERS = 4096;
    std::vector<std::size_t> charged;
    for (std::size_t i = 0; i < problem.charges.size(); ++i)
      if (problem.charges[i] != 0) charged.push_back(i);
    const std::size_t count = charged.size();
    const std::size_t partners = std::min(count, MOST_PARTNERS);
    const std::size_t centres = std::clamp<std::size_t>(count / 16, 1, 32);
    weight_ = static_cast<double>(count) / static_cast<double>(partners * centres);

    const auto rung_of = [&](double r2) {
      const double place =
          STEPS_AN_OCTAVE / 2.0 * std::log2(static_cast<float>(r2 / square(lowest)));
      return static_cast<std::size_t>(std::clamp(std::ceil(place), 0.0, 1.0 * RUNGS));
    };
    // The golden ratio picks evenly, and is in step with no lattice.
    const auto pick = [&](std::size_t n, std::size_t of) {
      const double fraction = std::fmod(static_cast<double>(n) * 0.6180339887498949, 1);
      return charged[of == count ? n
                                 : static_cast<std::size_t>(fraction * static_cast<double>(count))];
    };
    for (std::size_t c = 0; c < centres; ++c)
      for (std::size_t p = 0, i = pick(c + MOST_PARTNERS, 0); p < partners; ++p) {
        const std::size_t j = pick(p, partners);
        Vec3 d = centred(cell_, minus(problem.positions[i], problem.positions[j]));
        if (j != i) ++nearest_[rung_of(dot(d, d))];
        std::fill_n(d.begin(), cell_.periods(), 0);
        Layer &layer = layers_[rung_of(dot(d, d))];
        ++layer.count, layer.across2 += dot(d, d);
      }
    for (int rung = 1; rung < RUNGS; ++rung) {
      nearest_[rung] += nearest_[rung - 1];
      layers_[rung].count += layers_[rung - 1].count,
          layers_[rung].across2 += layers_[rung - 1].across2;
    }
  }

  /// Of a charge, on average. Past its nearest images, another charge is as good as smeared over
  /// the cell.
  [[nodiscard]] double neighbors(int rung, double cutoff) const
  {
    constexpr std::array<double, 4> UNIT_BALL{0, 2, PI, 4 * PI / 3};
    const auto [count, across2] = layers_[rung];
    const double radius2 = std::max(square(cutoff) - across2 / std::max(count, 1.0), 0.0);
    const double smeared = count * UNIT_BALL[cell_.periods()] *
                           std::pow(radius2, cell_.periods() / 2.0) / cell_.measure();
    return weight_ * std::max(nearest_[rung], smeared);
  }

 private:
  struct Layer {
    double count = 0, across2 = 0;  // along the open axes
  };

  Cell cell_;
  double weight_ = 0;
  std::array<double, RUNGS + 1> nearest_{};
  std::array<Layer, RUNGS + 1> layers_{};
};

}  // namespace

CutoffChoice choose_cutoff(const Problem &problem, const Vec3 &spans, double error)
{
  const Cell &cell = problem.cell;
  const auto count = static_cast<double>(problem.charged);
  const double spacing = problem.spacing();
  const double lowest = LOWEST_RUNG * spacing;
  const PairSample sample(problem, lowest);
  const double digits = std::log10(problem.unit_force() / error);
  const double points_a_cutoff = 1.2 + 1.1 * std::max(digits, 2.0), window = 2 + digits;

  CutoffChoice best;
  double least_cost = std::numeric_limits<double>::infinity();
  for (int rung = 0; rung < RUNGS; ++rung) {
    const double cutoff = lowest * std::exp2(1.0 * rung / STEPS_AN_OCTAVE);
    const bool is_last = rung + 1 == RUNGS || cutoff > MOST_GAPS * problem.walls.gap.length();
    const double images =
        problem.walls.reflect() ? problem.walls.amplification(problem.spans[2], cutoff) : 1;
    const double pairs = count * sample.neighbors(rung, cutoff) * (images - 0.5);
    double ghosts = static_cast<double>(problem.positions.size()) * images;
    Vec3 mesh{};
    for (int axis = 0; axis < 3; ++axis) {
      const double per_length = points_a_cutoff / cutoff;
      if (cell.is_open(axis)) {
        mesh[axis] = (spans[axis] * per_length + window) * (axis < 2 ? PADDING_COST : 1);
      } else {
        mesh[axis] = cell.edges()[axis] * per_length + 1;
        ghosts *= 1 + 2 * cutoff / cell.lengths()[axis];
      }
    }
    // The last is never passed over, so that its memory or its mesh is refused.
    if (!is_last && *std::max_element(mesh.begin(), mesh.end()) > LONGEST_AXIS / 2) continue;
    const double points = mesh[0] * mesh[1] * mesh[2];
    const double neighbors = 2 * pairs / count;
    const double cost = TALLY_COST * count * (cost_of_sum(neighbors) + cost_of_term(neighbors)) +
                        GHOST_COST * ghosts + POINT_COST * points;
    if (cost < least_cost)
      least_cost = cost,
      best = {cutoff, PAIR_BYTES * pairs + GHOST_BYTES * ghosts + POINT_BYTES * points};
    if (is_last) break;
  }
  return best;
}

}  // namespace sog2d
