#include "planning/plan_search.h"

#include <algorithm>
#include <vector>

#include "mesh/local_mesh.h"
#include "planning/cost_model.h"
#include "planning/mesh_sizer.h"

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
constexpr double CHEAPER_THAN_ANY_MESH = 2.7e4;

/// Those that apply, in the solver's axes.
Overrides those_for(const Cell &cell, Overrides overrides)
{
  if (overrides.mesh) overrides.mesh = cell.axes.to_solver(*overrides.mesh);
  if (!cell.is_slab()) overrides.eta.reset(), overrides.orders.reset(), overrides.variant.reset();
  return overrides;
}

/// The points of an open axis, so that each site has a whole window on them.
int points_for(double covered, double spacing, int window_width)
{
  return static_cast<int>(std::ceil(covered / spacing)) + window_width - 1;
}

class Search {
 public:
  Search(const Goal &goal, const Conditions &conditions, const Splitting &splitting,
         Contest &contest)
      : goal_(goal),
        fixed_(those_for(conditions.census.cell, goal.overrides)),
        census_(conditions.census),
        contest_(contest),
        model_(splitting, conditions)
  {
    plan_.splitting = splitting;
    plan_.covered = goal.covered;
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
    const std::vector<std::size_t> splits =
        census_.cell.is_slab() ? range_splits() : std::vector<std::size_t>();
    const bool may_lack_mid_range = !splits.empty() && splits.front() == 0;
    const bool asks_for_mesh = !fixed_.variant && (fixed_.mesh || fixed_.window || fixed_.width);
    if (may_lack_mid_range && allows(LongRangeVariant::DIRECT) && !asks_for_mesh)
      without_mid_range(LongRangeVariant::DIRECT, 0);
    if (census_.cell.is_cluster() && !asks_for_mesh &&
        stray_pairs(census_.count + census_.probed, census_) <= MOST_STRAY_PAIRS) {
      offer_whole(LongRangeVariant::PAIRS);
      if (cost() < CHEAPER_THAN_ANY_MESH) return;
    }
    // Past the width at which the mesh stops getting coarser, wider windows only cost more.
    for (int width = fixed_.width.value_or(first_width());
         width <= fixed_.width.value_or(WIDEST_WINDOW); ++width) {
      if (may_lack_mid_range && allows(LongRangeVariant::FFT))
        without_mid_range(LongRangeVariant::FFT, width);
      if (with_planes(splits, width)) break;
    }
  }

 private:
  [[nodiscard]] bool allows(LongRangeVariant variant) const
  {
    return fixed_.variant.value_or(variant) == variant;
  }

  [[nodiscard]] double cost() const { return step_cost(plan_, census_, goal_.timed_ranks); }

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
    while (most + 1 < all.size() && all[most].width <= fixed_.eta.value_or(0.5) * plan_.height())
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

  /// Without padding, and not yet rounded.
  [[nodiscard]] double points_along(int axis, double spacing, int width) const
  {
    const Cell &cell = census_.cell;
    return cell.is_open(axis) ? goal_.covered[axis] / spacing + width
                              : cell.edges()[axis] / spacing;
  }

  /// The spacing of an open axis that is padded to a given length, or 0 if that holds no window.
  [[nodiscard]] double spacing_for(int axis, int padded, int width) const
  {
    const int cells = padded / 2 + 2 - width;
    return cells > 0 ? goal_.covered[axis] / cells * (1 + 1e-12) : 0;
  }

