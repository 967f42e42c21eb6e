#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "host/drude.h"
#include "pair/stock_styles.h"
#include "pair/table_sources.h"
#include "solver/near_terms.h"

namespace LAMMPS_NS::SOG2D {

/// Reads from a stock style the terms that the core is to sum in its place.
class StyleTerms : protected Pointers {
 public:
  /// What the terms depend on beside the style.
  struct Context {
    const std::vector<std::vector<bool>> &served;  ///< the pairs of types
    sog2d::PairSelection::Rule share;
    bool is_shifted;
    double dispersion_cutoff;
    double stock_g_ewald = 0;
    std::vector<std::vector<bool>> uncovered{};  ///< see SolverHost::uncovered_types_of()
  };

  StyleTerms(LAMMPS *lmp, const StockStyle &style, Pair &stock);

  /// The arguments of each pair_coeff, once the style has taken them. Collective.
  void note_coefficients(char **arg);

  /// The style must be initialised. The terms' curves ask it, and last until it changes.
  sog2d::NearTerms read(const Context &context);
  /// Of the last terms, which leave it out. Nothing if it differs between types.
  [[nodiscard]] std::optional<double> coulomb_scale() const { return coulomb_scale_; }

  // These two need no initialisation, and are collective. `error` is what a table may add.
  /// How far the term of each type with itself reaches.
  std::vector<double> reaches_of_types(double error);
  /// Whether a table would hold the style, and not have to be made anew too often.
  bool is_worth_a_table(double error);

 private:
  /// Holds equal curves once.
  class CurvePool {
   public:
    sog2d::Coefficients pair_with(sog2d::Curve curve);

   private:
    std::map<std::string, std::shared_ptr<const sog2d::Curve>> curves_;
  };

  struct Softness {
    double scale;
    double of_term;     // added to (r / sigma)^6
    double of_charges;  // added to r^2
  };

  [[nodiscard]] bool is_soft(int i, int j) const;
  [[nodiscard]] Softness softness_of(const StockRecord &record, int i, int j) const;
  [[nodiscard]] sog2d::Coefficients softened(sog2d::Coefficients pair,
                                             const sog2d::TermShape &shape,
                                             const StockRecord &record, int i, int j) const;
  [[nodiscard]] sog2d::TermValue uncharged_single(int i, int j, double r2, double factor) const;
  [[nodiscard]] double changes_in_a_step() const;
  [[nodiscard]] sog2d::Curve curve_of_single(const StockRecord &record, int i, int j,
                                             double cutoff) const;
  [[nodiscard]] std::optional<sog2d::Curve> curve_of_charges(const StockRecord &record, int i,
                                                             int j, double stock_g_ewald) const;
  [[nodiscard]] sog2d::ShortRange far_field_alone(const Context &context) const;
  void take_out_scale(sog2d::CoefficientsOfTypes &pairs, const Context &context);
  template <typename Use>
  void for_each_given_curve(bool only_of_one_type, const Use &use);

  const StockStyle &style_;
  Pair &stock_;
  TableSources table_sources_;
  std::optional<double> coulomb_scale_;
};

}  // namespace LAMMPS_NS::SOG2D
