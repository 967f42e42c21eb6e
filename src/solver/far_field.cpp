#include "solver/far_field.h"

#include <algorithm>

#include "solver/kernel_pair.h"
#include "support/collective.h"
#include "walls/moments.h"

namespace sog2d {
namespace {

constexpr std::array<int, 3> IN_PLANE{0, 1, 3};  // where xx, yy and xy stand in a Virial
constexpr std::array<int, 3> ACROSS{4, 5, 2};    // and xz, yz and zz

struct Sums {
  double weight = 0;
  double charge = 0;
  double charge2 = 0;
  double twice_energy = 0;
  Vec3 force{};
  double weighted_height = 0;
  Vec3 height_times_force{};
  InPlane strain{};
  double stretch = 0;
};

}  // namespace

FarField::FarField(const Plan &plan, const Cell &cell, const Decomposition &decomposition)
    : comm_(decomposition.comm()),
      plan_(plan),
      missing_sheet_potential_(plan.splitting.sheet_potential)
{
  if (plan.mid_range) stages_.push_back(mid_range_stage(plan, cell, decomposition));
  if (plan.long_range.variant == LongRangeVariant::FFT)
    stages_.push_back(long_range_fft_stage(plan, cell, decomposition));
  if (plan.long_range.variant == LongRangeVariant::DIRECT)
    stages_.push_back(long_range_direct_stage(plan, cell, comm_));

  self_potential_ = sum_gaussians(plan.splitting.gaussians, 0).value;
  // In its own plane a sheet has no long-range potential, but each mid-range Gaussian gives one.
  for (const Gaussian &gaussian : plan.mid_range_gaussians())
    missing_sheet_potential_ -= gaussian.over_plane();
}

void FarField::run_stages(const Frame &frame, Span<const Site> sites, const Pass &pass,
                          std::vector<Field> &fields)
{
  fields.assign(sites.size(), {});
  for (const auto &stage : stages_) stage->add_fields(frame, sites, pass, fields);
}

const Solution &FarField::solve(const Frame &frame, Span<const Site> sites, Wanted wanted)
{
  solution_.site_virials.clear();
  Sums sums;
  Pass pass;
  pass.precision = wanted.precision;
  if (wanted.virial || wanted.site_virials) pass.strain_sums = &sums.strain;
  const bool has_walls = frame.walls.reflect();
  if (pass.strain_sums && has_walls) pass.stretch_sum = &sums.stretch;
  std::vector<Field> &fields = solution_.fields;
  run_stages(frame, sites, pass, fields);

  Sums mine = sums;  // a copy whose address is never taken can stay in registers
  const Span<const Site> anchoring = wanted.anchoring.empty() ? sites : wanted.anchoring;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    mine.weight += std::abs(anchoring[i].q);
    for (int axis = 0; axis < 3; ++axis) mine.force[axis] += sites[i].q * fields[i].e[axis];
  }
  for (std::size_t i = 0; i < sites.size() && !wanted.forces_only; ++i) {
    const double q = sites[i].q;
    const double z = sites[i].z - frame.middle;
    mine.charge += q;
    mine.charge2 += q * q;
    mine.twice_energy += q * (fields[i].potential - q * self_potential_);
    mine.weighted_height += std::abs(anchoring[i].q) * z;
    for (int axis = 0; axis < 3; ++axis) mine.height_times_force[axis] += z * q * fields[i].e[axis];
  }
  sums = mine;
  sum_over_ranks(comm_, &sums);

  for (int c = 0; c < 3; ++c)
    solution_.anchor_field[c] = sums.weight > 0 ? -sums.force[c] / sums.weight : 0;
  if (has_walls) solution_.anchor_field[2] = 0;
  if (wanted.forces_only) {
    add_sheets(frame, sites, wanted);
    return solution_;
  }

  const double background = complete_potentials(frame.cell, sites, sums.charge);
  solution_.energy = (sums.twice_energy + background * sums.charge) / 2;

  // Every wave's energy goes as 1 / area; the self term does not. z has no period, so its
  // components are sums of z times force, except where walls take up some of it.
  const double wave_energy = solution_.energy + self_potential_ * sums.charge2 / 2;
  for (int c = 0; c < 3; ++c) {
    solution_.virial[IN_PLANE[c]] = sums.strain[c] + (c < 2 ? wave_energy : 0);
    solution_.virial[ACROSS[c]] =
        sums.height_times_force[c] + sums.weighted_height * solution_.anchor_field[c];
  }
  if (has_walls) solution_.virial[2] = sums.stretch;
  if (wanted.site_virials) find_site_virials(frame, sites);
  add_sheets(frame, sites, wanted);

  if (wanted.energy_shift == 0 || sums.charge2 == 0) return solution_;
  solution_.energy += wanted.energy_shift;
  const double per_charge = 2 * wanted.energy_shift / sums.charge2;
  for (std::size_t i = 0; i < sites.size(); ++i) fields[i].potential += per_charge * sites[i].q;
  return solution_;
}

