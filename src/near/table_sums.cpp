#include "near/table_sums.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "near/halo.h"
#include "support/communicator.h"

namespace sog2d {
namespace {

/// Sites in square columns, and by height within each.
class Columns {
 public:
  Columns(std::vector<Site> sites, double least_width) : sites_(std::move(sites))
  {
    const auto [x, y, z] = bounds_of(sites_).sides;
    corner_ = {x.low, y.low};
    width_ = std::max(least_width, std::sqrt(x.length() * y.length() / sites_.size()));
    counts_ = {static_cast<int>(x.length() / width_) + 1,
               static_cast<int>(y.length() / width_) + 1};
    const auto column = [this](const Site &site) {
      return index(1, site.y) * counts_[0] + index(0, site.x);
    };
    std::sort(sites_.begin(), sites_.end(), [&](const Site &a, const Site &b) {
      return std::pair(column(a), a.z) < std::pair(column(b), b.z);
    });
    starts_.assign(std::size_t{1} * counts_[0] * counts_[1] + 1, 0);
    for (const Site &site : sites_) ++starts_[column(site) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  /// Visits at least those within `reach` of `site` that are no lower than `lowest`.
  template <typename Visit>
  void for_each_near(const Site &site, double reach, double lowest, const Visit &visit) const
  {
    for (int j = index(1, site.y - reach); j <= index(1, site.y + reach); ++j)
      for (int i = index(0, site.x - reach); i <= index(0, site.x + reach); ++i) {
        const Site *end = sites_.data() + starts_[j * counts_[0] + i + 1];
        const Site *other = std::partition_point(sites_.data() + starts_[j * counts_[0] + i], end,
                                                 [&](const Site &one) { return one.z < lowest; });
        for (; other < end && other->z < site.z + reach; ++other) visit(*other);
      }
  }

 private:
  [[nodiscard]] int index(int axis, double at) const
  {
    return static_cast<int>(std::clamp((at - corner_[axis]) / width_, 0.0, counts_[axis] - 1.0));
  }

  std::vector<Site> sites_;
  std::vector<int> starts_;
  std::array<double, 2> corner_{};
  std::array<int, 2> counts_{};
  double width_ = 0;
};

/// Sums the charges times a polynomial in the table's variable, times factor(r^2, z^2). If the
/// partners `are_mutual`, they include the sites, and each pair is visited from below only.
template <typename Factor>
double sum_over_pairs(const std::vector<double> &polynomial, double cutoff, Span<const Site> sites,
                      std::vector<Site> partners, bool are_mutual, const Factor &factor)
{
  if (sites.empty() || partners.empty()) return 0;
  const Columns columns(std::move(partners), cutoff / 2);
  const double cutoff2 = square(cutoff);
  std::vector<double> t(64), charge(64), value;
  double sum = 0;
  for (const Site &site : sites) {
    std::size_t count = 0;
    columns.for_each_near(site, cutoff, site.z - (are_mutual ? 0 : cutoff), [&](const Site &other) {
      const double z2 = square(site.z - other.z);
      const double r2 = square(site.x - other.x) + square(site.y - other.y) + z2;
      if (count == t.size()) t.resize(2 * count), charge.resize(2 * count);
      t[count] = r2;
      charge[count] = factor(r2, z2) * (are_mutual && z2 != 0 ? other.q : other.q / 2);
      count += r2 < cutoff2 ? 1 : 0;
    });
    value.assign(count, 0);
    for (std::size_t k = 0; k < count; ++k) t[k] = t[k] * (2 / cutoff2) - 1;
    for (std::size_t n = polynomial.size(); n-- > 0;)
      for (std::size_t k = 0; k < count; ++k) value[k] = value[k] * t[k] + polynomial[n];
    const double itself = are_mutual ? site.q / 2 * factor(0, 0) * horner(polynomial, -1) : 0;
    sum += site.q * std::inner_product(value.begin(), value.end(), charge.begin(), -itself);
  }
  return sum;
}

}  // namespace

double energy_of_table_change(const NearTable &from, const NearTable &to, const Cell &cell,
                              const Walls &walls, Span<const Site> sites, const Communicator &comm)
{
  const double longer = std::max(from.cutoff(), to.cutoff());
  const std::vector<Site> around = sites_around(cell, sites, longer, comm);
  const std::vector<Site> images = walls.images_near(around, longer);
  const auto sum = [&](const std::vector<double> &polynomial, double cutoff, const auto &factor) {
    return sum_over_pairs(polynomial, cutoff, sites, images, false, factor) +
           sum_over_pairs(polynomial, cutoff, sites, around, true, factor);
  };
  const auto one = [](double /*r2*/, double /*z2*/) { return 1.0; };
  double energy = 0;
  if (from.cutoff2() == to.cutoff2()) {
    std::vector<double> change = from.value_coefficients();
    change.resize(std::max(change.size(), to.value_coefficients().size()));
    for (std::size_t n = 0; n < to.value_coefficients().size(); ++n)
      change[n] -= to.value_coefficients()[n];
    energy = sum(change, longer, one);
  } else {
    // Between the two cutoffs, only one near field has the law itself.
    const double shorter2 = std::min(from.cutoff2(), to.cutoff2());
    const auto between = [&](double r2, double /*z2*/) {
      return r2 < shorter2 ? 0 : bare(to.law(), r2).value;
    };
    energy = sum(from.value_coefficients(), from.cutoff(), one) -
             sum(to.value_coefficients(), to.cutoff(), one) +
             sum({to.cutoff2() > shorter2 ? 1.0 : -1.0}, longer, between);
  }
  sum_over_ranks(comm, &energy);
  return energy;
}

double tension_in_table(const NearTable &table, const Cell &cell, Span<const Site> sites,
                        const Communicator &comm)
{
  double tension = sum_over_pairs(table.slope_coefficients(), table.cutoff(), sites,
                                  sites_around(cell, sites, table.cutoff(), comm), true,
                                  [](double r2, double z2) { return (r2 - 3 * z2) / 2; });
  sum_over_ranks(comm, &tension);
  return tension;
}

}  // namespace sog2d
