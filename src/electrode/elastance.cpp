// Every pair is visited anyway, so Ewald's sum is split where a pair costs least: the screened term
// reaches over a few images, which leaves some fifty waves whose profiles in z fit in a table.

#include "electrode/elastance.h"

#include <algorithm>
#include <cmath>

namespace sog2d {
namespace {

constexpr double DECAY = 4.8;  // both sums end where a Gaussian has fallen to exp(-DECAY^2)

/// The smooth part of the sum between any two of some points.
class Waves {
 public:
  Waves(const Cell &cell, double alpha, Span<const GaussianCharge> charges)
      : alpha_(alpha), area_(cell.area()), spacing_(0.03 / alpha)
  {
    const double most = 2 * alpha * DECAY;
    std::vector<std::array<double, 2>> waves;
    const auto [edge_i, edge_j, none] = cell.edges();
    const auto periods = [&](double edge) { return static_cast<int>(most * edge / (2 * PI)); };
    for (int i = 0; i <= periods(edge_i); ++i)
      for (int j = i == 0 ? 1 : -periods(edge_j); j <= periods(edge_j); ++j)
        if (const auto [kx, ky, kz] = cell.wave_vector(i, j); std::hypot(kx, ky) < most)
          waves.push_back({kx, ky}), numbers_.push_back(std::hypot(kx, ky));

    Interval heights = Interval::nothing();
    for (const GaussianCharge &charge : charges) {
      heights = heights.joined({charge.at[2], charge.at[2]});
      for (const auto &[kx, ky] : waves) {
        const double phase = kx * charge.at[0] + ky * charge.at[1];
        cosines_.push_back(std::cos(phase)), sines_.push_back(std::sin(phase));
      }
    }
    range_ = square(DECAY) / *std::min_element(numbers_.begin(), numbers_.end());
    tabulate(std::min(range_, heights.length()));
  }

  double between(std::size_t i, std::size_t j, double height)
  {
    if (height != height_) move_to(height);
    const std::size_t count = numbers_.size();
    double sum = zero_wave_;
    for (std::size_t k = 0; k < count; ++k)
      sum += profiles_[k] * (cosines_[i * count + k] * cosines_[j * count + k] +
                             sines_[i * count + k] * sines_[j * count + k]);
    return sum;
  }

 private:
  static constexpr int POINTS = 6;  // of Lagrange's formula
  static constexpr int BEHIND = POINTS / 2 - 1;

  void tabulate(double height)
  {
    const auto rising = [&](double k, double z) {
      const double argument = k / (2 * alpha_) + alpha_ * z;
      return argument > 25 ? 0 : std::exp(k * z) * std::erfc(argument);
    };
    for (int row = 0; row <= static_cast<int>(height / spacing_) + POINTS; ++row)
      for (const double k : numbers_) {
        const double z = (row - BEHIND) * spacing_;
        table_.push_back(2 * PI / (area_ * k) * (rising(k, z) + rising(k, -z)));
      }
  }

  void move_to(double height)
  {
    height_ = height;
    zero_wave_ = -2 * PI / area_ *
                 (height * std::erf(alpha_ * height) +
                  std::exp(-square(alpha_ * height)) / (alpha_ * SQRT_PI));
    profiles_.assign(numbers_.size(), 0);
    if (height > range_) return;
    const auto first = static_cast<std::size_t>(height / spacing_);
    const double t = height / spacing_ - static_cast<double>(first) + BEHIND;
    for (int n = 0; n < POINTS; ++n) {
      double above = 1;
      double below = 1;
      for (int other = 0; other < POINTS; ++other)
        if (other != n) above *= t - other, below *= n - other;
      const double weight = above / below;
      const double *row = &table_[(first + n) * numbers_.size()];
      for (std::size_t k = 0; k < numbers_.size(); ++k) profiles_[k] += weight * row[k];
    }
  }

  double alpha_;
  double area_;
  double spacing_;
  double range_;                 // in z, of all waves but the zero wave
  std::vector<double> numbers_;  // |k|, for one of each two opposite waves
  std::vector<double> cosines_;  // for each point and wave
  std::vector<double> sines_;
  std::vector<double> table_;

  // Flat electrodes ask for the same height again and again.
  double height_ = -1;
  double zero_wave_ = 0;
  std::vector<double> profiles_;
};

/// Calls use(r) for each image of an offset that is within a distance.
template <typename Use>
void for_each_image(const Cell &cell, const Vec3 &offset, double distance, const Use &use)
{
  const double in_plane2 = square(distance) - square(offset[2]);
  if (in_plane2 <= 0) return;
  const double in_plane = std::sqrt(in_plane2);
  for (auto j = std::lround((-in_plane - offset[1]) / cell.ly);; ++j) {
    const double y = offset[1] + static_cast<double>(j) * cell.ly;
    if (y > in_plane) return;
    const double x0 = offset[0] + static_cast<double>(j) * cell.xy;
    for (auto i = std::lround((-in_plane - x0) / cell.lx);; ++i) {
      const double x = x0 + static_cast<double>(i) * cell.lx;
      if (x > in_plane) break;
      if (x * x + y * y < in_plane2) use(std::sqrt(x * x + y * y + square(offset[2])));
    }
  }
}

}  // namespace

SymmetricMatrix elastance_of(const Cell &cell, Span<const GaussianCharge> charges, double reach,
                             const Communicator &comm, const Progress &progress)
{
  const double cutoff = 1.2 * std::sqrt(cell.area());
  const double alpha = DECAY / cutoff;
  Waves waves(cell, alpha, charges);
  SymmetricMatrix matrix(charges.size(), comm);
  for (std::size_t n = 0; n < matrix.own_rows().size(); ++n) {
    const std::size_t i = matrix.own_rows()[n];
    const Span<double> row = matrix.own_row(n);
    for (std::size_t j = i; j < charges.size(); ++j) {
      const Vec3 &a = charges[i].at, &b = charges[j].at;
      const Vec3 offset{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
      const double eta = joint_eta(charges[i].eta, charges[j].eta);
      const double overlap = std::min(reach, GAUSSIAN_REACH / eta);
      double sum = waves.between(i, j, std::abs(offset[2]));
      for_each_image(cell, offset, std::max(cutoff, overlap), [&](double r) {
        if (r == 0)
          sum += 2 * (eta - alpha) / SQRT_PI;
        else
          sum += std::erfc(alpha * r) / r + (r < overlap ? gaussian_excess(eta, r) : 0);
      });
      row[j - i] = sum;
    }
    row[0] += charges[i].hardness;
    progress(1 - square(1 - static_cast<double>(i + 1) / static_cast<double>(charges.size())));
  }
  return matrix;
}

}  // namespace sog2d
