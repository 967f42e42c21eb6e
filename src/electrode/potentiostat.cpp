#include "electrode/potentiostat.h"

#include <cmath>
#include <numeric>

#include "support/geometry.h"

namespace sog2d {

Potentiostat::Potentiostat(ElectrodeHost &host, const ElectrodeSetup &setup)
    : host_(host),
      setup_(setup),
      potentials_(setup.electrodes.size()),
      induced_(setup.electrodes.size())
{
}

std::vector<double> Potentiostat::targets() const
{
  std::vector<double> values = host_.targets();
  if (setup_.ensemble == Ensemble::CHARGE && setup_.is_neutral)
    values.back() = -std::accumulate(values.begin(), values.end() - 1, 0.0);
  return values;
}

/// Those at which the electrodes carry these total charges.
std::vector<double> Potentiostat::potentials_for(const Capacitance &capacitance,
                                                 std::vector<double> totals) const
{
  for (std::size_t n = 0; n < totals.size(); ++n) totals[n] -= induced_[n];
  return capacitance.potentials_for(totals);
}

// A source behind a noisy resistor: Deissenbeck et al., Phys. Rev. Lett. 126, 136803 (2021).
double Potentiostat::fluctuating_charge(const Capacitance &capacitance,
                                        const std::vector<double> &totals)
{
  const Capacitance::Table &c = capacitance.of_electrodes();
  const double of_cell = capacitance.is_neutral() ? c[0][0]
                                                  : (c[0][0] * c[1][1] - square(c[0][1])) /
                                                        (c[0][0] + c[1][1] + 2 * c[0][1]);
  const std::vector<double> now = potentials_for(capacitance, totals);
  const std::vector<double> wanted = targets();
  const auto [memory, thermal_energy, random] = host_.noise();
  const double variance = thermal_energy * of_cell;
  return (totals[1] - totals[0]) / 2 +
         of_cell * ((wanted[1] - wanted[0]) - (now[1] - now[0])) * (1 - memory) +
         std::sqrt(variance * (1 - memory * memory)) * random;
}

void Potentiostat::shift_to_total(const Capacitance &capacitance, double total)
{
  double missing = total - std::accumulate(induced_.begin(), induced_.end(), 0.0);
  double per_potential = 0;
  for (const std::vector<double> &row : capacitance.of_electrodes()) {
    missing -= std::inner_product(row.begin(), row.end(), potentials_.begin(), 0.0);
    per_potential += std::accumulate(row.begin(), row.end(), 0.0);
  }
  for (double &potential : potentials_) potential += missing / per_potential;
}

void Potentiostat::solve(const Capacitance &capacitance, const Partition &electrodes,
                         const std::vector<double> &outside, std::vector<double> &charges)
{
  const bool fluctuates = setup_.ensemble == Ensemble::TEMPERATURE;
  const std::vector<double> last_totals =
      fluctuates ? electrodes.sums(charges) : std::vector<double>();
  charges = capacitance.induced_by(outside);
  induced_ = electrodes.sums(charges);
  if (fluctuates) {
    const double charge = fluctuating_charge(capacitance, last_totals);
    potentials_ = potentials_for(capacitance, {-charge, charge});
  } else {
    potentials_ =
        setup_.ensemble == Ensemble::CHARGE ? potentials_for(capacitance, targets()) : targets();
  }
  if (const std::optional<double> total = host_.total_charge()) shift_to_total(capacitance, *total);
  capacitance.add_charges_for(potentials_, charges);
}

Relaxation Potentiostat::relax(const Elastance &elastance, const Partition &electrodes,
                               std::vector<double> outside, std::vector<double> &charges)
{
  const bool holds_charges = setup_.ensemble == Ensemble::CHARGE;
  Constraints constraints;
  if (holds_charges) {
    constraints = {electrodes, targets()};
  } else {
    potentials_ = targets();
    electrodes.add(-1, potentials_, outside);
    if (const std::optional<double> total = host_.total_charge(); total || setup_.is_neutral)
      constraints = {electrodes.as_one(), {total.value_or(0)}};
  }
  Relaxation result =
      sog2d::relax(charges, outside, elastance, electrodes, constraints, setup_.threshold);
  if (holds_charges) potentials_ = electrodes.means(result.potentials);
  return result;
}

}  // namespace sog2d
