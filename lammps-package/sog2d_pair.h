#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>

#include "atom.h"
#include "compute.h"
#include "force.h"
#include "pair_lj_cut_coul_long.h"
#include "sog2d_coulomb_pairs.h"
#include "sog2d_near_field.h"

namespace LAMMPS_NS::SOG2D {

/// A stock coul/long pair style with its near field replaced by that of the u-series. Arguments,
/// coefficients, mixing and files remain those of the stock style.
template <typename Stock>
class PairWithSOG : public Stock, public USeriesPair {
 public:
  explicit PairWithSOG(LAMMPS *lmp) : Stock(lmp), near_field_(lmp, *this)
  {
    this->ewaldflag = this->pppmflag = 0;  // so that stock solvers refuse it
  }

  void init_style() override
  {
    (void)near_field_.kspace();
    const int table_bits = std::exchange(this->ncoultablebits, 0);  // builds no erfc table
    Stock::init_style();
    this->ncoultablebits = table_bits;
  }

  double init_one(int i, int j) override
  {
    const double cutoff = Stock::init_one(i, j);
    if constexpr (std::is_base_of_v<PairLJCutCoulLong, Stock>)
      near_field_.set_lennard_jones(
          i, j, {this->lj1[i][j], this->lj2[i][j], this->cut_ljsq[i][j], this->offset[i][j]});
    else
      near_field_.set_coulomb_scales(this->scale);
    return cutoff;
  }

  void compute(int eflag, int vflag) override
  {
    this->ev_init(eflag, vflag);
    if (this->tip4pflag)
      near_field_.compute_four_site(tally_computes());
    else
      near_field_.compute(tally_computes());
    if (this->vflag_fdotr) this->virial_fdotr_compute();
  }

  double single(int i, int j, int type_i, int type_j, double r2, double coulomb_factor,
                double lennard_jones_factor, double &force_over_r) override
  {
    return near_field_.single(i, j, type_i, type_j, r2, coulomb_factor, lennard_jones_factor,
                              force_over_r);
  }

  void write_restart_settings(FILE *file) override
  {
    near_field_.write_format_version(file);
    Stock::write_restart_settings(file);
  }

  void read_restart_settings(FILE *file) override
  {
    near_field_.read_format_version(file);
    Stock::read_restart_settings(file);
  }

  double memory_usage() override
  {
    return Stock::memory_usage() + static_cast<double>(near_field_.bytes());
  }

 protected:
  void allocate() override
  {
    Stock::allocate();
    // The stock style leaves the scale unset for pairs of types that are mixed.
    if constexpr (!std::is_base_of_v<PairLJCutCoulLong, Stock>)
      for (int i = 1; i <= this->atom->ntypes; ++i)
        std::fill_n(this->scale[i] + 1, this->atom->ntypes, 1.0);
  }

 private:
  /// Passes each pair on to the TALLY computes, as Pair::ev_tally would.
  sog2d::Witness tally_computes()
  {
    if (!this->evflag || this->num_tally_compute == 0) return {};
    this->did_tally_flag = 1;
    return [this](int i, int j, const sog2d::PairTerms &terms, const sog2d::Vec3 &offset) {
      for (int n = 0; n < this->num_tally_compute; ++n)
        this->list_tally_compute[n]->pair_tally_callback(
            i, j, this->atom->nlocal, this->force->newton_pair, terms.lennard_jones_energy,
            terms.coulomb_energy, terms.force_over_r, offset[0], offset[1], offset[2]);
    };
  }

  NearField near_field_;
};

}  // namespace LAMMPS_NS::SOG2D
