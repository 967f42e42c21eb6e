#include "far/far_field.h"

#include <algorithm>

#include "far/kernel_pair.h"
#include "far/zero_wave.h"

namespace sog2d {

FarField::FarField(const Plan &plan, const Cell &cell, const Decomposition &decomposition)
    : comm_(decomposition.comm()),
      plan_(plan),
      self_potential_(sum_gaussians(plan.splitting.gaussians, 0).value),
      missing_zero_wave_(missing_zero_wave(plan, cell))
{
  if (plan.mid_range) mesh_stages_.push_back(mid_range_stage(plan, cell, decomposition));
  if (plan.long_range.variant == LongRangeVariant::FFT)
    mesh_stages_.push_back(long_range_fft_stage(plan, cell, decomposition));
  if (plan.long_range.variant == LongRangeVariant::DIRECT) direct_stage_.emplace(plan, cell);
}

template <typename Use>
void FarField::for_each_site(const Use &use) const
{
  for_each_share(sites_.size(), [&](Range share) {
    for (const std::size_t i : share) use(i);
  });
}

/// Adds up add(part, sites, pass, fields, totals) over the parts of the mixing. The pass has its
/// sums, if it wants any, in those totals.
template <typename Add>
void FarField::add_parts(Span<const Site> sites, const Pass &pass, std::vector<Field> &fields,
                         FieldTotals &totals, const Add &add)
{
  const Mixing &mixing = site_mixing_->or_plain();
  for (std::size_t p = 0; p < mixing.parts.size(); ++p) {
    const Mixing::Part &part = mixing.parts[p];
    FieldTotals of_part;
    Pass its_pass = pass;
    if (pass.strain_sums) its_pass.strain_sums = &of_part.strain;
    if (pass.stretch_sum) its_pass.stretch_sum = &of_part.stretch;
    if (site_mixing_->mixing) {
      site_mixing_->charge_for(part, sites, part_sites_);
      fill_in_shares(part_fields_, sites.size());
      add(p, part_sites_, its_pass, part_fields_, of_part);
      for_each_site([&](std::size_t i) {
        fields[i].add(part.sign * part.shares[site_mixing_->kinds[i]], part_fields_[i]);
      });
    } else {
      add(p, sites, its_pass, fields, of_part);
    }
    totals.add(part.sign, of_part);
  }
}

void FarField::add_mesh_fields(Span<const Site> sites, const Pass &pass, Span<Field> fields)
{
  const auto add = [&](Span<const Site> on_mesh) {
    for (const auto &stage : mesh_stages_) stage->add_fields(frame_, on_mesh, pass, fields);
  };
  if (!frame_.has_strays && plan_.long_range.variant != LongRangeVariant::PAIRS) return add(sites);
  StrayStage &strays = stray_stage_ ? *stray_stage_ : stray_stage_.emplace(plan_, comm_);
  add(strays.set_apart(frame_, sites));
  strays.add_fields(sites, fields);
}

void FarField::start_pass(Span<const Site> sites, const Pass &pass, std::vector<Field> &fields,
                          FieldTotals &totals, Reduction &reduction)
{
  fill_in_shares(fields, sites.size());
  moments_.resize(site_mixing_->or_plain().parts.size());
  add_parts(sites, pass, fields, totals,
            [&](std::size_t part, Span<const Site> charged, const Pass &its_pass,
                Span<Field> its_fields, FieldTotals & /*totals*/) {
              add_mesh_fields(charged, its_pass, its_fields);
              if (!direct_stage_) return;
              direct_stage_->find_moments(frame_, charged, moments_[part]);
              reduction.sum(moments_[part].data(), moments_[part].size());
            });
  for (std::size_t n = 0; n < mesh_stages_.size() && !moments_.empty(); ++n)
    mesh_stages_[n]->mesh().enter_fit(reduction);
}

bool FarField::finish_pass(Span<const Site> sites, const Pass &pass, std::vector<Field> &fields,
                           FieldTotals &totals)
{
  bool fits = true;
  for (std::size_t n = 0; n < mesh_stages_.size() && !moments_.empty(); ++n)
    fits = mesh_stages_[n]->mesh().settle_fit() && fits;
  if (!fits || !direct_stage_) return fits;
  DirectStage &direct = *direct_stage_;
  add_parts(sites, pass, fields, totals,
            [&](std::size_t part, Span<const Site> charged, const Pass &its_pass,
                Span<Field> its_fields, FieldTotals &its_totals) {
              direct.add_fields(frame_, charged, moments_[part], its_pass, its_fields, its_totals);
            });
  return true;
}

void FarField::find_spare_fields(Span<const Site> sites, const Pass &pass)
{
  FieldTotals unused;
  do {
    start_pass(sites, pass, spare_fields_, unused, reduction_.start());
    reduction_.run(comm_);
  } while (!finish_pass(sites, pass, spare_fields_, unused));
}

Pass FarField::main_pass()
{
  Pass pass;
  pass.precision = wanted_.precision;
  pass.only_at = wanted_.only_at;
  pass.keeps_density = wanted_.keeps_density;
  if (wanted_.virial || wanted_.site_virials) pass.strain_sums = &sums_.totals.strain;
  if (pass.strain_sums && frame_.walls.reflect()) pass.stretch_sum = &sums_.totals.stretch;
  return pass;
}

const Solution &FarField::solve(const MeshFrame &frame, Span<const Site> sites,
                                const Wanted &wanted, const SiteMixing &site_mixing)
{
  do {
    start(frame, sites, wanted, site_mixing, reduction_.start());
    reduction_.run(comm_);
  } while (!finish());
  return solution_;
}

void FarField::start(const MeshFrame &frame, Span<const Site> sites, const Wanted &wanted,
                     const SiteMixing &site_mixing, Reduction &reduction)
{
  frame_ = frame, sites_ = sites, wanted_ = wanted, site_mixing_ = &site_mixing;
  sums_ = {};
  start_pass(sites, main_pass(), solution_.fields, sums_.totals, reduction);
  couple_kinds();
  sum_over_sites();
  reduction.sum(&sums_), reduction.sum(part_charges_.data(), part_charges_.size());
}

void FarField::couple_kinds()
{
  const Mixing &mixing = site_mixing_->or_plain();
  own_couplings_.assign(mixing.strengths.size(), 0);
  for (const Mixing::Part &part : mixing.parts)
    for (std::size_t kind = 0; kind < own_couplings_.size(); ++kind)
      own_couplings_[kind] += part.sign * square(part.shares[kind]);
}

FarField::Sums FarField::sums_over(Range share) const
{
  const std::vector<Field> &fields = solution_.fields;
  Sums mine;  // whose address is never taken, so that it can stay in registers
  for (const std::size_t i : wanted_.only_at ? Range() : share) {
    mine.weight += std::abs(sites_[i].q);
    for (int c = 0; c < 3; ++c) mine.totals.force[c] += sites_[i].q * fields[i].e[c];
  }
  const bool has_walls = frame_.walls.reflect();
  const double origin = has_walls ? frame_.walls.origin() : 0;
  for (const std::size_t i : has_walls || !wanted_.forces_only ? share : Range())
    mine.multipoles.add(sites_[i].q, sites_[i].z - origin);
  for (const std::size_t i : has_walls &&wanted_.only_at ? share : Range())
    mine.weight += std::abs(sites_[i].q);
  for (const std::size_t i : !wanted_.forces_only && !wanted_.only_at ? share : Range()) {
    const double q = sites_[i].q, own = q * own_couplings_[site_mixing_->kind_of(i)];
    mine.own_coupling += q * own;
    mine.totals.twice_energy += q * (fields[i].potential - own * self_potential_);
  }
  for (int axis = frame_.cell.periods(); axis < 3 && (wanted_.virial || wanted_.site_virials);
       ++axis) {
    Vec3 moment{};
    double weighted = 0;
    for (const std::size_t i : share) {
      const double q = sites_[i].q, place = sites_[i].position()[axis] - frame_.middle[axis];
      weighted += std::abs(q) * place;
      for (int c = 0; c < 3; ++c) moment[c] += place * q * fields[i].e[c];
    }
    mine.weighted_position[axis] = weighted;
    for (int c = 0; c < 6; ++c)
      if (COLUMN_OF[c] == axis) mine.totals.moment[c] += moment[ROW_OF[c]];
  }
  return {mine.totals, mine.multipoles, mine.own_coupling, mine.weight, mine.weighted_position};
}

void FarField::sum_over_sites()
{
  add_doubles(sums_, sum_shares(sites_.size(), [&](Range share) { return sums_over(share); }));
  const std::vector<Mixing::Part> &parts = site_mixing_->or_plain().parts;
  part_charges_.assign(parts.size(), site_mixing_->mixing ? 0 : sums_.multipoles.charge);
  for (std::size_t p = 0; p < parts.size() && site_mixing_->mixing && !wanted_.forces_only; ++p)
    part_charges_[p] = sum_shares(sites_.size(), [&](Range share) {
      double sum = 0;
      for (const std::size_t i : share)
        sum += sites_[i].q * parts[p].shares[site_mixing_->kinds[i]];
      return sum;
    });
}

const Solution *FarField::finish()
{
  if (!finish_pass(sites_, main_pass(), solution_.fields, sums_.totals)) return nullptr;
  solution_.site_virials.clear();
  for (int c = 0; c < 3; ++c)
    solution_.anchor_field[c] =
        sums_.weight > 0 && !wanted_.only_at ? -sums_.totals.force[c] / sums_.weight : 0;
  if (frame_.walls.reflect()) solution_.anchor_field[2] = 0;

  if (!wanted_.forces_only) {
    solution_.energy = sums_.totals.twice_energy / 2 + complete_potentials();
    find_virial();
    if (wanted_.site_virials) find_site_virials();
  }
  if (frame_.walls.reflect()) add_sheets();

  if (wanted_.forces_only || wanted_.energy_shift == 0 || sums_.multipoles.q2 == 0)
    return &solution_;
  solution_.energy += wanted_.energy_shift;
  const double per_charge = 2 * wanted_.energy_shift / sums_.multipoles.q2;
  for_each_site([&](std::size_t i) { solution_.fields[i].potential += per_charge * sites_[i].q; });
  return &solution_;
}

/// Takes out each site's own potential, and adds the background, whose energy it returns.
double FarField::complete_potentials()
{
  const std::vector<Mixing::Part> &parts = site_mixing_->or_plain().parts;
  backgrounds_.assign(own_couplings_.size(), 0);
  double energy = 0;
  for (std::size_t p = 0; p < parts.size(); ++p) {
    const double background =
        parts[p].sign * missing_zero_wave_ * part_charges_[p] / frame_.cell.measure();
    energy += background * part_charges_[p] / 2;
    for (std::size_t kind = 0; kind < backgrounds_.size(); ++kind)
      backgrounds_[kind] += background * parts[p].shares[kind];
  }
  for_each_site([&](std::size_t i) {
    const int kind = site_mixing_->kind_of(i);
    solution_.fields[i].potential +=
        backgrounds_[kind] - sites_[i].q * own_couplings_[kind] * self_potential_;
  });
  return energy;
}

// Every wave's energy goes as one over the cell's measure; the self term does not. The components
// along an open axis are sums of position times force, except where walls take up some of it.
void FarField::find_virial()
{
  const FieldTotals &totals = sums_.totals;
  const double wave_energy = solution_.energy + self_potential_ * sums_.own_coupling / 2;
  // A distant stray would lend the anchor's force, which is only an error, a long lever.
  const Vec3 lever = frame_.has_strays ? Vec3{} : sums_.weighted_position;
  for (int c = 0; c < 6; ++c)
    solution_.virial[c] =
        frame_.cell.is_open(COLUMN_OF[c])
            ? totals.moment[c] + lever[COLUMN_OF[c]] * solution_.anchor_field[ROW_OF[c]]
            : totals.strain[c] + (c < 3 ? wave_energy : 0);
  if (frame_.walls.reflect()) solution_.virial[2] = totals.stretch;
}

// The images' zero wave, as far as no stage has it: the close ones' constants, and all of the
// others.
void FarField::add_sheets()
{
  const Multipoles sources = solution_.multipoles =
      without_rounding(sums_.multipoles, sums_.weight);
  const KernelOptions options = kernel_options(plan_, frame_);
  const Sheets sheets = options.walls.sheets_beyond(options.close_images);
  const double per_area = 1 / frame_.cell.area();
  double constant = 0;
  for (const Image &image : options.close_images)
    constant += image.strength * plan_.splitting.sheet_potential * sources.charge * per_area;

  // Both parts go as 1 / area, and the sheets' part as the heights.
  const auto add_virial = [](double of_sheets, double of_constant, Virial &virial) {
    virial[0] += of_sheets + of_constant, virial[1] += of_sheets + of_constant;
    virial[2] -= of_sheets;
  };
  for_each_site([&](std::size_t i) {
    const Field field = sheets.at(sites_[i].z - frame_.middle[2], sources);
    solution_.fields[i].add(per_area, field);
    solution_.fields[i].potential += constant;
    if (wanted_.site_virials)
      add_virial(sites_[i].q * per_area * field.potential / 2, sites_[i].q * constant / 2,
                 solution_.site_virials[i]);
  });
  const Field at_origin = sheets.at(sheets.origin, sources);
  const double of_sheets =
      per_area * (sources.charge * at_origin.potential - sources.dipole * at_origin.e[2]) / 2;
  solution_.energy += of_sheets + sources.charge * constant / 2;
  add_virial(of_sheets, sources.charge * constant / 2, solution_.virial);
}

// Half of r_ij f_ij, summed over j. Between periodic axes that takes the strain kernels.
void FarField::find_site_virials()
{
  std::vector<Virial> &virials = solution_.site_virials;
  virials.resize(sites_.size());
  for (int c = 0; c < 6; ++c) {
    if (frame_.cell.is_open(COLUMN_OF[c])) continue;
    find_spare_fields(sites_, {c, nullptr});
    for_each_site([&](std::size_t i) {
      const double q = sites_[i].q;
      const double waves = solution_.fields[i].potential +
                           q * own_couplings_[site_mixing_->kind_of(i)] * self_potential_;
      virials[i][c] = q * (spare_fields_[i].potential + (c < 3 ? waves : 0)) / 2;
    });
  }
  if (frame_.cell.is_open(2)) find_open_site_virials();
}

// Along an open axis, z_i - z_j splits into z_i times the force, less the force from the charges
// q_j z_j.
void FarField::find_open_site_virials()
{
  std::vector<Virial> &virials = solution_.site_virials;
  for (int axis = frame_.cell.periods(); axis < 3; ++axis) {
    generate_in_shares(spare_sites_, sites_.size(), [&](std::size_t i) {
      Site site = sites_[i];
      site.q *= site.position()[axis] - frame_.middle[axis];
      return site;
    });
    find_spare_fields(spare_sites_, {});
    for (int c = 0; c < 6; ++c)
      if (COLUMN_OF[c] == axis)
        for_each_site([&](std::size_t i) {
          virials[i][c] = (spare_sites_[i].q * solution_.fields[i].e[ROW_OF[c]] -
                           sites_[i].q * spare_fields_[i].e[ROW_OF[c]]) /
                          2;
        });
  }
  if (frame_.walls.reflect()) {
    Pass stretched;
    stretched.is_stretched = true;
    find_spare_fields(sites_, stretched);
    for_each_site(
        [&](std::size_t i) { virials[i][2] = sites_[i].q * spare_fields_[i].potential / 2; });
  }

  // Pair forces on a mesh are opposite only to within the accuracy. Sharing out the difference
  // makes the sites' virials add up to the total.
  Virial totals = sum_shares(virials.size(), [&](Range share) {
    Virial sum{};
    for (const std::size_t i : share) add_doubles(sum, virials[i]);
    return sum;
  });
  sum_over_ranks(comm_, &totals);
  for (int c = 0; c < 6 && sums_.weight > 0; ++c)
    if (frame_.cell.is_open(COLUMN_OF[c]))
      for_each_site([&](std::size_t i) {
        virials[i][c] += (solution_.virial[c] - totals[c]) * std::abs(sites_[i].q) / sums_.weight;
      });
}

std::size_t FarField::bytes() const
{
  std::size_t sum = bytes_of(solution_.fields, solution_.site_virials, part_fields_, spare_fields_,
                             part_sites_, spare_sites_);
  for (const auto &stage : mesh_stages_) sum += stage->bytes();
  return sum + (direct_stage_ ? direct_stage_->bytes() : 0) +
         (stray_stage_ ? stray_stage_->bytes() : 0);
}

}  // namespace sog2d
