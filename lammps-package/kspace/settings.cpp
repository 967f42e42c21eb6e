#include "kspace/settings.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <optional>
#include <utility>

#include "comm.h"
#include "domain.h"
#include "error.h"
#include "force.h"
#include "host/boundaries.h"
#include "host/compat.h"
#include "host/hybrid.h"
#include "host/run_state.h"
#include "host/unsupported.h"
#include "mesh/stencil.h"
#include "modify.h"
#include "support/threads.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

constexpr double FINEST_ACCURACY = 1e-14;
constexpr int UNSET = -1;  // KSpace has no flag that tells whether `order` was given

template <typename T>
std::optional<T> one_of(const std::string &keyword, const std::string &word,
                        std::initializer_list<std::pair<const char *, T>> choices, Error &error)
{
  std::string names;
  for (const auto &[name, value] : choices) {
    if (word == name) return value;
    names += std::string(name) + ", ";
  }
  if (word != "auto")
    error.all(FLERR, "Unknown kspace_modify {} '{}'; use {}or auto", keyword, word, names);
  return std::nullopt;
}

}  // namespace

Settings::Settings(LAMMPS *lmp) : KSpace(lmp)
{
  show_own_traits();
  order = UNSET;
  differentiation_flag = UNSET;
  accuracy = accuracy_relative = two_charge_force = 0;
  g_ewald = g_ewald_6 = 0;
  nx_pppm = ny_pppm = nz_pppm = 0;
  scale = 1;
  qqrd2e = qsum = qsqsum = q2 = 0;
}

void Settings::show_own_traits()
{
  ewaldflag = pppmflag = 1;  // or kspace_modify would refuse `slab auto` and `amat`
  msmflag = dispersionflag = dipoleflag = spinflag = 0;
  triclinic_support = 1;
}

void Settings::settings(int narg, char **arg)
{
  if (stock_name_) {  // the stock solver judges the arguments
    arguments_.assign(arg, arg + narg);
    accuracy_relative =
        std::abs(StockSolver(lmp, *this, stock_name_, arguments_).get().accuracy_relative);
    return;
  }
  if (narg != 1 || !utils::is_double(arg[0]))
    error->all(FLERR,
               "Kspace style {0} takes one number, the accuracy, as in 'kspace_style {0} 1e-5'",
               force->kspace_style);
  accuracy_relative = std::abs(utils::numeric(FLERR, arg[0], false, lmp));
  if (!(accuracy_relative >= FINEST_ACCURACY && accuracy_relative < 1))
    error->all(FLERR,
               "Kspace style {} cannot give an accuracy of {}; ask for one from {} to below 1, "
               "such as 1e-5",
               force->kspace_style, arg[0], FINEST_ACCURACY);
}

int Settings::modify_param(int narg, char **arg)
{
  using sog2d::LongRangeVariant;
  using sog2d::WindowKind;
  const std::string keyword = arg[0];
  if (keyword != "window" && keyword != "longrange" && keyword != "eta" && keyword != "chebyshev" &&
      keyword != "verify" && keyword != "precision" && keyword != "wall" && keyword != "voltage" &&
      keyword != "dispersion" && keyword != "threads")
    error->all(
        FLERR,
        "Unknown kspace_modify keyword '{}'; kspace style {} adds window, eta, chebyshev, "
        "longrange, precision, threads, verify, wall, voltage and dispersion to the stock ones",
        keyword, force->kspace_style);
  if (narg < 2) error->all(FLERR, "Kspace_modify {} is missing its value; add one", keyword);
  if (keyword == "wall" || keyword == "voltage") return wall_options_.read({arg, arg + narg});
  const std::string word = arg[1];
  const auto whole_number = [&](int least, int most) {
    const int value = utils::inumeric(FLERR, word, false, lmp);
    if (value < least || value > most)
      error->all(FLERR, "Kspace_modify {} must be from {} to {}, not {}", keyword, least, most,
                 value);
    return value;
  };

  if (keyword == "window") {
    overrides_.window = one_of<WindowKind>(keyword, word,
                                           {{"kb", WindowKind::KAISER_BESSEL},
                                            {"es", WindowKind::EXPONENTIAL_OF_SEMICIRCLE},
                                            {"gaussian", WindowKind::GAUSSIAN}},
                                           *error);
  } else if (keyword == "longrange") {
    overrides_.variant = one_of<LongRangeVariant>(keyword, word,
                                                  {{"mesh", LongRangeVariant::MESH},
                                                   {"fft", LongRangeVariant::FFT},
                                                   {"direct", LongRangeVariant::DIRECT},
                                                   {"planes", LongRangeVariant::PLANES}},
                                                  *error);
  } else if (keyword == "precision") {
    precision_ = one_of<sog2d::Precision>(
        keyword, word, {{"double", sog2d::Precision::DOUBLE}, {"mixed", sog2d::Precision::SINGLE}},
        *error);
  } else if (keyword == "dispersion") {
    asks_for_dispersion_ = utils::logical(FLERR, word, false, lmp) != 0;
  } else if (keyword == "chebyshev") {
    overrides_.orders = word == "auto"
                            ? std::nullopt
                            : std::optional(whole_number(2, sog2d::MOST_CHEBYSHEV_ORDERS));
  } else if (keyword == "threads") {
    threads_ = word == "auto" ? std::nullopt : std::optional(whole_number(1, sog2d::MOST_THREADS));
  } else if (keyword == "eta") {
    const double eta = word == "auto" ? 0 : utils::numeric(FLERR, word, false, lmp);
    if (!(eta >= 0 && eta <= 10))
      error->all(FLERR, "Kspace_modify eta must be from 0 to 10, not {}", word);
    overrides_.eta = word == "auto" ? std::nullopt : std::optional(eta);
  } else {
    verify_samples_ = whole_number(0, 1000000);
  }
  return 2;
}

