#pragma once

// FFTW's plans and buffers, owned.

#include <complex>
#include <cstddef>
#include <memory>

#include "support/aligned_vector.h"

struct fftw_plan_s;

namespace sog2d {

using Complex = std::complex<double>;

/// An axis of the two arrays that a transform connects.
struct FftAxis {
  std::ptrdiff_t length;
  std::ptrdiff_t space_stride;
  std::ptrdiff_t wave_stride;
};

/// A batch of one-dimensional transforms between fixed arrays, in both directions, unnormalised.
/// FFTW plans by estimate, never by timing, so that runs repeat bit for bit.
class Fft {
 public:
  Fft() = default;
  /// The backward transform writes to `space_out`. Neither changes its input.
  Fft(FftAxis along, FftAxis batch, FftAxis planes, Complex *space_in, Complex *waves,
      Complex *space_out);

  /// One plane at a time, so that callers can stay in the cache.
  void forward(std::ptrdiff_t plane = 0) const;
  void backward(std::ptrdiff_t plane = 0) const;

 private:
  struct Destroy {
    void operator()(fftw_plan_s *plan) const;
  };
  std::unique_ptr<fftw_plan_s, Destroy> forward_;
  std::unique_ptr<fftw_plan_s, Destroy> backward_;
  FftAxis planes_{};
  Complex *space_in_ = nullptr;
  Complex *waves_ = nullptr;
  Complex *space_out_ = nullptr;
};

}  // namespace sog2d
