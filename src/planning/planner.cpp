#include "planning/planner.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "mesh/local_mesh.h"
#include "planning/cost_model.h"
#include "planning/mesh_sizer.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

// Shares of the goal's variance. Parts whose error falls steeply with their cost get little, and
// the main mesh gets what is left.
constexpr double TABLE_SHARE = 0.03;
constexpr double PADDING_SHARE = 0.003;
constexpr double CHEBYSHEV_SHARE = 0.02;
constexpr double LONG_BAND_SHARE = 0.001;
constexpr double SECOND_MESH_SHARE = 0.05;

constexpr double MOST_DIRECT_WAVES = 1e5;
constexpr int MOST_SUMMED_PLANES = 128;

[[noreturn]] void refuse_mesh(const Vec3 &size, const std::string &remedy)
{
  throw MeshTooLarge(
      text("a mesh of ", std::ceil(size[0]), " x ", std::ceil(size[1]), " x ", std::ceil(size[2]),
           " points is past the limit of 2^28 points a rank and 2^20 along an axis"),
      remedy);
}

bool is_within_limit(const Vec3 &size, int ranks)
{
  return *std::max_element(size.begin(), size.end()) <= LONGEST_AXIS &&
         size[0] * size[1] * size[2] <= MOST_POINTS_PER_RANK * ranks;
}

/// Keeps the best plan offered.
struct Contest {
  double budget;
  std::optional<Choice> best;
  std::optional<Vec3> oversized;  // the smallest mesh that was past the limit

  [[nodiscard]] bool is_met() const { return best && best->variances.total() <= budget; }

  void offer(const Plan &plan, const Variances &variances, double cost)
  {
    // Among plans that miss, a tenth in the error is not worth paying for.
    const auto miss = [&](const Variances &v) {
      return v.total() <= budget ? 0 : std::ceil(5 * std::log(v.total() / budget));
    };
    if (!std::isfinite(variances.total())) return;
    if (!best || std::pair(miss(variances), cost) < std::pair(miss(best->variances), best->cost))
      best = Choice{plan, variances, cost};
  }
};

/// The part of the error that no mesh can lower.
double near_variance(const Goal &goal, const Conditions &conditions, const Splitting &splitting)
{
  return splitting_price(conditions).of(splitting.residual) +
         ErrorModel(splitting, conditions).table_price() * square(goal.table_tolerance.value_or(0));
}

/// Draws up the plans that one splitting allows.
class Search {
 public:
  Search(const Goal &goal, const Conditions &conditions, const Splitting &splitting,
         Contest &contest)
      : goal_(goal),
        fixed_(goal.overrides),
        census_(conditions.census),
        contest_(contest),
        model_(splitting, conditions)
  {
    plan_.splitting = splitting;
    plan_.height = goal.height;
    // The shares are of the whole budget, unless a given near field has taken most of it.
    const double left = contest.budget - near_variance(goal, conditions, splitting);
    budget_ = std::min(contest.budget, left / 0.35);
    mesh_budget_ = left - (0.01 + PADDING_SHARE + CHEBYSHEV_SHARE + LONG_BAND_SHARE) * budget_;
    if (goal.table_tolerance) {
      plan_.table_tolerance = *goal.table_tolerance;
    } else if (splitting.ewald_alpha == 0) {  // with Ewald's splitting the host has the near field
      const double price = ErrorModel(splitting, goal.reserve.value_or(conditions)).table_price();
      plan_.table_tolerance = std::sqrt(TABLE_SHARE * budget_ / price);
      mesh_budget_ -= TABLE_SHARE * budget_;
    }
  }

  void run()
  {
    const std::vector<std::size_t> splits = range_splits();
    const bool asks_for_mesh = !fixed_.variant && (fixed_.mesh || fixed_.window || fixed_.width);
    if (splits.front() == 0 && allows(LongRangeVariant::DIRECT) && !asks_for_mesh)
      without_mid_range(LongRangeVariant::DIRECT, 0);
    // Past the width at which the mesh stops getting coarser, wider windows only cost more.
    for (int width = fixed_.width.value_or(first_width());
         width <= fixed_.width.value_or(WIDEST_WINDOW); ++width) {
      if (splits.front() == 0 && allows(LongRangeVariant::FFT))
        without_mid_range(LongRangeVariant::FFT, width);
      if (with_planes(splits, width)) break;
    }
  }

 private:
  [[nodiscard]] bool allows(LongRangeVariant variant) const
  {
    return fixed_.variant.value_or(variant) == variant;
  }

  /// No window gains more than 1.4 digits for each point of width.
  int first_width()
  {
    const double digits =
        std::log10(model_.mesh_price() * model_.spectrum(0).force_beyond(0) / budget_) / 2;
    return static_cast<int>(std::clamp(digits / 1.4, 4.0, 12.0));
  }

