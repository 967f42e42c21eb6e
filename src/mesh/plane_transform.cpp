#include "mesh/plane_transform.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "support/communicator.h"
#include "support/span.h"

namespace sog2d {
namespace {

/// The ranks as a grid of `across` by `stacked`. Unstacked, they need one transpose fewer; with
/// many ranks, stacking keeps them all busy and the number of messages near the square root.
struct RankGrid {
  int across = 1;
  int stacked = 1;
  int rank;

  RankGrid(const Communicator &comm, int planes, int lines) : rank(comm.rank())
  {
    constexpr int MOST_UNSTACKED = 32;
    const int ranks = comm.size();
    if (ranks > std::min(lines, MOST_UNSTACKED))
      for (int divisor = 2; divisor <= planes && divisor * divisor <= ranks; ++divisor)
        if (ranks % divisor == 0) stacked = divisor;
    across = ranks / stacked;
  }

  [[nodiscard]] Brick share(const Index3 &size, int across_axis, int stacked_axis) const
  {
    Brick brick{{0, 0, 0}, size};
    const auto cut = [&](int axis, std::int64_t part, int parts) {
      brick.lo[axis] = static_cast<int>(part * size[axis] / parts);
      brick.hi[axis] = static_cast<int>((part + 1) * size[axis] / parts);
    };
    cut(across_axis, rank / stacked, across);
    cut(stacked_axis, rank % stacked, stacked);
    return brick;
  }
};

std::ptrdiff_t stride(const Brick &brick, int axis)
{
  return axis == 1 ? brick.extent(0) : std::ptrdiff_t{brick.extent(0)} * brick.extent(1);
}

}  // namespace

double *PlaneTransform::Redistribution::set_up(const Decomposition &decomposition,
                                               const Brick &from, const Brick &to,
                                               int values_per_point, double *source,
                                               AlignedVector<double> &scratch)
{
  there_ = decomposition.transpose(from, to, values_per_point);
  back_ = decomposition.transpose(to, from, values_per_point);
  source_ = source;
  target_.resize(to.volume() * values_per_point);
  scratch.resize(std::max({scratch.size(), target_.size(), from.volume() * values_per_point}));
  return target_.data();
}

void PlaneTransform::Redistribution::forward(double *scratch)
{
  if (there_) there_->run(source_, target_.data(), scratch);
}

void PlaneTransform::Redistribution::backward(double *scratch)
{
  if (back_) back_->run(target_.data(), source_, scratch);
}

PlaneTransform::PlaneTransform(const Decomposition &decomposition, const Index3 &size,
                               const std::array<int, 2> &lengths, int waves_in_x,
                               const Brick &owned, const Brick &stored, double *values)
    : owned_(owned),
      stored_(stored),
      values_(values),
      is_one_rank_(decomposition.comm().size() == 1)
{
  const RankGrid ranks(decomposition.comm(), size[2], waves_in_x);

  Brick rows = owned;
  Brick row_storage = stored;
  rows_ = values + (owned.volume() > 0 ? stored.offset_of(owned.lo) : 0);
  if (on_any_rank(decomposition.comm(), owned.extent(0) != size[0])) {
    packed_.resize(owned.volume());
    rows = row_storage = ranks.share(size, 1, 2);
    rows_ = to_rows_.set_up(decomposition, owned, rows, 1, packed_.data(), scratch_);
  }
  half_rows_ = rows;
  half_rows_.hi[0] = waves_in_x;
  // A single rank takes each plane through both transforms at once, and needs room for one only.
  half_spectrum_.resize(is_one_rank_ ? stride(half_rows_, 2) : half_rows_.volume());
  plane_of_rows_ = stride(row_storage, 2);
  along_x_ =
      RowTransform({rows.extent(1), stride(row_storage, 1), size[0], lengths[0], waves_in_x});

  const auto redistribute = [&](Redistribution &step, const Brick &from, const Brick &to,
                                Complex *values) {
    return reinterpret_cast<Complex *>(
        step.set_up(decomposition, from, to, 2, reinterpret_cast<double *>(values), scratch_));
  };
  const Brick lines = ranks.share({waves_in_x, size[1], size[2]}, 0, 2);
  const Brick &line_storage = is_one_rank_ ? half_rows_ : lines;
  Complex *line_values = half_spectrum_.data();
  if (!is_one_rank_) line_values = redistribute(to_y_lines_, half_rows_, lines, line_values);

  // FFTW is fastest if the transform in y also transposes.
  const Index3 band{lengths[1], waves_in_x, size[2]};
  columns_ = ranks.share(band, 1, 2);
  first_y_plane_ = columns_.lo[2], y_planes_ = columns_.extent(2);
  // Columns are read across the planes, which must not all fall into the same set of the cache.
  plane_stride_ = ranks.stacked > 1 ? stride(columns_, 2) : (stride(columns_, 2) + 7) / 8 * 8 + 4;
  spectrum_.resize(plane_stride_ * y_planes_);
  waves_ = spectrum_.data();
  along_y_ = PaddedFft(
      size[1], {lengths[1], stride(line_storage, 1), 1}, {lines.extent(0), 1, lengths[1]},
      {y_planes_, is_one_rank_ ? 0 : stride(lines, 2), plane_stride_}, line_values, waves_);
  if (ranks.stacked > 1) {
    const Brick partial_columns = std::exchange(columns_, ranks.share(band, 1, 0));
    waves_ = redistribute(to_columns_, partial_columns, columns_, waves_);
    plane_stride_ = stride(columns_, 2);
  }
}

template <typename Copy>
void PlaneTransform::for_each_owned_row(const Copy &copy)
{
  if (packed_.empty()) return;
  for (int z = owned_.lo[2]; z < owned_.hi[2]; ++z)
    for (int y = owned_.lo[1]; y < owned_.hi[1]; ++y) {
      const Index3 start{owned_.lo[0], y, z};
      copy(values_ + stored_.offset_of(start), packed_.data() + owned_.offset_of(start));
    }
}

void PlaneTransform::forward(const std::vector<int> &in_use)
{
  const int length = owned_.extent(0);
  for_each_owned_row([=](const double *row, double *packed) { std::copy_n(row, length, packed); });
  to_rows_.forward(scratch_.data());
  for (int plane = 0; plane < half_rows_.extent(2); ++plane) {
    if (in_use[half_rows_.lo[2] + plane])
      along_x_.forward(rows_ + plane * plane_of_rows_, half_plane(plane));
    if (is_one_rank_) forward_along_y(plane, in_use);
  }
  if (is_one_rank_) return;
  to_y_lines_.forward(scratch_.data());
  for (int plane = 0; plane < y_planes_; ++plane) forward_along_y(plane, in_use);
  to_columns_.forward(scratch_.data());
}

void PlaneTransform::forward_along_y(int plane, const std::vector<int> &in_use)
{
  if (in_use[first_y_plane_ + plane]) return along_y_.forward(plane);
  const std::size_t length = spectrum_.size() / y_planes_;
  std::fill_n(&spectrum_[plane * length], length, 0);
}

Complex *PlaneTransform::half_plane(int plane)
{
  return half_spectrum_.data() + (is_one_rank_ ? 0 : plane * stride(half_rows_, 2));
}

void PlaneTransform::backward_along_x(int plane)
{
  along_x_.backward(half_plane(plane), rows_ + plane * plane_of_rows_);
}

void PlaneTransform::backward(const std::vector<int> &in_use)
{
  to_columns_.backward(scratch_.data());
  for (int plane = 0; plane < y_planes_; ++plane) {
    if (!in_use[first_y_plane_ + plane]) continue;
    along_y_.backward(plane);
    if (is_one_rank_) backward_along_x(plane);
  }
  if (is_one_rank_) return;
  to_y_lines_.backward(scratch_.data());
  for (int plane = 0; plane < half_rows_.extent(2); ++plane)
    if (in_use[half_rows_.lo[2] + plane]) backward_along_x(plane);
  to_rows_.backward(scratch_.data());
  const int length = owned_.extent(0);
  for_each_owned_row([=](double *row, const double *packed) { std::copy_n(packed, length, row); });
}

std::size_t PlaneTransform::bytes() const
{
  return bytes_of(packed_, half_spectrum_, spectrum_, scratch_) + to_rows_.bytes() +
         to_y_lines_.bytes() + to_columns_.bytes() + along_x_.bytes() + along_y_.bytes();
}

}  // namespace sog2d
