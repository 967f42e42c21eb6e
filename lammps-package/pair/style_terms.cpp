#include "pair/style_terms.h"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <string_view>
#include <utility>

#include "atom.h"
#include "comm.h"
#include "fix.h"
#include "host/commands.h"
#include "host/extract.h"
#include "host/neighboring.h"
#include "host/scoped_value.h"
#include "modify.h"
#include "near/charge_curves.h"
#include "near/plain_loop.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::Coefficients;
using sog2d::CoefficientsOfTypes;
using sog2d::Curve;
using sog2d::Weights;

Weights weights_of(Addition addition)
{
  if (addition == Addition::SOFT_CORE) return Weights::CHARGES;
  return addition == Addition::THOLE ? Weights::INDUCED : Weights::PERMANENT;
}

sog2d::TermShape shape_with(Weights weights)
{
  sog2d::TermShape shape{Form::TABULATED};
  shape.weights = weights;
  return shape;
}

Form soft_form_of(Form form)
{
  if (form == Form::ENERGY_SWITCH) return Form::SOFT_ENERGY_SWITCH;
  return form == Form::NINE_SIX ? Form::SOFT_NINE_SIX : Form::SOFT_LENNARD_JONES;
}

bool has_term(const Coefficients &pair)
{
  return pair.c != Coefficients().c && pair.cutoff > 0;
}

}  // namespace

StyleTerms::StyleTerms(LAMMPS *lmp, const StockStyle &style, Pair &stock)
    : Pointers(lmp), style_(style), stock_(stock), table_sources_(lmp)
{
}

void StyleTerms::note_coefficients(char **arg)
{
  if (std::string_view(style_.name) == "table") table_sources_.note(arg);
}

Coefficients StyleTerms::CurvePool::pair_with(Curve curve)
{
  if (!(curve.cutoff > 0)) return {};
  std::shared_ptr<const Curve> &known = curves_[curve.identity];
  if (!known) known = std::make_shared<const Curve>(std::move(curve));
  Coefficients pair{known->cutoff};
  pair.curve = known;
  return pair;
}

bool StyleTerms::is_soft(int i, int j) const
{
  return style_.addition == Addition::SOFT_CORE && matrix_of(stock_, "lambda")[i][j] != 1;
}

// The settings start with the power of lambda, and an alpha for each term that the style has.
StyleTerms::Softness StyleTerms::softness_of(const StockRecord &record, int i, int j) const
{
  const double lambda = matrix_of(stock_, "lambda")[i][j], gap2 = sog2d::square(1 - lambda);
  return {std::pow(lambda, record.setting(0)), gap2 * record.setting(1),
          has_long_coulomb(stock_) ? gap2 * record.setting(style_.form == Form::NONE ? 1 : 2) : 0};
}

Coefficients StyleTerms::softened(Coefficients pair, const sog2d::TermShape &shape,
                                  const StockRecord &record, int i, int j) const
{
  const Softness softness = softness_of(record, i, j);
  pair.c = {softness.scale * pair.c[0], softness.scale * pair.c[1],
            softness.of_term * std::pow(matrix_of(stock_, "sigma")[i][j], 6)};
  // The style knows the shift, which in some is not the energy at the cutoff.
  const double r2 = sog2d::square(0.999 * pair.cutoff);
  const double unshifted = sog2d::unshifted_term(shape, pair, r2).energy;
  pair.c[3] = unshifted - uncharged_single(i, j, r2, 1).energy;
  if (std::abs(pair.c[3]) < 1e-9 * std::abs(unshifted))
    pair.c[3] = 0;  // so that equal types stay so
  return pair;
}

sog2d::TermValue StyleTerms::uncharged_single(int i, int j, double r2, double factor) const
{
  static std::mutex turn;  // the kernel's threads ask for the pairs that a table does not serve
  const std::lock_guard lock(turn);
  double none = 0;
  const ScopedValue uncharged(atom->q, &none);
  const ScopedValue without_table(stock_.ncoultablebits, 0);  // it has built none
  sog2d::TermValue value;
  value.energy = stock_.single(0, 0, i, j, r2, 1, factor, value.force_over_r);
  return value;
}