  /// The numbers of mid-range Gaussians to try, rising.
  [[nodiscard]] std::vector<std::size_t> range_splits() const
  {
    const std::vector<Gaussian> &all = plan_.splitting.gaussians;
    const std::size_t fewest = std::max<std::size_t>(plan_.splitting.cancelling, 1);
    const std::size_t least = fixed_.variant == LongRangeVariant::MESH ? fewest : 0;
    std::size_t most = 0;
    while (most + 1 < all.size() && all[most].width <= fixed_.eta.value_or(0.5) * goal_.height)
      ++most;
    if (fixed_.eta) return {most == 0 ? least : std::max(most, fewest)};
    std::vector<std::size_t> splits{least};
    const double widest = std::max(all[most].width, 3 * all[fewest - 1].width);
    for (std::size_t count = std::max(least + 1, fewest);
         count < all.size() && all[count].width <= widest; ++count)
      if (all[count].width > 1.15 * all[splits.back()].width) splits.push_back(count);
    return splits;
  }

  MeshSizer sizer(std::size_t first_gaussian, int width, int axes, double budget)
  {
    return {census_.cell,
            model_.spectrum(first_gaussian),
            fixed_.window.value_or(WindowKind::KAISER_BESSEL),
            width,
            axes,
            budget / model_.mesh_price()};
  }

  /// A mesh of at most `spacing` in x and y, or of the `given` size, unless it is past the limit.
  std::optional<LateralMesh> lay_out(const MeshSizer &sizer, double spacing, double planes,
                                     const std::optional<Index3> &given)
  {
    const auto edges = census_.cell.edges();
    const Vec3 least{given ? (*given)[0] : edges[0] / spacing,
                     given ? (*given)[1] : edges[1] / spacing, planes};
    if (!is_within_limit(least, goal_.ranks)) {
      if (!contest_.oversized || least < *contest_.oversized) contest_.oversized = least;
      return std::nullopt;
    }
    if (given)
      return sizer.lateral({(*given)[0], (*given)[1]},
                           std::max(edges[0] / least[0], edges[1] / least[1]));
    return sizer.lateral({good_fft_length(static_cast<int>(least[0]) + 1, Values::REAL),
                          good_fft_length(static_cast<int>(least[1]) + 1, Values::COMPLEX)},
                         sizer.even_spacing());
  }

  void without_mid_range(LongRangeVariant variant, int width)
  {
    plan_.mid_range.reset();
    finish(variant, width, mesh_budget_, fixed_.mesh);
  }

  /// Returns true if no wider window is worth trying.
  bool with_planes(const std::vector<std::size_t> &splits, int width)
  {
    const double second_mesh =
        fixed_.variant == LongRangeVariant::FFT ? SECOND_MESH_SHARE * budget_ : 0;
    const MeshSizer sizes = sizer(0, width, 3, mesh_budget_ - second_mesh);
    const double planes = goal_.height / sizes.even_spacing() + width;
    std::array<int, 2> tried{};
    // FFTs want certain lengths, so x and y may do better a little coarser, and z finer.
    for (const double stretch : {1.0, 1.04, 1.09}) {
      if (goal_.is_brief && stretch != 1.04) continue;
      const auto mesh = lay_out(sizes, stretch * sizes.even_spacing(), planes, fixed_.mesh);
      if (!mesh || std::exchange(tried, mesh->size) == mesh->size) continue;
      const double spacing = sizes.z_spacing(*mesh);
      if (allows(LongRangeVariant::PLANES) && (fixed_.variant || !(fixed_.eta || fixed_.orders)))
        offer_plane_sum(*mesh, spacing);
      for (const std::size_t count : splits) {
        if (count == 0 || fixed_.variant == LongRangeVariant::PLANES) continue;
        plan_.mid_range = stack_planes(*mesh, count, spacing);
        if (plan_.mid_range)
          finish(fixed_.variant.value_or(LongRangeVariant::MESH), width, second_mesh, std::nullopt);
      }
    }
    return sizes.is_coarsest() && (!fixed_.mesh || contest_.is_met());
  }

  void offer_plane_sum(const LateralMesh &mesh, double spacing)
  {
    plan_.mid_range = stack_planes(mesh, 0, spacing);
    if (!plan_.mid_range || plan_.mid_range->planes > MOST_SUMMED_PLANES) return;
    plan_.mid_range->padded_planes = plan_.mid_range->planes;
    plan_.long_range = {LongRangeVariant::PLANES, 0, 0, {}};
    contest_.offer(plan_, model_.predict(plan_), step_cost(plan_, census_));
  }

  [[nodiscard]] std::optional<MidRangePlan> stack_planes(const LateralMesh &mesh, std::size_t count,
                                                         double spacing) const
  {
    const double widest = count > 0 ? plan_.splitting.gaussians[count - 1].width : 0;
    const double gap = bisect(7 * widest, 0, 8, [&](double distance) {
      return model_.padding(count, distance) <= PADDING_SHARE * budget_;
    });
    const double height = goal_.height;
    const int width = mesh.window.width;
    if (fixed_.mesh) {
      const int length = (*fixed_.mesh)[2];
      if (length < width) return std::nullopt;
      spacing = std::max((height + gap) / length, height / (length - width + 1)) * (1 + 1e-12);
    }
    if ((height + gap) / spacing > 4 * LONGEST_AXIS) return std::nullopt;
    const int planes = static_cast<int>(std::ceil(height / spacing)) + width - 1;
    const int least = std::max(planes, static_cast<int>(std::ceil((height + gap) / spacing)));
    return MidRangePlan{count, mesh, spacing, planes,
                        fixed_.mesh ? (*fixed_.mesh)[2] : good_fft_length(least, Values::COMPLEX)};
  }

