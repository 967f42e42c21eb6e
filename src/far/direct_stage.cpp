#include "far/direct_stage.h"

#include <cmath>
#include <cstdlib>

#include "support/polynomials.h"

namespace sog2d {
namespace {

Complex times(Complex a, Complex b)  // without the library's care for infinities
{
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace

DirectStage::DirectStage(const Plan &plan, const Cell &cell)
    : orders_(plan.long_range.orders),
      stride_(orders_ + 1),
      height_(plan.height()),
      max_wave_(plan.long_range.max_wave),
      kernels_(plan, [cell](const Plan &of, const KernelOptions &options) {
        return ChebyshevKernel(of, cell, options);
      })
{
}

void DirectStage::list_waves(const Cell &cell)
{
  cell_ = cell;
  waves_.clear(), indices_.clear();
  const auto most = [&](int axis) {
    return static_cast<int>(max_wave_ * cell.edges()[axis] / (2 * PI));
  };
  for (int i = 0; i <= most(0); ++i)
    for (int j = i == 0 ? 0 : -most(1); j <= most(1); ++j) {
      const auto [kx, ky, kz] = cell.wave_vector(i, j);
      if (std::hypot(kx, ky) > max_wave_) continue;
      waves_.push_back({kx, ky, 1 / cell.area(), i == 0 && j == 0 ? 1.0 : 2.0});
      indices_.push_back({i, j});
    }
  highest_ = {most(0), most(1)};
  coefficients_.resize(waves_.size() * orders_);
  kernels_.note_new_waves();
}

int DirectStage::threads_for(Span<const Site> sites) const
{
  return sog2d::threads_for(sites.size() * (waves_.size() + 4), 256);
}

DirectStage::Visit &DirectStage::visit_of(const Thread &thread)
{
  Visit &its = visits_[thread.number];
  for (int axis = 0; axis < 2; ++axis) its.powers[axis].resize(highest_[axis] + 1);
  its.values.resize(stride_), its.slopes.resize(orders_);
  return its;
}

void DirectStage::visit(const MeshFrame &frame, const Site &site, Visit &its) const
{
  const Vec3 fractions = cell_.fractions(site.position());
  for (int axis = 0; axis < 2; ++axis) {
    const Complex step = std::polar(1.0, 2 * PI * fractions[axis]);
    Complex power = 1;
    for (Complex &entry : its.powers[axis]) entry = power, power = times(power, step);
  }
  const double t = 2 * (site.z - frame.middle[2]) / height_;
  chebyshev_values(t, stride_, its.values.data());
  chebyshev_slopes(t, orders_, its.slopes.data());
}

inline Complex DirectStage::phase(const Visit &its, std::size_t wave) const
{
  const auto [i, j] = indices_[wave];
  const Complex in_y = its.powers[1][std::abs(j)];
  return times(its.powers[0][i], j < 0 ? std::conj(in_y) : in_y);
}

void DirectStage::find_moments(const MeshFrame &frame, Span<const Site> sites,
                               std::vector<Complex> &moments)
{
  if (frame.cell != cell_) list_waves(frame.cell);
  visits_.resize(threads_for(sites));
  const auto of_share = [&](Thread thread) {
    Visit &its = visit_of(thread);
    std::vector<Complex> sums(waves_.size() * stride_);
    for (const Site &site : sites.at(thread.share_of(sites.size()))) {
      if (site.q == 0) continue;
      visit(frame, site, its);
      for (std::size_t w = 0; w < waves_.size(); ++w) {
        const Complex charge = site.q * std::conj(phase(its, w));
        for (int n = 0; n < stride_; ++n) sums[w * stride_ + n] += its.values[n] * charge;
      }
    }
    return sums;
  };
  moments = join_on_threads(visits_.size(), of_share, add_elements<Complex>);
}

void DirectStage::apply(ChebyshevKernel &kernel, Span<const Complex> moments, const Pass &pass)
{
  for (std::size_t w = 0; w < waves_.size(); ++w)
    kernel.apply(waves_, w, pass, &moments[w * stride_], &coefficients_[w * orders_]);
}

void DirectStage::add_fields(const MeshFrame &frame, Span<const Site> sites,
                             Span<const Complex> moments, const Pass &pass, Span<Field> fields,
                             FieldTotals &totals)
{
  if (pass.stretch_sum) {
    apply(kernels_.get(frame, waves_, true), moments, {});
    for (std::size_t w = 0; w < waves_.size(); ++w)
      *pass.stretch_sum +=
          waves_[w].count * energy_of({&moments[w * stride_], static_cast<std::size_t>(orders_)},
                                      &coefficients_[w * orders_]);
  }
  apply(kernels_.get(frame, waves_, pass.is_stretched), moments, pass);
  for (std::size_t w = 0; w < waves_.size(); ++w) add_totals(w, &moments[w * stride_], totals);
  visits_.resize(threads_for(sites));
  on_threads(visits_.size(), [&](Thread thread) {
    Visit &its = visit_of(thread);
    for (const std::size_t i : thread.share_of(sites.size()))
      visit(frame, sites[i], its), add_field(its, fields[i]);
  });
}

void DirectStage::add_field(const Visit &its, Field &field) const
{
  for (std::size_t w = 0; w < waves_.size(); ++w) {
    Complex value = 0;
    Complex slope = 0;
    for (int n = 0; n < orders_; ++n) {
      value += its.values[n] * coefficients_[w * orders_ + n];
      slope += its.slopes[n] * coefficients_[w * orders_ + n];
    }
    const Complex weight = waves_[w].count * phase(its, w);
    value = times(value, weight);
    field.potential += value.real();
    field.e[0] += waves_[w].kx * value.imag();
    field.e[1] += waves_[w].ky * value.imag();
    field.e[2] -= 2 / height_ * times(slope, weight).real();
  }
}

// A sum over the sites of q times a polynomial in t is a sum of moments. Here T_n' = n U_{n-1},
// U_n = 2 T_n + U_{n-2}, and t times either kind is the mean of its two neighbours.
void DirectStage::add_totals(std::size_t wave, const Complex *moments, FieldTotals &totals) const
{
  Complex value, slope, t_value, t_slope;
  Complex u_before, u_last;  // the moments of U_{n-2} and U_{n-1}
  for (int n = 0; n < orders_; ++n) {
    const Complex u = n == 0 ? moments[0] : 2.0 * moments[n] + u_before;
    const auto weighted = [&](Complex moment) {
      return waves_[wave].count * times(coefficients_[wave * orders_ + n], std::conj(moment));
    };
    value += weighted(moments[n]), slope += weighted(1.0 * n * u_last);
    t_value += weighted((moments[n + 1] + moments[std::abs(n - 1)]) / 2.0);
    t_slope += weighted(n / 2.0 * (u + u_before));
    u_before = u_last, u_last = u;
  }
  const auto force_of = [&](Complex in_plane, Complex along_z) {
    return Vec3{waves_[wave].kx * in_plane.imag(), waves_[wave].ky * in_plane.imag(),
                -2 / height_ * along_z.real()};
  };
  const auto [xz, yz, zz] = force_of(height_ / 2 * t_value, height_ / 2 * t_slope);
  totals.add(1, {value.real(), force_of(value, slope), {0, 0, zz, 0, xz, yz}});
}

}  // namespace sog2d
