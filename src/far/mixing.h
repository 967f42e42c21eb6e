#pragma once

// Dispersion's coefficients need not be products of two charges, but any symmetric matrix is a sum
// of such products, and each is one more pass of the same solver.

#include <memory>
#include <vector>

#include "support/geometry.h"
#include "support/threads.h"

namespace sog2d {

using Matrix = std::vector<std::vector<double>>;

/// The energy of two kinds is their strengths, times their coupling, times the law. A coupling is
/// at most 1 in size, so the strengths stand in for charges in plans.
struct Mixing {
  /// The couplings are the sum over the parts of sign * share * share.
  struct Part {
    double sign;
    std::vector<double> shares;
  };

  std::vector<double> strengths;
  Matrix couplings;
  std::vector<Part> parts;
};

/// Leaves out parts that together change no entry by more than `tolerance` times the root of the
/// largest entries in its row and in its column.
Mixing mixing_of(const Matrix &coefficients, double tolerance);

/// How some sites are mixed.
struct SiteMixing {
  std::shared_ptr<const Mixing> mixing;  ///< null for plain charges
  std::vector<int> kinds;                ///< of each site

  [[nodiscard]] int kind_of(std::size_t site) const { return mixing ? kinds[site] : 0; }
  [[nodiscard]] double coupling(int kind, std::size_t site) const
  {
    return mixing ? mixing->couplings[kind][kinds[site]] : 1;
  }

  /// Plain charges are one part of one kind.
  [[nodiscard]] const Mixing &or_plain() const
  {
    static const Mixing plain{{1}, {{1}}, {{1, {1}}}};
    return mixing ? *mixing : plain;
  }

  /// Gives the sites the charges of one part. There must be a mixing.
  void charge_for(const Mixing::Part &part, Span<const Site> sites,
                  std::vector<Site> &charged) const
  {
    generate_in_shares(charged, sites.size(), [&](std::size_t i) {
      return Site{sites[i].x, sites[i].y, sites[i].z, sites[i].q * part.shares[kinds[i]]};
    });
  }

  /// For something that is a sum over pairs of charges, such as an energy.
  template <typename OfSites>
  [[nodiscard]] double total(Span<const Site> sites, const OfSites &of_sites) const
  {
    if (!mixing) return of_sites(sites);
    double sum = 0;
    std::vector<Site> charged;
    for (const Mixing::Part &part : mixing->parts) {
      charge_for(part, sites, charged);
      sum += part.sign * of_sites(charged);
    }
    return sum;
  }
};

inline const SiteMixing PLAIN_CHARGES;

}  // namespace sog2d
