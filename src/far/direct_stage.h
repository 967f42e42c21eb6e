#pragma once

#include <array>
#include <vector>

#include "far/chebyshev_kernel.h"
#include "far/kernel_pair.h"
#include "support/per_thread.h"

namespace sog2d {

/// The long-range solver without a mesh, for when only a few waves matter. The caller sums the
/// moments over the ranks, after which every rank holds every wave.
class DirectStage {
 public:
  DirectStage(const Plan &plan, const Cell &cell);

  void find_moments(const MeshFrame &frame, Span<const Site> sites, std::vector<Complex> &moments);

  /// What it adds to `totals`, and to the sums of the pass, is that of all ranks' sites.
  void add_fields(const MeshFrame &frame, Span<const Site> sites, Span<const Complex> moments,
                  const Pass &pass, Span<Field> fields, FieldTotals &totals);

  [[nodiscard]] std::size_t bytes() const
  {
    return kernels_.bytes() + bytes_of(waves_, indices_, coefficients_);
  }

 private:
  /// The factors of one site.
  struct Visit {
    std::array<std::vector<Complex>, 2> powers;
    std::vector<double> values;
    std::vector<double> slopes;
  };

  void list_waves(const Cell &cell);
  [[nodiscard]] int threads_for(Span<const Site> sites) const;
  Visit &visit_of(const Thread &thread);
  void visit(const MeshFrame &frame, const Site &site, Visit &its) const;
  [[nodiscard]] Complex phase(const Visit &its, std::size_t wave) const;
  void apply(ChebyshevKernel &kernel, Span<const Complex> moments, const Pass &pass);
  void add_field(const Visit &its, Field &field) const;
  void add_totals(std::size_t wave, const Complex *moments, FieldTotals &totals) const;

  int orders_;
  int stride_;  // of the moments, which go one order further for the virial
  double height_;
  double max_wave_;
  KernelPair<ChebyshevKernel> kernels_;
  Cell cell_;
  std::vector<Wave> waves_;
  std::vector<std::array<int, 2>> indices_;
  std::vector<Complex> coefficients_;
  std::array<int, 2> highest_{};  // of the indices
  PerThread<Visit> visits_;
};

}  // namespace sog2d
