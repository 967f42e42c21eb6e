#include "far/periodic_columns.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace sog2d {
namespace {

/// A tilt shifts each column's wave numbers in z by another amount, so columns share no rows.
class PeriodicColumns : public ColumnOperator {
 public:
  PeriodicColumns(Span<const Gaussian> gaussians, const Cell &cell, const Window &window,
                  ColumnBlock &block)
      : block_(block),
        cell_(cell),
        gaussians_(gaussians.begin(), gaussians.end()),
        length_(block.planes),
        highest_((block.planes - 1) / 2),
        spectrum_(block.charge.size()),
        fft_({length_, 1, 1}, {ColumnBlock::CAPACITY, length_, length_}, {1, 0, 0},
             block.charge.data(), spectrum_.data(), block.potential.data())
  {
    for (int m = -highest_; m <= highest_; ++m)
      deconvolution_.push_back(1 / square(window.spectrum(2 * PI * m / block.planes)));
  }

  void tabulate(Span<const Wave> waves) override
  {
    step_ = 2 * PI / cell_.lz;
    decays_.clear();
    for (const Gaussian &gaussian : gaussians_)
      decays_.push_back(std::exp(-square(gaussian.width * step_) / 2));
    table_.assign(waves.size() * deconvolution_.size(), {});
    for (std::size_t n = 0; n < waves.size(); ++n) fill(waves[n], row_of(n));
  }

  void apply(Span<const Wave> waves, const Pass &pass) override
  {
    fft_.forward();
    for (std::size_t c = 0; c < block_.count; ++c) {
      const Wave &wave = waves[block_.first + c];
      const Entry *row = row_of(block_.first + c);
      Complex *column = &spectrum_[c * length_];
      if (pass.strain_sums) add_strain(wave, row, column, *pass.strain_sums);
      if (length_ % 2 == 0) column[length_ / 2] = 0;
      if (const auto component = pass.strain_kernel) {
        for_each_wave(column, [&](int m, Complex &value) {
          const Vec3 k{wave.kx, wave.ky, wave.kz + m * step_};
          value *= 2 * k[ROW_OF[*component]] * k[COLUMN_OF[*component]] * row[m].slope;
        });
      } else {
        for_each_wave(column, [&](int m, Complex &value) { value *= row[m].kernel; });
      }
    }
    fft_.backward();
  }

  [[nodiscard]] std::size_t bytes() const override { return bytes_of(table_, spectrum_); }

 private:
  struct Entry {
    double kernel = 0;
    double slope = 0;  // with respect to k^2
  };

  /// Its index is the number of periods along the third vector, of either sign.
  Entry *row_of(std::size_t wave) { return &table_[wave * deconvolution_.size() + highest_]; }

  template <typename Use>
  void for_each_wave(Complex *column, const Use &use) const
  {
    for (int m = 0; m <= highest_; ++m) use(m, column[m]);
    for (int m = -highest_; m < 0; ++m) use(m, column[length_ + m]);
  }

  // A barostat asks for this in every step. Along a column, the ratio of a Gaussian's neighbouring
  // values falls by a constant factor, so each is continued from its peak without exponentials.
  void fill(const Wave &wave, Entry *row) const
  {
    const int peak =
        std::clamp(static_cast<int>(std::lround(-wave.kz / step_)), -highest_, highest_);
    const double kz = wave.kz + peak * step_, least_k2 = wave.k2() + square(kz);
    for (std::size_t l = 0; l < gaussians_.size(); ++l) {
      const Gaussian &gaussian = gaussians_[l];
      if (is_negligible(gaussian, least_k2 > 0 ? least_k2 : square(step_))) break;
      const double rate = square(gaussian.width) / 4;
      const double top = gaussian.over_space() * std::exp(-rate * least_k2);
      const auto add = [=](int m, double value) {
        row[m].kernel += value, row[m].slope -= rate * value;
      };
      const double reach = std::sqrt(NEGLIGIBLE_EXPONENT / rate - wave.k2());
      add(peak, top);
      for (const int side : {-1, 1}) {
        const int count =
            static_cast<int>(std::min((reach - side * kz) / step_, 1.0 * highest_ - side * peak));
        double value = top,
               ratio = count > 0 ? std::exp(-rate * step_ * (step_ + 2 * side * kz)) : 0;
        for (int n = 1; n <= count; ++n, ratio *= decays_[l]) add(peak + side * n, value *= ratio);
      }
    }
    if (least_k2 == 0) row[0] = {};
    for (int m = -highest_; m <= highest_; ++m) {
      const double scale = wave.scale / cell_.lz * deconvolution_[m + highest_];
      row[m].kernel *= scale, row[m].slope *= scale;
    }
  }

  void add_strain(const Wave &wave, const Entry *row, Complex *column, Virial &sums) const
  {
    Vec3 moments{};  // of the energy's slope, in powers of kz
    for_each_wave(column, [&](int m, const Complex &value) {
      const double slope = row[m].slope * (square(value.real()) + square(value.imag())) / 2;
      const double kz = wave.kz + m * step_;
      moments[0] += slope, moments[1] += slope * kz, moments[2] += slope * kz * kz;
    });
    add_strain_terms(wave, moments[0], sums);
    sums[2] += 2 * wave.count * moments[2];
    sums[4] += 2 * wave.count * wave.kx * moments[1];
    sums[5] += 2 * wave.count * wave.ky * moments[1];
  }

  ColumnBlock &block_;
  const Cell &cell_;
  std::vector<Gaussian> gaussians_;
  std::ptrdiff_t length_;
  int highest_;
  double step_ = 0;  // from one kz to the next
  std::vector<double> deconvolution_;
  std::vector<double> decays_;  // of each Gaussian's ratio
  std::vector<Entry> table_;
  AlignedVector<Complex> spectrum_;
  Fft fft_;
};

}  // namespace

std::unique_ptr<ColumnOperator> periodic_columns_operator(const Plan &plan, const Cell &cell,
                                                          const Window &window, ColumnBlock &block)
{
  return std::make_unique<PeriodicColumns>(plan.splitting.gaussians, cell, window, block);
}

}  // namespace sog2d
