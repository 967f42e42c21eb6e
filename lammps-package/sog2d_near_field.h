#pragma once

#include <vector>

#include "near/pair_loop.h"
#include "pair.h"
#include "pointers.h"
#include "sog2d_water.h"

namespace LAMMPS_NS {
class KSpaceSOG2D;
}

namespace LAMMPS_NS::SOG2D {

/// Connects a pair style to the core's pair loop.
class NearField : protected Pointers {
 public:
  NearField(LAMMPS *lmp, Pair &pair) : Pointers(lmp), pair_(pair) {}

  /// Refuses any other kspace style.
  [[nodiscard]] KSpaceSOG2D &kspace() const;

  void set_lennard_jones(int type_i, int type_j, const sog2d::LennardJones &term);
  /// Factors on the Coulomb term for each two types, which fix adapt may change at any time.
  void set_coulomb_scales(double **scales) { scales_ = scales; }

  /// Adds forces, and whatever tallies the pair style's flags ask for. The `listener`, if there
  /// is one, is told of each pair.
  void compute(const sog2d::Witness &listener);

  /// The same, with the charges of oxygens on their M sites.
  void compute_four_site(const sog2d::Witness &listener);

  double single(int i, int j, int type_i, int type_j, double r2, double coulomb_factor,
                double lennard_jones_factor, double &force_over_r) const;

  void write_format_version(FILE *file) const;
  void read_format_version(FILE *file) const;

  [[nodiscard]] std::size_t bytes() const
  {
    return loop_.bytes() + sog2d::bytes_of(sites_, lennard_jones_, hydrogens_);
  }

 private:
  [[nodiscard]] sog2d::PairProblem interactions() const;
  sog2d::PairProblem begin_step();
  void add_totals(const sog2d::PairResult &result);
  void add_share(const sog2d::PairProblem &problem, const sog2d::PairResult &result, int site,
                 int to, double share);
  void add_to_atoms(const sog2d::PairProblem &problem);

  Pair &pair_;
  double **scales_ = nullptr;
  sog2d::PairLoop loop_;
  std::vector<sog2d::Site> sites_;
  std::vector<sog2d::LennardJones> lennard_jones_;
  std::vector<FourSiteWater::Hydrogens> hydrogens_;
};

}  // namespace LAMMPS_NS::SOG2D
