// What the settings mean when the style stands in for a stock solver.

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numeric>
#include <utility>

#include "atom.h"
#include "comm.h"
#include "domain.h"
#include "host/boundaries.h"
#include "host/compat.h"
#include "host/ranks.h"
#include "host/unsupported.h"
#include "kspace/settings.h"
#include "mesh/local_mesh.h"
#include "planning/pppm_model.h"
#include "planning/stock_error.h"

namespace LAMMPS_NS::SOG2D {

void Settings::take_place_of(const char *stock_name)
{
  stock_name_ = stock_name;
  order = stock_order(), differentiation_flag = 0;
  if (stands_in_for("msm")) scalar_pressure_flag = 1, warn_nonneutral = 0;
}

bool Settings::stands_in_for(const char *family) const
{
  return stock_name_ && utils::strmatch(stock_name_, std::string("^") + family);
}

int Settings::stock_order() const
{
  constexpr int OF_MSM = 10;
  return stands_in_for("msm") ? OF_MSM : STOCK_ORDER;
}

void Settings::set_tuning_aside(bool keeps_g_ewald)
{
  if (gridflag && stands_in_for("msm"))
    throw Unsupported(
        "'kspace_modify mesh' sets the accuracy of msm, which sog2d cannot estimate; remove it");
  const std::initializer_list<std::pair<bool, const char *>> tuning{
      {gridflag, " mesh"},
      {order != stock_order(), " order"},
      {gewaldflag && !keeps_g_ewald, " gewald"},
      {gridflag_6, " mesh/disp"},
      {gewaldflag_6, " gewald/disp"},
      {differentiation_flag, " diff"},
      {kewaldflag, " kmax/ewald"}};
  std::string given;
  for (const auto &[was_given, keyword] : tuning)
    if (was_given) given += keyword;
  if (!given.empty())
    notice_once(fmt::format(
        "kspace_modify{} was tuned for {}, and is set aside: sog2d plans for the "
        "accuracy{}",
        given, stock_name_,
        stands_in_for("msm") ? "" : ", or for what those settings reach if that is tighter"));
  if (utils::strmatch(stock_name_, "/cg") && arguments_.size() > 1)
    notice_once(fmt::format(
        "the threshold of {} is set aside: sog2d counts every charge, however small", stock_name_));
  scalar_pressure_flag = 0;
}

std::unique_ptr<StockSolver> Settings::start_stock_solver()
{
  fftbench_.show(fftbench_.given());
  const auto two_ways = {&g_ewald_, &g_ewald_6_, &slab_volfactor_};
  for (TwoWayMember<double> *member : two_ways) member->show(member->given());
  auto stock = std::make_unique<StockSolver>(lmp, *this, stock_name_, arguments_);
  stock->init();
  g_ewald_.show(stock->get().g_ewald);
  g_ewald_6_.show(stock->get().g_ewald_6);
  slab_volfactor_.show(stock->get().slab_volfactor);
  return stock;
}

bool Settings::can_stock_solve() const
{
  if (!stock_name_ || wall_options_.any() || asks_for_dispersion_) return false;
  if (stands_in_for("msm") || !domain->nonperiodic) return true;
  const auto is_fixed = [&](int axis) {
    constexpr int FIXED_FACE = 1;
    return domain->boundary[axis][0] == FIXED_FACE && domain->boundary[axis][1] == FIXED_FACE;
  };
  if (wireflag)
    return utils::strmatch(stock_name_, "/electrode") && is_fixed(0) && is_fixed(1) &&
           domain->zperiodic && !domain->triclinic;
  return slabflag && is_slab_open_in_z(*lmp) && is_fixed(2) &&
         (!domain->triclinic || STOCK_SERVES_TRICLINIC_SLABS);
}

// The stock solvers take the charges to fill the box, so an almost empty one costs them little.
double Settings::stock_coupling() const
{
  double squares = std::inner_product(atom->q, atom->q + atom->nlocal, atom->q, 0.0);
  sum_over_ranks(ranks_of(world), &squares);
  if (squares == 0) return 0;
  return force->qqrd2e * sog2d::coupling_of(squares, static_cast<double>(atom->natoms),
                                            domain->xprd * domain->yprd * domain->zprd);
}

bool Settings::is_stock_bounded(const NearStyles &coulomb) const
{
  if (gridflag || gridflag_6 || stands_in_for("ewald")) return true;
  if (!coulomb.any()) return false;
  const double coupling = stock_coupling();
  const double volume = domain->xprd * domain->yprd * domain->zprd;
  const double meshed = volume * std::max(slab_volfactor_.given(), 1.0);
  return coupling > 0 &&
         sog2d::is_enough_for_pppm(std::cbrt(meshed / (sog2d::MOST_POINTS_PER_RANK * comm->nprocs)),
                                   order, coulomb.cutoff(), accuracy, coupling);
}

// A real pppm cannot be asked: its end would free all plans of FFTW, ours among them.
double Settings::g_ewald_of_pppm(double cutoff, double coupling, double first_guess)
{
  const sog2d::Vec3 box{domain->xprd, domain->yprd, domain->zprd};
  const sog2d::PppmModel model{{box[0], box[1], box[2] * std::max(slab_volfactor_.given(), 1.0)},
                               box[0] * box[1] * box[2],
                               coupling,
                               cutoff,
                               order};
  sog2d::Vec3 points{1.0 * nx_pppm, 1.0 * ny_pppm, 1.0 * nz_pppm};
  if (!gridflag) points = model.points_for(accuracy, first_guess);
  if (!gridflag && domain->triclinic) {
    for (int axis = 0; axis < 3; ++axis) points[axis] /= box[axis];
    lamda2xT(points.data(), points.data());
    for (double &count : points) count = std::floor(count) + 1;
  }
  for (double &count : points) count = sog2d::rounded_up_for_pppm(count);
  if (domain->triclinic) x2lamdaT(points.data(), points.data());
  sog2d::Vec3 spacings;
  for (int axis = 0; axis < 3; ++axis)
    spacings[axis] = (domain->triclinic ? 1 : model.lengths[axis]) / points[axis];
  return model.balanced_g_ewald(spacings, first_guess);
}

double Settings::stock_g_ewald(const NearStyles &coulomb)
{
  if (gewaldflag) return g_ewald_.given();
  constexpr double LEAST_REACH =
      2.5;  // times the cutoff, if there is no stock solver to agree with
  const double coupling = stock_coupling();
  double found = std::max(sog2d::first_g_ewald(coulomb.cutoff(), accuracy, coupling),
                          can_stock_solve() ? 0 : LEAST_REACH / coulomb.cutoff());
  // Ewald's sums keep that first guess.
  if (coupling > 0 && can_stock_solve() && stands_in_for("pppm") && order > 0 &&
      order <= sog2d::PppmModel::HIGHEST_ORDER)
    found = g_ewald_of_pppm(coulomb.cutoff(), coupling, found);

  std::vector<double> settings{coulomb.cutoff(), accuracy, 1.0 * order, slab_volfactor_.given()};
  if (gridflag) settings.insert(settings.end(), {1.0 * nx_pppm, 1.0 * ny_pppm, 1.0 * nz_pppm});
  if (std::exchange(its_settings_, settings) != settings ||
      sog2d::differs(found, stock_g_ewald_, 0.05))
    stock_g_ewald_ = found;
  return stock_g_ewald_;
}

std::optional<sog2d::StockTuning> Settings::stock_tuning(sog2d::Law law,
                                                         const NearStyles &styles) const
{
  if (!stock_name_ || stands_in_for("msm")) return std::nullopt;
  const bool is_tail = law == sog2d::Law::DISPERSION;
  const bool is_dispersive = utils::strmatch(stock_name_, "/disp");
  sog2d::StockTuning tuning;
  tuning.pair_precision = styles.precision_of_stock_forms();
  tuning.coulomb_constant = force->qqrd2e;
  tuning.slab_factor = std::max(slab_volfactor_.given(), 1.0);
  if (is_tail ? gewaldflag_6 : gewaldflag)
    tuning.g_ewald = (is_tail ? g_ewald_6_ : g_ewald_).given();

  // Ewald's sums choose their waves so as just to meet the accuracy.
  if (stands_in_for("ewald")) {
    if (is_dispersive || !kewaldflag) return std::nullopt;
    tuning.points = {2 * kx_ewald, 2 * ky_ewald, 2 * kz_ewald};
    return tuning;
  }
  // Two staggered meshes cancel the odd aliases, which gains less than twice the order would.
  const bool is_staggered = stands_in_for("pppm/stagger");
  tuning.order = is_tail ? order_6 : order * (is_staggered ? 2 : 1);
  if (is_tail && gridflag_6) tuning.points = {nx_pppm_6, ny_pppm_6, nz_pppm_6};
  if (!is_tail && gridflag) tuning.points = {nx_pppm, ny_pppm, nz_pppm};
  // So do these, which search upwards from a mesh that is too coarse.
  if (!tuning.points && (is_dispersive || differentiation_flag || is_staggered))
    return std::nullopt;
  tuning.is_by_hand = tuning.points || tuning.g_ewald || tuning.order != STOCK_ORDER;
  return tuning;
}

}  // namespace LAMMPS_NS::SOG2D
