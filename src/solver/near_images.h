#pragma once

#include <vector>

#include "far/far_field.h"
#include "near/pair_sum.h"
#include "support/reduction.h"
#include "walls/walls.h"

namespace sog2d {

/// One rank's sites between walls. An image is never closer than its source, so the ghosts need
/// only reach to the cutoff.
struct Confined {
  Walls walls;
  Span<const Site> sites;
  Span<const Site> ghosts;
  double skin = 0;  ///< for the list of pairs
};

/// The near field of the images, in the form of a far field's Solution. It keeps its own list.
class NearImages {
 public:
  /// The energy and the virial are whole once the reduction has run.
  void start(const Confined &confined, const NearTable &table, const Wanted &wanted,
             Reduction &reduction);
  /// Lasts until the next start, and the caller may add to it.
  [[nodiscard]] Solution &solution() { return solution_; }

  [[nodiscard]] std::size_t bytes() const;

 private:
  /// A site or ghost, or one of its images.
  struct Member {
    int source;
    int image;
  };

  [[nodiscard]] bool is_selected(const Confined &confined, double cutoff) const;
  void select(const Confined &confined, double cutoff);
  void place(const Confined &confined);
  void find_site_virials(const Confined &confined, const NearTable &table);

  // What the members were chosen for.
  Walls walls_;
  double cutoff_ = 0;
  double skin_ = 0;
  std::size_t site_count_ = 0;
  std::vector<double> heights_;

  std::vector<Image> images_;  // the first leaves a site as it is
  std::vector<Member> members_;
  std::size_t owned_ = 0;
  PairSum sum_;
  std::vector<double> x_, q_, forces_, energies_, virials_;
  Solution solution_;
};

}  // namespace sog2d