int Settings::threads() const
{
  return threads_.value_or(comm->nthreads);
}

void Settings::notice_once(const std::string &message, const std::string &label)
{
  if (notices_.insert(message).second && comm->me == 0)
    utils::logmesg(lmp, "SOG2D " + label + ": " + message + "\n");
}

void Settings::check_box()
{
  const char *name = force->kspace_style;
  if (domain->dimension != 3)
    throw Unsupported(fmt::format(
        "Kspace style {} needs 'dimension 3'; for a single layer, use that with 'boundary p p f'",
        name));
  if (!is_slab_open_in_z(*lmp) && !modify->get_fix_by_style("^electrode").empty())
    throw Unsupported(fmt::format(
        "Kspace style {} serves fix electrode only in a slab that is open in z; {}", name,
        box_of(*lmp).cell().is_slab() ? "swap the axes of the system to make it one"
                                      : "for this box, use pppm/electrode with the stock fix"));
  if (const std::string problem = problem_with_tilt(*lmp); !problem.empty())
    throw Unsupported(problem);
  if (utils::strmatch(update->integrate_style, "^verlet/split"))
    throw Unsupported(fmt::format(
        "Kspace style {} must run on the ranks of the pair style; use run_style verlet or respa",
        name));
  if (!modify->get_fix_by_style("^tune/kspace").empty())
    throw Unsupported(fmt::format(
        "Fix tune/kspace would replace kspace style {}, which tunes itself; remove the fix", name));
}

/// Those that correct a stock solver for open axes.
void Settings::check_box_keywords()
{
  constexpr int WITHOUT_FORCES = 2;
  const char *name = force->kspace_style;
  if (slabflag == WITHOUT_FORCES || wireflag == WITHOUT_FORCES)
    throw Unsupported(
        fmt::format("Kspace style {} does not support 'kspace_modify {}'; remove it, and use fix "
                    "setforce to drop the forces in {}",
                    name, slabflag == WITHOUT_FORCES ? "slab nozforce" : "wire noxyforce",
                    slabflag == WITHOUT_FORCES ? "z" : "x and y"));
  const int periods = box_of(*lmp).cell().periods();
  if ((slabflag && periods > 2) || (wireflag && periods > 1))
    throw Unsupported(
        fmt::format("'kspace_modify {}' does not fit a box with {} periodic axes, and kspace style "
                    "{} goes by the boundary "
                    "command alone; remove the keyword, or repeat kspace_style to clear it",
                    wireflag ? "wire" : "slab", periods, name));
  if (periods != 2 && (overrides_.eta || overrides_.orders || overrides_.variant))
    notice_once("kspace_modify eta, chebyshev and longrange have no effect outside slabs");
}

