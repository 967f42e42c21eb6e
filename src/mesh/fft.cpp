#include "mesh/fft.h"

#include <fftw3.h>

#include <array>
#include <mutex>

namespace sog2d {
namespace {

std::mutex planner_lock;  // FFTW's planner is not thread-safe

fftw_iodim64 there(FftAxis axis)
{
  return {axis.length, axis.space_stride, axis.wave_stride};
}

fftw_iodim64 back(FftAxis axis)
{
  return {axis.length, axis.wave_stride, axis.space_stride};
}

fftw_complex *raw(Complex *values)
{
  return reinterpret_cast<fftw_complex *>(values);
}

}  // namespace

Fft::Fft(FftAxis along, FftAxis batch, FftAxis planes, Complex *space_in, Complex *waves,
         Complex *space_out)
    : planes_(planes), space_in_(space_in), waves_(waves), space_out_(space_out)
{
  if (batch.length == 0 || planes.length == 0) return;
  const std::array<fftw_iodim64, 4> axes{there(along), there(batch), back(along), back(batch)};
  const std::lock_guard lock(planner_lock);
  forward_.reset(fftw_plan_guru64_dft(1, axes.data(), 1, &axes[1], raw(space_in), raw(waves),
                                      FFTW_FORWARD, FFTW_ESTIMATE));
  backward_.reset(fftw_plan_guru64_dft(1, &axes[2], 1, &axes[3], raw(waves), raw(space_out),
                                       FFTW_BACKWARD, FFTW_ESTIMATE));
  if (!forward_ || !backward_) throw std::bad_alloc();
}

void Fft::forward(std::ptrdiff_t plane) const
{
  if (!forward_) return;
  fftw_execute_dft(forward_.get(), raw(space_in_ + plane * planes_.space_stride),
                   raw(waves_ + plane * planes_.wave_stride));
}

void Fft::backward(std::ptrdiff_t plane) const
{
  if (!backward_) return;
  fftw_execute_dft(backward_.get(), raw(waves_ + plane * planes_.wave_stride),
                   raw(space_out_ + plane * planes_.space_stride));
}

void Fft::Destroy::operator()(fftw_plan_s *plan) const
{
  const std::lock_guard lock(planner_lock);
  fftw_destroy_plan(plan);
}

}  // namespace sog2d
