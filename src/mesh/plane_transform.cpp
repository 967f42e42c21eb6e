#include "mesh/plane_transform.h"

#include <algorithm>

namespace sog2d {
namespace {

constexpr std::size_t POINTS_WORTH_A_THREAD = 2048;
constexpr int POINTS_OF_CHUNK = 3072;  // which stay in the first cache

/// Of the real and imaginary parts.
Brick of_reals(const Brick &brick)
{
  return brick.along(0, 2 * brick.lo[0], 2 * brick.hi[0]);
}

Piece piece_of(const Brick &brick, AlignedVector<Complex> &values)
{
  return {of_reals(brick), reinterpret_cast<double *>(values.data())};
}

/// Calls copy(piece, part) for a thread's share of each piece.
template <typename Copy>
void for_each_share_of(Span<const Piece> pieces, int threads, const Copy &copy)
{
  on_threads(threads, [&](Thread thread) {
    for (const Piece &piece : pieces) copy(piece, piece.brick.part(2, thread.number, thread.count));
  });
}

void send(BrickExchange &exchange, const Piece &from, const Piece &to, const PlaneSet &planes,
          Precision precision, int threads)
{
  for_each_share_of(exchange.send({&from, 1}, from.brick, planes, precision), threads,
                    [&](const Piece &piece, const Brick &part) { copy_piece(piece, to, part); });
}

void send_back(BrickExchange &exchange, const Piece &from, const Piece &to, int threads)
{
  for_each_share_of(exchange.received(), threads,
                    [&](const Piece &piece, const Brick &part) { copy_piece(from, piece, part); });
  exchange.send_back({&to, 1});
}

/// Threads share whole planes, unless those are too few to share evenly.
int bands_for(const Brick &lines, int threads)
{
  const auto time_with = [&](int bands) {
    const int groups = threads / bands;
    const int planes = (lines.extent(2) + groups - 1) / groups;
    const int width = (lines.extent(0) + bands - 1) / bands;
    return (bands > 1 ? 1.2 : 1) * planes * width;
  };
  int best = 1;
  for (int bands = 2; bands <= threads; ++bands)
    if (threads % bands == 0 && time_with(bands) < time_with(best)) best = bands;
  return best;
}

}  // namespace

PlaneTransform::PlaneTransform(const Decomposition &decomposition, const TransformShape &shape,
                               const Index3 &periods, const RankGrid &grid)
    : shape_(shape), periods_(periods), bricks_(bricks_of_rank(shape, grid, decomposition))
{
  // Columns are read across the planes, which must not all fall into the same set of the cache.
  spectrum_stride_ = spectrum().plane_size();
  if (grid.stacked == 1) spectrum_stride_ = (spectrum_stride_ + 7) / 8 * 8 + 4;
  spectrum_.resize(spectrum_stride_ * spectrum().extent(2));
  if (decomposition.comm().size() == 1) return;
  to_lines_.emplace(decomposition, of_reals(half_rows()), of_reals(bricks_.lines), Index3{});
  lines_.resize(bricks_.lines.volume());
  if (grid.stacked == 1) return;
  to_columns_.emplace(decomposition, of_reals(spectrum()), of_reals(columns()), Index3{});
  columns_.resize(columns().volume());
}

Brick PlaneTransform::half_rows() const
{
  return bricks_.rows.along(0, 0, shape_.waves_in_x);
}

// FFTW is fastest if the transform in y also transposes.
Brick PlaneTransform::spectrum() const
{
  const Brick &lines = bricks_.lines;
  return {{0, lines.lo[0], lines.lo[2]}, {shape_.lengths[1], lines.hi[0], lines.hi[2]}};
}

void PlaneTransform::hire(int threads)
{
  const Brick &lines = bricks_.lines;
  bands_ = bands_for(lines, threads);
  half_rows_.resize(do_planes_go_whole() ? 0 : half_rows().volume());
  workers_.resize(threads);
  on_threads(threads, [&](Thread thread) {
    Worker &worker = workers_[thread.number];
    worker.along_x = RowTransform({shape_.size[0], shape_.lengths[0], shape_.waves_in_x});
    worker.half_plane.resize(do_planes_go_whole() ? lines.plane_size() : 0);
    Complex *values = to_lines_ ? lines_.data() : half_rows_.data();
    if (do_planes_go_whole()) values = worker.half_plane.data();

    const Brick band = lines.part(0, thread.number % bands_, bands_);
    const std::ptrdiff_t first = band.lo[0] - lines.lo[0], length = shape_.lengths[1];
    const auto plane = static_cast<std::ptrdiff_t>(do_planes_go_whole() ? 0 : lines.plane_size());
    worker.along_y =
        PaddedFft(shape_.size[1], {length, lines.extent(0), 1}, {band.extent(0), 1, length},
                  {lines.extent(2), plane, static_cast<std::ptrdiff_t>(spectrum_stride_)},
                  values + first, spectrum_.data() + first * length);
  });
}

/// Cuts some rows into bricks that are contiguous, and small.
template <typename Use>
void PlaneTransform::for_each_chunk(const Brick &rows, const Use &use) const
{
  const int threads = do_planes_go_whole() ? 1 : workers_.size();
  const int fair =
      static_cast<int>(std::min<std::size_t>(rows.volume() / threads, POINTS_OF_CHUNK));
  const int most = (fair / rows.extent(0) / RowTransform::AT_ONCE + 1) * RowTransform::AT_ONCE;
  const int planes = std::max(most / rows.extent(1), 1);
  for (int z = rows.lo[2]; z < rows.hi[2]; z += planes)
    for (int y = rows.lo[1]; y < rows.hi[1]; y += most)
      use(rows.within(rows.along(1, y, y + most).along(2, z, z + planes)));
}

void PlaneTransform::list_work(const PlaneSet &in_use)
{
  chunks_.clear(), planes_.clear(), idle_planes_.clear();
  if (!do_planes_go_whole())
    in_use.for_each_part(bricks_.rows, [&](const Brick &rows) {
      for_each_chunk(rows, [&](const Brick &chunk) { chunks_.push_back(chunk); });
    });
  for (int n = 0; n < bricks_.lines.extent(2); ++n)
    (in_use.has(bricks_.lines.lo[2] + n) ? planes_ : idle_planes_).push_back(n);
}

/// Calls use(number) for the planes of lines in which a thread has its band.
template <typename Use>
void PlaneTransform::for_each_plane_of(const Thread &thread, const Use &use) const
{
  const Thread group{thread.number / bands_, thread.count / bands_};
  for (const std::size_t n : group.share_of(planes_.size())) use(planes_[n]);
}

void PlaneTransform::forward_along_x(Worker &worker, Span<const Piece> pieces, const Brick &chunk,
                                     Complex *waves) const
{
  if (worker.rows.size() < chunk.volume()) worker.rows.resize(chunk.volume());
  sum_pieces(pieces, periods_, {chunk, worker.rows.data()}, chunk);
  worker.along_x.forward(worker.rows.data(), waves,
                         std::ptrdiff_t{chunk.extent(1)} * chunk.extent(2));
}

void PlaneTransform::backward_along_x(Worker &worker, Span<const Piece> pieces, const Brick &chunk,
                                      const Complex *waves) const
{
  worker.along_x.backward(waves, worker.rows.data(),
                          std::ptrdiff_t{chunk.extent(1)} * chunk.extent(2));
  copy_to_pieces({chunk, worker.rows.data()}, chunk, periods_, pieces);
}

void PlaneTransform::clear_idle_planes(const Thread &thread)
{
  for (const std::size_t n : thread.share_of(idle_planes_.size()))
    std::fill_n(&spectrum_[idle_planes_[n] * spectrum_stride_], spectrum_stride_, 0);
}

void PlaneTransform::forward(Span<const Piece> pieces, const PlaneSet &in_use, Precision precision)
{
  const Brick &rows = bricks_.rows, half = half_rows();
  const int threads =
      threads_for(std::max(rows.volume(), spectrum().volume()), POINTS_WORTH_A_THREAD);
  if (threads != workers_.size()) hire(threads);
  list_work(in_use);

  if (!chunks_.empty())
    on_threads(threads, [&](Thread thread) {
      for (const Brick &chunk : Span<const Brick>(chunks_).at(thread.share_of(chunks_.size())))
        forward_along_x(workers_[thread.number], pieces, chunk,
                        &half_rows_[half.offset_of(chunk.lo)]);
    });
  if (to_lines_)
    send(*to_lines_, piece_of(half, half_rows_), piece_of(bricks_.lines, lines_), in_use, precision,
         threads);
  on_threads(threads, [&](Thread thread) {
    Worker &worker = workers_[thread.number];
    for_each_plane_of(thread, [&](int z) {
      if (do_planes_go_whole())
        for_each_chunk(rows.along(2, z, z + 1), [&](const Brick &chunk) {
          forward_along_x(worker, pieces, chunk,
                          &worker.half_plane[half.offset_of({0, chunk.lo[1], 0})]);
        });
      worker.along_y.forward(z);
    });
    clear_idle_planes(thread);
  });
  if (to_columns_)
    send(*to_columns_, piece_of(spectrum(), spectrum_), piece_of(columns(), columns_),
         PlaneSet(shape_.size[2]), precision, threads);
}

void PlaneTransform::backward(Span<const Piece> pieces)
{
  const Brick &rows = bricks_.rows, half = half_rows();
  const int threads = workers_.size();
  if (to_columns_)
    send_back(*to_columns_, piece_of(columns(), columns_), piece_of(spectrum(), spectrum_),
              threads);
  on_threads(threads, [&](Thread thread) {
    Worker &worker = workers_[thread.number];
    for_each_plane_of(thread, [&](int z) {
      worker.along_y.backward(z);
      if (do_planes_go_whole())
        for_each_chunk(rows.along(2, z, z + 1), [&](const Brick &chunk) {
          backward_along_x(worker, pieces, chunk,
                           &worker.half_plane[half.offset_of({0, chunk.lo[1], 0})]);
        });
    });
  });
  if (to_lines_)
    send_back(*to_lines_, piece_of(bricks_.lines, lines_), piece_of(half, half_rows_), threads);
  if (!chunks_.empty())
    on_threads(threads, [&](Thread thread) {
      for (const Brick &chunk : Span<const Brick>(chunks_).at(thread.share_of(chunks_.size())))
        backward_along_x(workers_[thread.number], pieces, chunk,
                         &half_rows_[half.offset_of(chunk.lo)]);
    });
}

std::size_t PlaneTransform::bytes() const
{
  return bytes_of(half_rows_, lines_, spectrum_, columns_) + workers_.bytes() +
         (to_lines_ ? to_lines_->bytes() : 0) + (to_columns_ ? to_columns_->bytes() : 0);
}

}  // namespace sog2d