void Settings::check_stock_keywords(const NearStyles &coulomb, const NearStyles &tail)
{
  check_box_keywords();
  const bool times_ffts = fftbench_.given() != 0;
  fftbench_.show(0);
  if (times_ffts) notice_once("kspace_modify fftbench has no effect");
  if (stock_name_) return set_tuning_aside(coulomb.has_fixed_g_ewald() || coulomb.has_soft_cores());
  if (order != UNSET && order != 0 &&
      (order < sog2d::NARROWEST_WINDOW || order > sog2d::WIDEST_WINDOW))
    error->all(FLERR,
               "Kspace_modify order is the window width, and must be from {} to {} (or 0 for "
               "automatic), not {}",
               sog2d::NARROWEST_WINDOW, sog2d::WIDEST_WINDOW, order);
  if (gewaldflag && !(g_ewald > 0 && std::isfinite(g_ewald)))
    error->all(FLERR, "Kspace_modify gewald must be positive, or 0 for automatic, not {}", g_ewald);
  if (gewaldflag_6 && !(g_ewald_6 > 0 && std::isfinite(g_ewald_6)))
    error->all(FLERR, "Kspace_modify gewald/disp must be positive, or 0 for automatic, not {}",
               g_ewald_6);

  constexpr double DEFAULT_SPLITTOL = 1e-6;
  const bool tunes_tail = gridflag_6 || (gewaldflag_6 && !tail.is_ewald()) ||
                          order_6 != STOCK_ORDER || mixflag || auto_disp_flag ||
                          splittol != DEFAULT_SPLITTOL;
  const bool bounds_tail = accuracy_real_6 >= 0 || accuracy_kspace_6 >= 0;
  const std::initializer_list<std::pair<bool, const char *>> idle{
      {slabflag, "slab is not needed: there are no images along an open axis to correct for"},
      {wireflag, "wire is not needed: there are no images along an open axis to correct for"},
      {gewaldflag && !coulomb.is_ewald() && !coulomb.has_soft_cores(),
       "gewald has no effect: the sog pair styles do not use Ewald's splitting"},
      {differentiation_flag == 0, "diff ik has no effect: forces are always the analytic gradient"},
      {kewaldflag, "kmax/ewald has no effect: the accuracy sets the waves"},
      {tunes_tail,
       "keywords that tune dispersion (*/disp, disp/auto, splittol, eigtol) have no effect"},
      {bounds_tail && !tail.any(),
       "force/disp/real and force/disp/kspace have no effect without a tail"},
      {minorder != 2 || !overlap_allowed,
       "minorder and overlap have no effect: a window may reach any rank"},
      {scalar_pressure_flag, "pressure/scalar has no effect: the full tensor is always computed"},
      {collective_flag || has_transpose_options(*this),
       "options for transposes (collective, nonblocking) have no effect"},
      {!conp_one_step, "amat has no effect: there is one way to build the matrix"}};
  for (const auto &[was_given, message] : idle)
    if (was_given) notice_once(std::string("kspace_modify ") + message);
  scalar_pressure_flag = 0;  // compute pressure would refuse to give a tensor
}

// A dielectric weakens all forces. Under our own names the error is made to follow them down.
double Settings::weakening() const
{
  return stock_name_ ? 1 : std::max(force->dielectric, 1.0);
}

void Settings::find_accuracy()
{
  if (!(force->dielectric > 0))
    error->all(FLERR,
               "Kspace style {} needs a positive dielectric constant, not {}; change the "
               "dielectric command",
               force->kspace_style, force->dielectric);
  two_charge();
  accuracy = accuracy_absolute >= 0 ? accuracy_absolute : accuracy_relative * unit_force();
  const double finest = FINEST_ACCURACY * two_charge_force / force->dielectric;
  if (!(accuracy >= 0.999 * finest && std::isfinite(accuracy)))
    throw Unsupported(
        fmt::format("Kspace style {} cannot give a force accuracy of {}; ask for at least {:.3g}",
                    force->kspace_style, accuracy, finest));
  if (stock_name_ && accuracy_absolute < 0 && accuracy_relative >= 1)
    throw Unsupported("The accuracy is all that sog2d goes by; give one such as 1e-5");
  if (weakening() > 1 && accuracy_absolute < 0)
    notice_once(fmt::format(
        "with dielectric {0:g}, the accuracy {1:g} is relative to the force in the medium, and is "
        "what pppm calls {2:.3g}; for what pppm calls {1:g}, which is faster, ask for {3:.3g}",
        force->dielectric, accuracy_relative, accuracy_relative / force->dielectric,
        std::min(accuracy_relative * force->dielectric, 0.5)));
}

