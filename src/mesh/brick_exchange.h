#pragma once

#include <cstddef>
#include <vector>

#include "mesh/decomposition.h"
#include "mesh/piece.h"

namespace sog2d {

/// Takes values straight to the ranks whose homes they lie in, and their results back. Only the
/// points that are in use travel, in the precision of the pass. All methods are collective.
class BrickExchange {
 public:
  /// This rank may send from anywhere in its `reach`. Homes do not overlap.
  BrickExchange(const Decomposition &decomposition, const Brick &reach, const Brick &home,
                const Index3 &periods);

  /// Sends the sum of the `sources` on a brick. Returns what all ranks have sent here, for the
  /// caller to read and then to overwrite with results.
  Span<const Piece> send(Span<const Piece> sources, const Brick &brick, const PlaneSet &planes,
                         Precision precision);
  void send_back(Span<const Piece> targets);

  [[nodiscard]] Span<const Piece> received() const { return from_all_; }
  [[nodiscard]] std::size_t bytes() const;

 private:
  /// A message holds the sender's brick, and then the pieces of that which lie in the home.
  struct Parcel {
    int rank;
    Brick home;
    std::size_t most_points = 0;  // if it comes in
    AlignedVector<std::byte> bytes{};
    std::size_t words = 0;  // in use
  };

  void lay_out(Parcel &parcel, const Brick &brick, const PlaneSet &planes, Precision precision,
               std::vector<Piece> &pieces) const;
  [[nodiscard]] std::size_t points_in(const Brick &brick, const Brick &home) const;
  void list(std::vector<Parcel> &parcels, std::size_t least_words,
            std::vector<Message> &messages) const;

  const Decomposition &decomposition_;
  int rank_;
  Index3 periods_;
  std::vector<Parcel> outgoing_;
  std::vector<Parcel> incoming_;  // that from this rank is left in the outgoing one
  std::vector<Piece> to_all_;
  std::vector<Piece> from_all_;
  int threads_ = 1;
  std::vector<Message> sent_;
  std::vector<Message> received_;
};

}  // namespace sog2d