Curve StyleTerms::curve_of_single(const StockRecord &record, int i, int j, double cutoff) const
{
  const auto at = [this, i, j](double r2, double factor) {
    return uncharged_single(i, j, r2, factor);
  };
  const auto [command, start] = table_sources_.of(i, j);
  Curve curve{at, cutoff, record.bytes_of_pair(i, j), start};

  // The samples show what the record does not, such as a shift.
  std::vector<double> marks{cutoff, static_cast<double>(command)};
  for (double r2 = curve.highest2(); cutoff > 0 && r2 > curve.lowest2(); r2 /= 2) {
    const auto [force_over_r, energy] = at(r2, 1);
    marks.insert(marks.end(), {force_over_r, energy});
  }
  curve.identity += sog2d::identity_of(marks);
  return curve;
}

std::optional<Curve> StyleTerms::curve_of_charges(const StockRecord &record, int i, int j,
                                                  double stock_g_ewald) const
{
  if (style_.addition == Addition::NONE) return std::nullopt;
  const auto of_pair = [&](const char *name) { return matrix_of(stock_, name)[i][j]; };
  const double *coulomb_cutoff = scalar_of<double>(stock_, "cut_coul");
  const double cutoff = coulomb_cutoff ? *coulomb_cutoff : std::sqrt(stock_.cutsq[i][j]);
  if (style_.addition == Addition::SOFT_CORE) {
    if (!coulomb_cutoff || !is_soft(i, j)) return std::nullopt;
    const Softness softness = softness_of(record, i, j);
    return sog2d::soft_core(softness.scale, softness.of_charges, stock_g_ewald, cutoff);
  }

  const Drude drude(lmp);
  const Drude::Role role_i = drude.role_of(i), role_j = drude.role_of(j);
  if (style_.addition == Addition::THOLE) {
    if (role_i == Drude::RIGID || role_j == Drude::RIGID) return std::nullopt;
    return sog2d::thole_damping(coulomb_cutoff ? 1 : of_pair("scale"), of_pair("ascreen"), cutoff);
  }
  if (role_i == role_j && role_i != Drude::CORE) return std::nullopt;
  return sog2d::tang_toennies_damping(of_pair("scale"), of_pair("b"), of_pair("c"),
                                      matrix_of<int>(stock_, "ntt")[i][j], cutoff);
}

sog2d::NearTerms StyleTerms::read(const Context &context)
{
  const std::size_t size = atom->ntypes + 1;
  const StockRecord record(stock_, atom->ntypes);
  sog2d::TermShape shape = shape_of(style_, record, context.is_shifted);
  shape.dispersion_cutoff = context.dispersion_cutoff;

  sog2d::NearTerms terms;
  terms.share = context.share;
  if (has_long_coulomb(stock_)) terms.coulomb = context.served;
  if (stock_.tip4pflag) terms.oxygen_type = *scalar_of<int>(stock_, "typeO");
  const sog2d::TermShape soft_shape{soft_form_of(style_.form), false, shape.switch_start,
                                    shape.switch_end};
  const bool has_addition = style_.addition != Addition::NONE;
  CoefficientsOfTypes plain(size, std::vector<Coefficients>(size));
  CoefficientsOfTypes soft = has_addition ? plain : CoefficientsOfTypes(), of_charges = soft;
  CurvePool pool;
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= atom->ntypes; ++j) {
      if (!context.served[i][j]) continue;
      if (std::optional<Curve> curve = curve_of_charges(record, i, j, context.stock_g_ewald))
        of_charges[i][j] = of_charges[j][i] = pool.pair_with(std::move(*curve));
      if (style_.form == Form::TABULATED) {
        plain[i][j] = plain[j][i] =
            pool.pair_with(curve_of_single(record, i, j, std::sqrt(stock_.cutsq[i][j])));
        continue;
      }
      Coefficients pair = style_.read(record, i, j);
      if (is_soft(i, j)) {
        if (terms.has_coulomb()) terms.coulomb[i][j] = terms.coulomb[j][i] = false;
        if (has_term(pair)) soft[i][j] = soft[j][i] = softened(pair, soft_shape, record, i, j);
        continue;
      }
      const double attraction =
          shape.dispersion_cutoff > 0
              ? std::exchange(pair.c[sog2d::attraction_of(style_.form).value()], 0)
              : 0;
      if (!has_term(pair)) pair = {};
      pair.dispersion = attraction;
      plain[i][j] = plain[j][i] = pair;
    }
  take_out_scale(plain, context);

  terms.short_ranges.emplace_back(shape, plain);
  if (style_.addition == Addition::SOFT_CORE) terms.short_ranges.emplace_back(soft_shape, soft);
  if (has_addition)
    terms.short_ranges.emplace_back(shape_with(weights_of(style_.addition)), of_charges);
  if (!context.uncovered.empty()) terms.short_ranges.push_back(far_field_alone(context));
  return terms;
}

