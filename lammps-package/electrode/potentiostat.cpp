#include "electrode/potentiostat.h"

#include <cmath>
#include <numeric>

#include "force.h"
#include "support/geometry.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {

Potentiostat::Potentiostat(LAMMPS *lmp, const ElectrodeOptions &options)
    : Pointers(lmp),
      options_(options),
      potentials_(options.electrodes.size()),
      induced_(options.electrodes.size())
{
  if (options.thermostat) random_ = std::make_unique<RanMars>(lmp, options.thermostat->seed);
}

double Potentiostat::volt() const
{
  return force->qe2f / force->qqrd2e;
}

std::vector<double> Potentiostat::targets() const
{
  const bool are_charges = options_.ensemble == Ensemble::CHARGE;
  std::vector<double> values;
  values.reserve(options_.electrodes.size());
  for (const ElectrodeOptions::Electrode &electrode : options_.electrodes)
    values.push_back(electrode.target.value(lmp) * (are_charges ? 1 : volt()));
  if (are_charges && options_.is_neutral)
    values.back() = -std::accumulate(values.begin(), values.end() - 1, 0.0);
  return values;
}

/// Those at which the electrodes carry these total charges.
std::vector<double> Potentiostat::potentials_for(const sog2d::Capacitance &capacitance,
                                                 std::vector<double> totals) const
{
  for (std::size_t n = 0; n < totals.size(); ++n) totals[n] -= induced_[n];
  return capacitance.potentials_for(totals);
}

// A source behind a noisy resistor: Deissenbeck et al., Phys. Rev. Lett. 126, 136803 (2021).
double Potentiostat::fluctuating_charge(const sog2d::Capacitance &capacitance,
                                        const std::vector<double> &totals)
{
  const sog2d::Capacitance::Table &c = capacitance.of_electrodes();
  const double of_cell = capacitance.is_neutral() ? c[0][0]
                                                  : (c[0][0] * c[1][1] - sog2d::square(c[0][1])) /
                                                        (c[0][0] + c[1][1] + 2 * c[0][1]);
  const std::vector<double> now = potentials_for(capacitance, totals);
  const std::vector<double> wanted = targets();
  const auto [temperature, time, seed] = options_.thermostat.value();
  const double memory = std::exp(-update->dt / time);
  const double variance = force->boltz * temperature / force->qqrd2e * of_cell;
  return (totals[1] - totals[0]) / 2 +
         of_cell * ((wanted[1] - wanted[0]) - (now[1] - now[0])) * (1 - memory) +
         std::sqrt(variance * (1 - memory * memory)) * random_->gaussian();
}

void Potentiostat::shift_to_total(const sog2d::Capacitance &capacitance, double total)
{
  double missing = total - std::accumulate(induced_.begin(), induced_.end(), 0.0);
  double per_potential = 0;
  for (const std::vector<double> &row : capacitance.of_electrodes()) {
    missing -= std::inner_product(row.begin(), row.end(), potentials_.begin(), 0.0);
    per_potential += std::accumulate(row.begin(), row.end(), 0.0);
  }
  for (double &potential : potentials_) potential += missing / per_potential;
}

void Potentiostat::solve(const sog2d::Capacitance &capacitance, const sog2d::Partition &electrodes,
                         const std::vector<double> &outside, std::vector<double> &charges)
{
  const std::vector<double> last_totals = electrodes.sums(charges);
  charges = capacitance.induced_by(outside);
  induced_ = electrodes.sums(charges);
  if (options_.ensemble == Ensemble::TEMPERATURE) {
    const double charge = fluctuating_charge(capacitance, last_totals);
    potentials_ = potentials_for(capacitance, {-charge, charge});
  } else {
    potentials_ =
        options_.ensemble == Ensemble::CHARGE ? potentials_for(capacitance, targets()) : targets();
  }
  if (options_.total_charge) shift_to_total(capacitance, options_.total_charge->value(lmp));
  capacitance.add_charges_for(potentials_, charges);
}

sog2d::Relaxation Potentiostat::relax(const sog2d::Elastance &elastance,
                                      const sog2d::Partition &electrodes,
                                      std::vector<double> outside, std::vector<double> &charges)
{
  const bool holds_charges = options_.ensemble == Ensemble::CHARGE;
  sog2d::Constraints constraints;
  if (holds_charges) {
    constraints = {electrodes, targets()};
  } else {
    potentials_ = targets();
    electrodes.add(-1, potentials_, outside);
    if (options_.is_neutral || options_.total_charge)
      constraints = {{{charges.size()}}, {options_.total_charge.value_or(Setting()).value(lmp)}};
  }
  sog2d::Relaxation result =
      sog2d::relax(charges, outside, elastance, constraints, options_.threshold);
  if (holds_charges) potentials_ = electrodes.means(result.potentials);
  return result;
}

}  // namespace LAMMPS_NS::SOG2D
