#pragma once

// The vectorised sum of the near field and Lennard-Jones over a half neighbour list.

#include <array>
#include <climits>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "near/near_table.h"
#include "near/sieve.h"
#include "support/geometry.h"
#include "support/span.h"

namespace sog2d {

/// Force over distance is (repulsion / r^6 - attraction) / r^8.
struct alignas(32) LennardJones {
  double repulsion = 0;
  double attraction = 0;
  double cutoff2 = 0;
  double energy_offset = 0;
};

struct NeighborList {
  Span<const int> rows;  ///< the sites that have neighbours listed
  const int *counts;
  const int *const *neighbors;
};

enum class Tally { FORCES, TOTALS, PER_SITE };

struct PairTerms {
  double force_over_r = 0;
  double coulomb_energy = 0;
  double lennard_jones_energy = 0;
};

using Witness = std::function<void(int i, int j, const PairTerms &, const Vec3 &offset)>;

struct PairProblem {
  NeighborList list{};
  Span<const Site> sites;
  const NearTable *table = nullptr;  ///< null for no Coulomb term
  double coulomb_constant = 1;

  const int *types = nullptr;
  int type_count = 0;
  Span<const LennardJones> lennard_jones;  ///< type_count rows of type_count, or empty

  std::array<double, 4> bonded_coulomb{1, 1, 1, 1};
  std::array<double, 4> bonded_lennard_jones{1, 1, 1, 1};

  /// Pairs with a neighbour from this index on are listed on two ranks, and count half in totals.
  int first_shared = INT_MAX;
  Tally tally = Tally::FORCES;

  // Each of these takes the pairs one by one, without vectors.
  const double *const *coulomb_scales = nullptr;  ///< for each two types
  Witness witness;

  [[nodiscard]] double coulomb_cutoff() const { return table ? std::sqrt(table->cutoff2()) : 0; }
};

/// One pair, with the factors for how it is bonded.
PairTerms pair_terms(const PairProblem &problem, int type_i, int type_j, double charges, double r2,
                     double coulomb_factor, double lennard_jones_factor);

struct alignas(32) SiteForce {
  Vec3 force{};
  double unused = 0;
};

/// Half of each of a site's pair energies and pair virials.
struct alignas(32) SiteTally {
  Virial virial{};
  double energy = 0;
  double unused = 0;
};

struct PairResult {
  std::vector<SiteForce> forces;
  std::vector<SiteTally> tallies;  ///< filled for Tally::PER_SITE
  double coulomb_energy = 0;       ///< these three are filled unless Tally::FORCES
  double lennard_jones_energy = 0;
  Virial virial{};
};

/// Adds to `result`. The plain form of the vector loop, for what that does not do.
void sum_pair_by_pair(const PairProblem &problem, PairResult &result);

/// Keeps its buffers from one step to the next.
class PairLoop {
 public:
  const PairResult &run(const PairProblem &problem);

  [[nodiscard]] std::size_t bytes() const
  {
    return sieve_.bytes() +
           bytes_of(result_.forces, result_.tallies, row_values_, row_neighbors_, reaches_);
  }

 private:
  void find_reaches(const PairProblem &problem);

  PairResult result_;
  Sieve sieve_;
  std::vector<double> row_values_;
  std::vector<std::uint32_t> row_neighbors_;
  std::vector<double> reaches_;  // of each type's Lennard-Jones terms
};

}  // namespace sog2d
