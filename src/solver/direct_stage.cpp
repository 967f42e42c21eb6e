// The long-range solver without a mesh, for when only a few waves matter.

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <vector>

#include "solver/chebyshev_kernel.h"
#include "solver/kernel_pair.h"
#include "solver/stage.h"
#include "support/collective.h"
#include "support/polynomials.h"

namespace sog2d {
namespace {

Complex times(Complex a, Complex b)  // without the library's care for infinities
{
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

class DirectStage : public Stage {
 public:
  DirectStage(const Plan &plan, const Cell &cell, MPI_Comm comm)
      : comm_(comm),
        orders_(plan.long_range.orders),
        height_(plan.height),
        max_wave_(plan.long_range.max_wave),
        kernels_(plan, [cell](const Plan &of,
                              const Optics &optics) { return ChebyshevKernel(of, cell, optics); }),
        values_(orders_),
        slopes_(orders_)
  {
  }

  void add_fields(const Frame &frame, Span<const Site> sites, const Pass &pass,
                  Span<Field> fields) override
  {
    if (frame.cell != cell_) list_waves(frame.cell);
    std::fill(moments_.begin(), moments_.end(), 0);
    for (const Site &site : sites) add_moments(frame, site);
    sum_over_ranks(comm_, moments_.data(), moments_.size());

    Pass my_pass = pass;
    const bool tallies = rank_in(comm_) == 0;  // every rank holds every wave
    if (!tallies) my_pass.strain_sums = nullptr;
    if (tallies && pass.stretch_sum) {
      apply(kernels_.get(frame, waves_, true), {});
      for (std::size_t w = 0; w < waves_.size(); ++w)
        *pass.stretch_sum += waves_[w].count * energy_of({&moments_[w * orders_], values_.size()},
                                                         &coefficients_[w * orders_]);
    }
    apply(kernels_.get(frame, waves_, pass.is_stretched), my_pass);
    for (std::size_t i = 0; i < sites.size(); ++i) add_field(frame, sites[i], fields[i]);
  }

  [[nodiscard]] std::size_t bytes() const override
  {
    return kernels_.bytes() + bytes_of(waves_, indices_, moments_, coefficients_);
  }

 private:
  void apply(ChebyshevKernel &kernel, const Pass &pass)
  {
    for (std::size_t w = 0; w < waves_.size(); ++w)
      kernel.apply(waves_, w, pass, &moments_[w * orders_], &coefficients_[w * orders_]);
  }

  void list_waves(const Cell &cell)
  {
    cell_ = cell;
    waves_.clear(), indices_.clear();
    const auto most = [&](int axis) {
      return static_cast<int>(max_wave_ * cell.edges()[axis] / (2 * PI));
    };
    for (int i = 0; i <= most(0); ++i)
      for (int j = i == 0 ? 0 : -most(1); j <= most(1); ++j) {
        const auto [kx, ky] = cell.wave_vector(i, j);
        if (std::hypot(kx, ky) > max_wave_) continue;
        waves_.push_back({kx, ky, 1 / cell.area(), i == 0 && j == 0 ? 1.0 : 2.0});
        indices_.push_back({i, j});
      }
    for (int axis = 0; axis < 2; ++axis) powers_[axis].resize(most(axis) + 1);
    moments_.resize(waves_.size() * orders_);
    coefficients_.resize(moments_.size());
    kernels_.note_new_waves();
  }

  /// Prepares phase(), values_ and slopes_ for a site.
  void visit(const Frame &frame, const Site &site)
  {
    const double along_y = site.y / cell_.ly;
    const std::array<double, 2> fractions{(site.x - along_y * cell_.xy) / cell_.lx, along_y};
    for (int axis = 0; axis < 2; ++axis) {
      const Complex step = std::polar(1.0, 2 * PI * fractions[axis]);
      Complex power = 1;
      for (Complex &entry : powers_[axis]) entry = power, power = times(power, step);
    }
    const double t = 2 * (site.z - frame.middle) / height_;
    chebyshev_values(t, orders_, values_.data());
    chebyshev_slopes(t, orders_, slopes_.data());
  }

  [[nodiscard]] Complex phase(std::size_t wave) const
  {
    const auto [i, j] = indices_[wave];
    const Complex in_y = powers_[1][std::abs(j)];
    return times(powers_[0][i], j < 0 ? std::conj(in_y) : in_y);
  }

  void add_moments(const Frame &frame, const Site &site)
  {
    if (site.q == 0) return;
    visit(frame, site);
    for (std::size_t w = 0; w < waves_.size(); ++w) {
      const Complex charge = site.q * std::conj(phase(w));
      for (int n = 0; n < orders_; ++n) moments_[w * orders_ + n] += values_[n] * charge;
    }
  }

  void add_field(const Frame &frame, const Site &site, Field &field)
  {
    visit(frame, site);
    for (std::size_t w = 0; w < waves_.size(); ++w) {
      Complex value = 0;
      Complex slope = 0;
      for (int n = 0; n < orders_; ++n) {
        value += values_[n] * coefficients_[w * orders_ + n];
        slope += slopes_[n] * coefficients_[w * orders_ + n];
      }
      const Complex weight = waves_[w].count * phase(w);
      value = times(value, weight);
      field.potential += value.real();
      field.e[0] += waves_[w].kx * value.imag();
      field.e[1] += waves_[w].ky * value.imag();
      field.e[2] -= 2 / height_ * times(slope, weight).real();
    }
  }

  MPI_Comm comm_;
  int orders_;
  double height_;
  double max_wave_;
  KernelPair<ChebyshevKernel> kernels_;
  Cell cell_;
  std::vector<Wave> waves_;
  std::vector<std::array<int, 2>> indices_;
  std::vector<Complex> moments_;
  std::vector<Complex> coefficients_;
  std::array<std::vector<Complex>, 2> powers_;
  std::vector<double> values_;
  std::vector<double> slopes_;
};

}  // namespace

std::unique_ptr<Stage> long_range_direct_stage(const Plan &plan, const Cell &cell, MPI_Comm comm)
{
  return std::make_unique<DirectStage>(plan, cell, comm);
}

}  // namespace sog2d