sog2d::ShortRange StyleTerms::far_field_alone(const Context &context) const
{
  const Coefficients alone = CurvePool().pair_with(
      sog2d::soft_core(0, 0, context.stock_g_ewald, *scalar_of<double>(stock_, "cut_coul")));
  CoefficientsOfTypes pairs;
  for (const std::vector<bool> &row : context.uncovered) {
    pairs.emplace_back();
    for (const bool is_uncovered : row)
      pairs.back().push_back(is_uncovered ? alone : Coefficients());
  }
  return {shape_with(Weights::CHARGES), pairs};
}

// One scale for all types goes into Coulomb's constant, and keeps the vector kernel. The styles
// with an addition offer a scale that their Coulomb term ignores.
void StyleTerms::take_out_scale(CoefficientsOfTypes &pairs, const Context &context)
{
  coulomb_scale_ = 1;
  const double *const *scales = matrix_of(stock_, "scale");
  if (!scales || !has_long_coulomb(stock_) || style_.addition != Addition::NONE) return;
  const auto for_each_served = [&](const auto &use) {
    for (int i = 1; i <= atom->ntypes; ++i)
      for (int j = i; j <= atom->ntypes; ++j)
        if (context.served[i][j]) use(i, j);
  };
  std::optional<double> first;
  bool is_one_scale = true;
  for_each_served([&](int i, int j) {
    if (!first) first = scales[i][j];
    is_one_scale = is_one_scale && first == scales[i][j];
  });
  coulomb_scale_ = is_one_scale ? std::optional(first.value_or(1)) : std::nullopt;
  if (!is_one_scale)
    for_each_served([&](int i, int j) {
      pairs[i][j].coulomb_scale = pairs[j][i].coulomb_scale = scales[i][j];
    });
}

/// Calls use(i, curve) for the types that pair_coeff has given one.
template <typename Use>
void StyleTerms::for_each_given_curve(bool only_of_one_type, const Use &use)
{
  const ScopedValue without_table(stock_.ncoultablebits, 0);
  const ScopedValue without_tail(stock_.tail_flag, 0);
  init_without_lists(lmp, stock_);
  const StockRecord record(stock_, atom->ntypes);
  for (int i = 1; i <= atom->ntypes; ++i)
    for (int j = i; j <= (only_of_one_type ? i : atom->ntypes); ++j) {
      if (!stock_.setflag[i][j]) continue;
      const double cutoff = stock_.init_one(i, j);
      const ScopedValue as_if_initialised(stock_.cutsq[i][j], cutoff * cutoff);
      if (cutoff > 0) use(i, curve_of_single(record, i, j, cutoff));
    }
}

std::vector<double> StyleTerms::reaches_of_types(double error)
{
  std::vector<double> reaches(atom->ntypes + 1);
  if (!stock_.allocated) return reaches;
  if (style_.form == Form::TABULATED) {
    for_each_given_curve(
        true, [&](int type, const Curve &curve) { reaches[type] = reach_of(curve, error); });
    return reaches;
  }
  const StockRecord record(stock_, atom->ntypes);
  for (int type = 1; type <= atom->ntypes; ++type) {
    const Coefficients pair =
        stock_.setflag[type][type] ? style_.read(record, type, type) : Coefficients();
    if (has_term(pair)) reaches[type] = pair.cutoff;
  }
  return reaches;
}

bool StyleTerms::is_worth_a_table(double error)
{
  if (style_.form != Form::TABULATED || !stock_.allocated) return true;
  sog2d::TableTrial trial(error);
  for_each_given_curve(false, [&](int /*type*/, const Curve &curve) { trial.add(curve); });
  constexpr double ATOMS_FOR_A_CURVE = 100;  // whose pairs take the stock style as long as its fit
  const double atoms = static_cast<double>(atom->natoms) / comm->nprocs;
  return trial.would_serve_most() &&
         ATOMS_FOR_A_CURVE * static_cast<double>(trial.curve_count()) * changes_in_a_step() <=
             atoms;
}

double StyleTerms::changes_in_a_step() const
{
  double changes = 0;
  for (const Fix *adapt : modify->get_fix_by_style("^adapt")) {
    const std::vector<std::string> keywords = keywords_of(*adapt);
    const auto names_style = [&](const std::string &word) {
      return word.rfind(style_.name, 0) == 0;
    };
    if (adapt->nevery > 0 && std::any_of(keywords.begin(), keywords.end(), names_style))
      changes += 1.0 / adapt->nevery;
  }
  return changes;
}

}  // namespace LAMMPS_NS::SOG2D