// The images in walls carry a charge of their own, and a cluster needs no convention for one.
void Settings::warn_of_net_charge(bool always)
{
  constexpr int HAS_WARNED = 2;
  if (std::exchange(natoms_original, atom->natoms) == atom->natoms && !always) return;
  const int periods = box_of(*lmp).cell().periods();
  if (wall_options_.any() || periods == 0) return;
  if (!has_warned_of_net_charge_) {
    // With 0, which msm and `wire` set, a stock solver refuses the charge.
    const int of_stock = std::exchange(warn_nonneutral, std::max(warn_nonneutral, 1));
    KSpace::qsum_qsq(0);
    has_warned_of_net_charge_ = warn_nonneutral == HAS_WARNED;
    if (of_stock == 0) warn_nonneutral = 0;
  }
  if (has_warned_of_net_charge_ && periods == 3 && stock_name_)
    notice_once(fmt::format(
        "the pressure of a charged bulk includes its neutralising background, which {} leaves out",
        stock_name_));
}

sog2d::Setup Settings::setup_for(const NearStyles &coulomb, const NearStyles &tail)
{
  find_accuracy();
  sog2d::Setup setup{accuracy};
  if (coulomb.any()) setup.coulomb = coulomb_setup(coulomb);
  if (tail.any()) setup.dispersion = dispersion_setup(tail);
  setup.precision = precision_;
  setup.needs_double = needs_double_precision(*lmp);
  setup.verify_samples = verify_samples_;
  return setup;
}

sog2d::TermSetup Settings::term_setup(sog2d::Law law, const NearStyles &styles) const
{
  sog2d::TermSetup setup;
  sog2d::Request &request = setup.request;
  request.cutoff = styles.cutoff();
  request.unit_length = std::max(force->angstrom, request.cutoff / 100);  // colloids have no atoms
  request.ewald = styles.is_ewald();
  request.exact_table = styles.wants_exact_table();
  request.overrides = overrides_;
  setup.splitting_is_copied = styles.is_ewald() && !styles.can_follow_g_ewald();
  // Whether a hybrid leaves out pairs shows only once their types have charges.
  setup.may_become_partial = is_hybrid(*force);
  setup.insertions = insertions_of(*modify);
  setup.stock_tuning = stock_tuning(law, styles);
  return setup;
}

sog2d::TermSetup Settings::coulomb_setup(const NearStyles &styles) const
{
  sog2d::TermSetup setup = term_setup(sog2d::Law::COULOMB, styles);
  sog2d::Request &request = setup.request;
  setup.units = force->qqrd2e;
  request.unit_charge = force->qelectron;
  request.unit_force = unit_force() / force->qqrd2e;
  if (request.ewald && gewaldflag && (!stock_name_ || styles.has_fixed_g_ewald()))
    request.ewald_alpha = g_ewald_.given();
  if (request.ewald_alpha == 0 && styles.has_fixed_g_ewald())
    throw Unsupported(fmt::format(
        "Pair style {} cannot take a g_ewald from kspace style {}; give the one that its table or "
        "expression was made with, in 'kspace_modify gewald'",
        force->pair_style, force->kspace_style));
  if (stock_name_) return setup;
  if (gridflag) request.overrides.mesh = {nx_pppm, ny_pppm, nz_pppm};
  if (order > 0) request.overrides.width = order;
  return setup;
}

sog2d::TermSetup Settings::dispersion_setup(const NearStyles &styles) const
{
  sog2d::TermSetup setup = term_setup(sog2d::Law::DISPERSION, styles);
  sog2d::Request &request = setup.request;
  request.error = std::hypot(std::max(accuracy_real_6, 0.0), std::max(accuracy_kspace_6, 0.0));
  request.unit_charge = std::sqrt(two_charge_force * std::pow(force->angstrom, 7));
  request.unit_force = unit_force();
  if (request.ewald && gewaldflag_6 && !stock_name_) request.ewald_alpha = g_ewald_6_.given();
  return setup;
}

}  // namespace LAMMPS_NS::SOG2D