const Solution &FarField::sample(const Frame &frame, Span<const Site> sites,
                                 const std::vector<bool> &marked, Sampling sampling)
{
  run_stages(frame, sites,
             {std::nullopt, nullptr, &marked, sampling.precision, sampling.keeps_density},
             solution_.fields);
  double charge = 0;
  for (const Site &site : sites) charge += site.q;
  sum_over_ranks(comm_, &charge);
  complete_potentials(frame.cell, sites, charge);
  add_sheets(frame, sites, {false, false, true});
  solution_.anchor_field = {};
  return solution_;
}

double FarField::complete_potentials(const Cell &cell, Span<const Site> sites, double net_charge)
{
  const double background = missing_sheet_potential_ * net_charge / cell.area();
  for (std::size_t i = 0; i < sites.size(); ++i)
    solution_.fields[i].potential += background - sites[i].q * self_potential_;
  return background;
}

// The images' zero wave, as far as no stage has it: the close ones' constants, and all of the
// others.
void FarField::add_sheets(const Frame &frame, Span<const Site> sites, const Wanted &wanted)
{
  if (!frame.walls.reflect()) return;
  const Optics optics = optics_of(plan_, frame);
  const Sheets sheets = optics.walls.sheets_beyond(optics.close_images);
  const Moments moments = moments_about(frame.walls.origin(), sites, comm_);
  const double per_area = 1 / frame.cell.area();
  double constant = 0;
  for (const Image &image : optics.close_images)
    constant += image.strength * plan_.splitting.sheet_potential * moments.charge * per_area;

  // Both parts go as 1 / area, and the sheets' part as the heights.
  const auto add_virial = [](double of_sheets, double of_constant, Virial &virial) {
    virial[0] += of_sheets + of_constant, virial[1] += of_sheets + of_constant;
    virial[2] -= of_sheets;
  };
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const Field field = sheets.at(sites[i].z - frame.middle, moments);
    solution_.fields[i].add(per_area, field);
    solution_.fields[i].potential += constant;
    if (wanted.site_virials)
      add_virial(sites[i].q * per_area * field.potential / 2, sites[i].q * constant / 2,
                 solution_.site_virials[i]);
  }
  const Field at_origin = sheets.at(sheets.origin, moments);
  const double of_sheets =
      per_area * (moments.charge * at_origin.potential - moments.dipole * at_origin.e[2]) / 2;
  solution_.energy += of_sheets + moments.charge * constant / 2;
  add_virial(of_sheets, moments.charge * constant / 2, solution_.virial);
}

// Half of r_ij f_ij, summed over j. In the plane that takes the strain kernels. Across it,
// z_i - z_j splits into z_i times the force, less the force from the charges q_j z_j.
void FarField::find_site_virials(const Frame &frame, Span<const Site> sites)
{
  std::vector<Virial> &virials = solution_.site_virials;
  virials.resize(sites.size());
  for (int c = 0; c < 3; ++c) {
    run_stages(frame, sites, {c, nullptr}, spare_fields_);
    for (std::size_t i = 0; i < sites.size(); ++i) {
      const double waves = solution_.fields[i].potential + sites[i].q * self_potential_;
      virials[i][IN_PLANE[c]] = sites[i].q * (spare_fields_[i].potential + (c < 2 ? waves : 0)) / 2;
    }
  }

  spare_sites_.assign(sites.begin(), sites.end());
  for (Site &site : spare_sites_) site.q *= site.z - frame.middle;
  run_stages(frame, spare_sites_, {}, spare_fields_);
  for (std::size_t i = 0; i < sites.size(); ++i)
    for (int c = 0; c < 3; ++c)
      virials[i][ACROSS[c]] =
          (spare_sites_[i].q * solution_.fields[i].e[c] - sites[i].q * spare_fields_[i].e[c]) / 2;
  if (frame.walls.reflect()) {
    Pass stretched;
    stretched.is_stretched = true;
    run_stages(frame, sites, stretched, spare_fields_);
    for (std::size_t i = 0; i < sites.size(); ++i)
      virials[i][2] = sites[i].q * spare_fields_[i].potential / 2;
  }

  // Pair forces on a mesh are opposite only to within the accuracy. Sharing out the difference
  // makes the sites' virials add up to the total.
  std::array<double, 4> totals{};
  for (std::size_t i = 0; i < sites.size(); ++i) {
    for (int c = 0; c < 3; ++c) totals[c] += virials[i][ACROSS[c]];
    totals[3] += std::abs(sites[i].q);
  }
  sum_over_ranks(comm_, &totals);
  for (std::size_t i = 0; i < sites.size() && totals[3] > 0; ++i)
    for (int c = 0; c < 3; ++c)
      virials[i][ACROSS[c]] +=
          (solution_.virial[ACROSS[c]] - totals[c]) * std::abs(sites[i].q) / totals[3];
}

std::size_t FarField::bytes() const
{
  std::size_t sum = bytes_of(solution_.fields, solution_.site_virials, spare_fields_, spare_sites_);
  for (const auto &stage : stages_) sum += stage->bytes();
  return sum;
}

}  // namespace sog2d