  int least_orders()
  {
    int too_few = 1;
    int enough = MOST_CHEBYSHEV_ORDERS;
    while (enough - too_few > 1) {
      const int orders = plan_.long_range.orders = (too_few + enough) / 2;
      (model_.chebyshev(plan_) <= CHEBYSHEV_SHARE * budget_ ? enough : too_few) = orders;
    }
    return enough;
  }

  /// Adds the long range, and enters the plan in the contest.
  void finish(LongRangeVariant variant, int width, double mesh_budget,
              const std::optional<Index3> &given)
  {
    LongRangePlan &far = plan_.long_range;
    far = {variant, fixed_.orders.value_or(2), 0, {}};
    if (variant == LongRangeVariant::MESH && contest_.is_met() &&
        step_cost(plan_, census_) > contest_.best->cost)
      return;  // too dear even with the cheapest long range
    if (!fixed_.orders) far.orders = least_orders();

    const std::size_t first = plan_.mid_range ? plan_.mid_range->gaussians : 0;
    far.max_wave = model_.spectrum(first).band_for(LONG_BAND_SHARE * budget_ / model_.mesh_price());
    if (variant == LongRangeVariant::FFT) {
      const MeshSizer sizes = sizer(first, width, 2, mesh_budget);
      const auto mesh = lay_out(sizes, sizes.even_spacing(), far.orders, given);
      if (!mesh) return;
      far.mesh = *mesh;
      far.max_wave = mesh->max_wave;
    }
    if (variant == LongRangeVariant::DIRECT &&
        wave_count(far.max_wave, census_.cell) > MOST_DIRECT_WAVES)
      return;
    contest_.offer(plan_, model_.predict(plan_), step_cost(plan_, census_));
  }

  const Goal &goal_;
  const Overrides &fixed_;
  const Census &census_;
  Contest &contest_;
  ErrorModel model_;
  double budget_ = 0;
  double mesh_budget_ = 0;
  Plan plan_;
};

/// A budget that is `slack` times a variance that cannot be lowered, or less if that keeps it
/// within the goal's limit.
double budget_above(double floor, double slack, const Goal &goal)
{
  const double limit = 0.995 * square(goal.limit);
  return 1.02 * floor < limit ? std::min(slack * floor, limit) : slack * floor;
}

Contest hold_contest(const Goal &goal, const Conditions &conditions, double budget)
{
  const ResidualPrice price = splitting_price(goal.reserve.value_or(conditions));
  std::vector<Splitting> splittings;
  double floor = std::numeric_limits<double>::infinity();
  for (const auto &[source, share] : goal.splittings) {
    Splitting splitting =
        source({price.per_norm / (share * budget), price.per_peak / (share * budget)});
    if (!splittings.empty() && splittings.back().residual.norm == splitting.residual.norm) continue;
    floor = std::min(floor, near_variance(goal, conditions, splitting));
    splittings.push_back(std::move(splitting));
  }
  // Far below the near field's error, a finer mesh is paid for and gains nothing.
  Contest contest{std::max(budget, budget_above(floor, 1.25, goal)), {}, {}};
  for (const Splitting &splitting : splittings)
    if (near_variance(goal, conditions, splitting) < 0.99 * contest.budget)
      Search(goal, conditions, splitting, contest).run();
  return contest;
}

}  // namespace

bool is_apt(const Splitting &splitting, const Conditions &conditions, double error)
{
  const double share = splitting_price(conditions).of(splitting.residual) / square(error);
  return share > 0.03 && share < 0.7;
}

Choice choose_plan(const Goal &goal, const Conditions &conditions)
{
  if (const auto &mesh = goal.overrides.mesh) {
    const Vec3 size{1.0 * (*mesh)[0], 1.0 * (*mesh)[1], 1.0 * (*mesh)[2]};
    if (!is_within_limit(size, goal.ranks))
      refuse_mesh(size, "give a coarser one, or leave the choice to the solver");
  }
  Contest contest = hold_contest(goal, conditions, square(goal.error));
  if (!contest.is_met() && contest.oversized)
    refuse_mesh(*contest.oversized,
                text("the charges span ", conditions.census.span(),
                     " in z. Use a longer Coulomb cutoff, a looser accuracy or more ranks"));
  if (!contest.best)
    throw Refusal(
        "no plan fits the mesh, window width and long-range variant that were set; leave them to "
        "the solver");
  if (contest.is_met()) return *contest.best;

  // The last few percent of an error that cannot be met are the dearest by far.
  const Choice closest = *contest.best;
  contest = hold_contest(goal, conditions, budget_above(closest.variances.total(), 2, goal));
  return contest.is_met() && contest.best->cost < closest.cost ? *contest.best : closest;
}

}  // namespace sog2d
