#include "electrode/capacitance.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "electrode/inversion.h"

namespace sog2d {

Capacitance::Capacitance(SymmetricMatrix inverse_elastance, Partition electrodes, bool is_neutral)
    : of_atoms_(std::move(inverse_elastance)),
      electrodes_(std::move(electrodes)),
      is_neutral_(is_neutral)
{
  if (is_neutral) make_neutral();
  const std::size_t count = electrodes_.parts();
  of_electrodes_.assign(count, std::vector<double>(count));
  for (std::size_t raised = 0; raised < count; ++raised) {
    std::vector<double> unit(count), potentials(electrodes_.rows());
    unit[raised] = 1;
    electrodes_.add(1, unit, potentials);
    responses_.push_back(of_atoms_.times(potentials));
    const std::vector<double> charges = electrodes_.sums(responses_.back());
    for (std::size_t i = 0; i < count; ++i) of_electrodes_[i][raised] = charges[i];
  }
  if (is_neutral) of_electrodes_.back() = std::vector<double>(count, of_electrodes_[0][0]);
  elastance_ = inverse_of(of_electrodes_);
}

// A common potential floats to wherever it leaves no net charge.
void Capacitance::make_neutral()
{
  std::vector<double> probe(of_atoms_.size(), 1);
  const std::vector<double> common = of_atoms_.times(probe);
  const double total = std::accumulate(common.begin(), common.end(), 0.0);

  // A matrix from a file may be neutral already, to the file's digits.
  probe.assign(probe.size(), 0), probe[0] = 1;
  const double noise =
      1e-11 * std::abs(of_atoms_.times(probe)[0]) * static_cast<double>(probe.size());
  if (std::abs(total) > noise) of_atoms_.add_outer(-1 / total, common);
}

std::vector<double> Capacitance::induced_by(const std::vector<double> &potentials) const
{
  std::vector<double> charges = of_atoms_.times(potentials);
  for (double &charge : charges) charge = -charge;
  return charges;
}

void Capacitance::add_charges_for(const std::vector<double> &potentials,
                                  std::vector<double> &charges) const
{
  for (std::size_t electrode = 0; electrode < responses_.size(); ++electrode)
    for (std::size_t row = 0; row < charges.size(); ++row)
      charges[row] += potentials[electrode] * responses_[electrode][row];
}

std::vector<double> Capacitance::potentials_for(std::vector<double> charges) const
{
  if (is_neutral_) charges.back() = 0;
  std::vector<double> potentials;
  for (const std::vector<double> &row : elastance_)
    potentials.push_back(std::inner_product(row.begin(), row.end(), charges.begin(), 0.0));
  return potentials;
}

}  // namespace sog2d
