#include "mesh/fft.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>

namespace sog2d {
namespace {

std::mutex planner_lock;  // FFTW's planner is not thread-safe

struct Layout {
  fftw_iodim64 along;
  std::vector<fftw_iodim64> batch;

  Layout(FftAxis transformed, const std::vector<FftAxis> &repeated, int sign)
  {
    const auto directed = [sign](FftAxis axis) {
      return sign == FFTW_FORWARD ? fftw_iodim64{axis.length, axis.space_stride, axis.wave_stride}
                                  : fftw_iodim64{axis.length, axis.wave_stride, axis.space_stride};
    };
    along = directed(transformed);
    for (const FftAxis &axis : repeated) batch.push_back(directed(axis));
  }

  [[nodiscard]] int rank() const { return static_cast<int>(batch.size()); }
};

bool is_empty(const std::vector<FftAxis> &batch)
{
  return std::any_of(batch.begin(), batch.end(), [](FftAxis axis) { return axis.length == 0; });
}

fftw_complex *raw(Complex *values)
{
  return reinterpret_cast<fftw_complex *>(values);
}

}  // namespace

Fft::Fft(FftAxis along, const std::vector<FftAxis> &batch, double *space, Complex *waves)
{
  if (is_empty(batch)) return;
  const Layout there(along, batch, FFTW_FORWARD);
  const Layout back(along, batch, FFTW_BACKWARD);
  const unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
  const std::lock_guard lock(planner_lock);
  forward_.reset(fftw_plan_guru64_dft_r2c(1, &there.along, there.rank(), there.batch.data(), space,
                                          raw(waves), flags));
  backward_.reset(fftw_plan_guru64_dft_c2r(1, &back.along, back.rank(), back.batch.data(),
                                           raw(waves), space, flags));
  if (!forward_ || !backward_) throw std::bad_alloc();
}

Fft::Fft(FftAxis along, const std::vector<FftAxis> &batch, Complex *space_in, Complex *waves,
         Complex *space_out)
{
  if (is_empty(batch)) return;
  const Layout there(along, batch, FFTW_FORWARD);
  const Layout back(along, batch, FFTW_BACKWARD);
  const std::lock_guard lock(planner_lock);
  forward_.reset(fftw_plan_guru64_dft(1, &there.along, there.rank(), there.batch.data(),
                                      raw(space_in), raw(waves), FFTW_FORWARD, FFTW_ESTIMATE));
  backward_.reset(fftw_plan_guru64_dft(1, &back.along, back.rank(), back.batch.data(), raw(waves),
                                       raw(space_out), FFTW_BACKWARD, FFTW_ESTIMATE));
  if (!forward_ || !backward_) throw std::bad_alloc();
}

void Fft::forward() const
{
  if (forward_) fftw_execute(forward_.get());
}

void Fft::backward() const
{
  if (backward_) fftw_execute(backward_.get());
}

void Fft::Destroy::operator()(fftw_plan_s *plan) const
{
  const std::lock_guard lock(planner_lock);
  fftw_destroy_plan(plan);
}

}  // namespace sog2d
