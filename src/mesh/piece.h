#pragma once

// Values on a brick, and how they are summed and copied between bricks.

#include <cstddef>

#include "mesh/brick.h"
#include "support/aligned_vector.h"
#include "support/precision.h"
#include "support/span.h"

namespace sog2d {

/// A mesh in one precision or the other.
struct MeshValues {
  MeshValues(double *values) : doubles(values) {}  // NOLINT(*-explicit-*)
  MeshValues(float *values) : singles(values) {}   // NOLINT(*-explicit-*)
  MeshValues(std::byte *room, Precision precision)
      : doubles(precision == Precision::DOUBLE ? reinterpret_cast<double *>(room) : nullptr),
        singles(precision == Precision::SINGLE ? reinterpret_cast<float *>(room) : nullptr)
  {
  }

  double *doubles = nullptr;
  float *singles = nullptr;
};

constexpr std::size_t size_of_value(Precision precision)
{
  return precision == Precision::SINGLE ? sizeof(float) : sizeof(double);
}

/// Its brick may reach past the periods of the mesh. It does not own the values.
struct Piece {
  Brick brick;
  MeshValues values;
};

/// Sets some whole planes of the target to the sum of the pieces and their images.
void sum_pieces(Span<const Piece> pieces, const Index3 &periods, const Piece &target,
                const Brick &part);

/// Copies a part of the source to wherever it or an image lies in the pieces.
void copy_to_pieces(const Piece &source, const Brick &part, const Index3 &periods,
                    Span<const Piece> pieces);

/// Copies all that two pieces have in common inside a part.
void copy_piece(const Piece &source, const Piece &target, const Brick &part);

}  // namespace sog2d