  /// A mesh of at most `spacing` in x and y, or of the `given` size, unless it is past the limit.
  std::optional<LateralMesh> lay_out(const MeshSizer &sizer, double spacing, int width,
                                     double planes, const std::optional<Index3> &given)
  {
    const Cell &cell = census_.cell;
    Vec3 least{0, 0, planes};
    for (int axis = 0; axis < 2; ++axis)
      least[axis] = given ? (*given)[axis]
                          : (cell.is_open(axis) ? 2 : 1) * points_along(axis, spacing, width);
    if (!is_within_limit(least, goal_.ranks)) {
      if (!contest_.oversized || least < *contest_.oversized) contest_.oversized = least;
      return std::nullopt;
    }
    LateralMesh mesh;
    for (int axis = 0; axis < 2; ++axis) {
      const auto length_for = [&](int points) {
        return given ? (*given)[axis] : good_fft_length(points);
      };
      if (!cell.is_open(axis)) {
        mesh.size[axis] = length_for(static_cast<int>(least[axis]) + 1);
        continue;
      }
      mesh.spacing[axis] = given ? spacing_for(axis, (*given)[axis], width) : spacing;
      if (mesh.spacing[axis] == 0) return std::nullopt;
      mesh.size[axis] = points_for(goal_.covered[axis], mesh.spacing[axis], width);
      mesh.padded[axis] = length_for(2 * mesh.size[axis] - 2);
    }
    return sizer.completed(mesh, given
                                     ? std::max(mesh.spacing_in(cell, 0), mesh.spacing_in(cell, 1))
                                     : sizer.even_spacing());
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
    const double planes = fixed_.mesh && !census_.cell.is_slab()
                              ? (*fixed_.mesh)[2]
                              : points_along(2, sizes.even_spacing(), width);
    std::array<int, 2> tried{};
    // FFTs want certain lengths, so x and y may do better a little coarser, and z finer.
    for (const double stretch : {1.0, 1.04, 1.09}) {
      if (goal_.is_brief && stretch != 1.04) continue;
      const auto mesh = lay_out(sizes, stretch * sizes.even_spacing(), width, planes, fixed_.mesh);
      if (!mesh || std::exchange(tried, mesh->size) == mesh->size) continue;
      const double spacing = sizes.z_spacing(*mesh);
      if (!census_.cell.is_slab()) offer_whole_transform(*mesh, spacing);
      if (census_.cell.is_open(2) && allows(LongRangeVariant::PLANES) &&
          (fixed_.variant || !(fixed_.eta || fixed_.orders)))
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

  /// For a variant that takes all Gaussians alike.
  void offer_whole(LongRangeVariant variant)
  {
    plan_.long_range = {variant, 0, 0, {}};
    contest_.offer(plan_, model_.predict(plan_), cost());
  }

  void offer_whole_transform(const LateralMesh &mesh, double spacing)
  {
    const int width = mesh.window.width;
    const bool is_open = census_.cell.is_open(2);
    if (is_open && fixed_.mesh) spacing = spacing_for(2, (*fixed_.mesh)[2], width);
    if (spacing == 0) return;
    const int least = is_open ? points_for(plan_.height(), spacing, width)
                              : static_cast<int>(points_along(2, spacing, width)) + 1;
    const int length =
        fixed_.mesh ? (*fixed_.mesh)[2] : good_fft_length(is_open ? 2 * least - 2 : least);
    plan_.mid_range = {plan_.splitting.gaussians.size(), mesh, is_open ? spacing : 0,
                       is_open ? least : length, length};
    offer_whole(LongRangeVariant::NONE);
  }

  void offer_plane_sum(const LateralMesh &mesh, double spacing)
  {
    plan_.mid_range = stack_planes(mesh, 0, spacing);
    if (!plan_.mid_range || plan_.mid_range->planes > MOST_SUMMED_PLANES) return;
    plan_.mid_range->padded_planes = plan_.mid_range->planes;
    offer_whole(LongRangeVariant::PLANES);
  }

  [[nodiscard]] std::optional<MidRangePlan> stack_planes(const LateralMesh &mesh, std::size_t count,
                                                         double spacing) const
  {
    const double widest = count > 0 ? plan_.splitting.gaussians[count - 1].width : 0;
    const double gap = bisect(7 * widest, 0, 8, [&](double distance) {
      return model_.padding(count, distance) <= PADDING_SHARE * budget_;
    });
    const double height = plan_.height();
    const int width = mesh.window.width;
    if (fixed_.mesh) {
      const int length = (*fixed_.mesh)[2];
      if (length < width) return std::nullopt;
      spacing = std::max((height + gap) / length, height / (length - width + 1)) * (1 + 1e-12);
    }
    if ((height + gap) / spacing > 4 * LONGEST_AXIS) return std::nullopt;
    const int planes = points_for(height, spacing, width);
    const int least = std::max(planes, static_cast<int>(std::ceil((height + gap) / spacing)));
    return MidRangePlan{count, mesh, spacing, planes,
                        fixed_.mesh ? (*fixed_.mesh)[2] : good_fft_length(least)};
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
    if (variant == LongRangeVariant::MESH && contest_.is_met() && cost() > contest_.best->cost)
      return;  // too dear even with the cheapest long range
    if (!fixed_.orders) far.orders = least_orders();

    const std::size_t first = plan_.mid_range ? plan_.mid_range->gaussians : 0;
    far.max_wave = model_.spectrum(first).band_for(LONG_BAND_SHARE * budget_ / model_.mesh_price());
    if (variant == LongRangeVariant::FFT) {
      const MeshSizer sizes = sizer(first, width, 2, mesh_budget);
      const auto mesh = lay_out(sizes, sizes.even_spacing(), width, far.orders, given);
      if (!mesh) return;
      far.mesh = *mesh;
      far.max_wave = mesh->max_wave;
    }
    if (variant == LongRangeVariant::DIRECT &&
        wave_count(far.max_wave, census_.cell) > MOST_DIRECT_WAVES)
      return;
    contest_.offer(plan_, model_.predict(plan_), cost());
  }

  const Goal &goal_;
  Overrides fixed_;
  const Census &census_;
  Contest &contest_;
  ErrorModel model_;
  double budget_ = 0;
  double mesh_budget_ = 0;
  Plan plan_;
};

}  // namespace

double near_variance(const Goal &goal, const Conditions &conditions, const Splitting &splitting)
{
  return splitting_price(conditions).of(splitting.residual) +
         ErrorModel(splitting, conditions).table_price() * square(goal.table_tolerance.value_or(0));
}

bool is_within_limit(const Vec3 &size, int ranks)
{
  return *std::max_element(size.begin(), size.end()) <= LONGEST_AXIS &&
         size[0] * size[1] * size[2] <= MOST_POINTS_PER_RANK * ranks;
}

void offer_plans(const Goal &goal, const Conditions &conditions, const Splitting &splitting,
                 Contest &contest)
{
  Search(goal, conditions, splitting, contest).run();
}

}  // namespace sog2d
