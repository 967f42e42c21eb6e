#include "mesh/brick_exchange.h"

#include <cstring>

#include "support/threads.h"

namespace sog2d {
namespace {

constexpr std::size_t WORD = sizeof(double);
constexpr std::size_t HEAD_WORDS = 4;
static_assert(sizeof(Brick) <= HEAD_WORDS * WORD);

constexpr std::size_t POINTS_WORTH_A_THREAD = 8192;

std::size_t words_for(std::size_t points, Precision precision)
{
  return HEAD_WORDS + (points * size_of_value(precision) + WORD - 1) / WORD;
}

}  // namespace

// Each rank starts with its next neighbour, so that no rank is everyone's first.
BrickExchange::BrickExchange(const Decomposition &decomposition, const Brick &reach,
                             const Brick &home, const Index3 &periods)
    : decomposition_(decomposition), rank_(decomposition.comm().rank()), periods_(periods)
{
  const auto all = gather_from_ranks(decomposition.comm(), std::vector{std::array{reach, home}});
  for (std::size_t n = 1; n <= all.size(); ++n) {
    const auto rank = static_cast<int>((rank_ + n) % all.size());
    const auto &[its_reach, its_home] = all[rank];
    if (points_in(reach, its_home) > 0) outgoing_.push_back({rank, its_home});
    if (const std::size_t most = points_in(its_reach, home); most > 0)
      incoming_.push_back({rank, home, most});
  }
}

std::size_t BrickExchange::points_in(const Brick &brick, const Brick &home) const
{
  std::size_t points = 0;
  for_each_overlap(brick, home, periods_,
                   [&](const Brick &part, const Index3 & /*shift*/) { points += part.volume(); });
  return points;
}

/// Appends the parcel's pieces.
void BrickExchange::lay_out(Parcel &parcel, const Brick &brick, const PlaneSet &planes,
                            Precision precision, std::vector<Piece> &pieces) const
{
  std::size_t points = 0;
  planes.for_each_part(parcel.home, [&](const Brick &in_use) {
    for_each_overlap(brick, in_use, periods_, [&](const Brick &part, const Index3 & /*shift*/) {
      std::byte *room = &parcel.bytes[HEAD_WORDS * WORD + points * size_of_value(precision)];
      pieces.push_back({part, {room, precision}});
      points += part.volume();
    });
  });
  parcel.words = words_for(points, precision);
}

/// Those of other ranks that have so many words.
void BrickExchange::list(std::vector<Parcel> &parcels, std::size_t least_words,
                         std::vector<Message> &messages) const
{
  messages.clear();
  for (Parcel &parcel : parcels)
    if (parcel.rank != rank_ && parcel.words >= least_words)
      messages.push_back(
          {parcel.rank, reinterpret_cast<double *>(parcel.bytes.data()), parcel.words});
}

Span<const Piece> BrickExchange::send(Span<const Piece> sources, const Brick &brick,
                                      const PlaneSet &planes, Precision precision)
{
  const auto make_room = [&](Parcel &parcel, std::size_t points) {
    parcel.words = words_for(points, precision);
    if (parcel.bytes.size() < parcel.words * WORD) parcel.bytes.resize(parcel.words * WORD);
  };
  to_all_.clear(), from_all_.clear();
  for (Parcel &parcel : outgoing_) {
    make_room(parcel, points_in(brick, parcel.home));
    std::memcpy(parcel.bytes.data(), &brick, sizeof brick);
    const std::size_t first = to_all_.size();
    lay_out(parcel, brick, planes, precision, to_all_);
    if (parcel.rank == rank_)
      from_all_.assign(to_all_.data() + first, to_all_.data() + to_all_.size());
  }
  threads_ = threads_for(brick.volume(), POINTS_WORTH_A_THREAD);
  on_threads(threads_, [&](Thread thread) {
    for (const Piece &piece : to_all_)
      sum_pieces(sources, {}, piece, piece.brick.part(2, thread.number, thread.count));
  });

  for (Parcel &parcel : incoming_)
    if (parcel.rank != rank_) make_room(parcel, parcel.most_points);
  list(outgoing_, 0, sent_), list(incoming_, 0, received_);
  decomposition_.exchange(sent_, received_);
  for (Parcel &parcel : incoming_) {
    if (parcel.rank == rank_) continue;
    Brick its;
    std::memcpy(static_cast<void *>(&its), parcel.bytes.data(), sizeof its);
    lay_out(parcel, its, planes, precision, from_all_);
  }
  return from_all_;
}

void BrickExchange::send_back(Span<const Piece> targets)
{
  list(incoming_, HEAD_WORDS + 1, sent_), list(outgoing_, HEAD_WORDS + 1, received_);
  decomposition_.exchange(sent_, received_);
  on_threads(threads_, [&](Thread thread) {
    for (const Piece &piece : to_all_)
      copy_to_pieces(piece, piece.brick.part(2, thread.number, thread.count), {}, targets);
  });
}

std::size_t BrickExchange::bytes() const
{
  std::size_t sum = 0;
  for (const std::vector<Parcel> *parcels : {&outgoing_, &incoming_})
    for (const Parcel &parcel : *parcels) sum += bytes_of(parcel.bytes);
  return sum;
}

}  // namespace sog2d
