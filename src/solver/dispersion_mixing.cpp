#include "solver/dispersion_mixing.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sog2d {

void DispersionMixing::add_types(const Atoms &atoms, const Communicator &comm)
{
  present_.add(atoms, all, comm);
  are_types_new_ = true;
}

const std::shared_ptr<const Mixing> &DispersionMixing::mixing(DispersionCoefficients &coefficients,
                                                              int type_count,
                                                              const Request &request, double cutoff)
{
  const bool is_other_cutoff = std::exchange(cutoff_, cutoff) != cutoff;
  if (!coefficients.have_changed() && !are_types_new_ && !is_other_cutoff) return mixing_;
  const int kinds = type_count + 1;
  Matrix energies(kinds, std::vector<double>(kinds));
  double largest = 0;
  for (int i = 1; i < kinds; ++i)
    for (int j = i; j < kinds && present_.has(i); ++j) {
      if (present_.has(j)) energies[i][j] = energies[j][i] = -coefficients.between(i, j);
      largest = std::max(largest, std::abs(energies[i][j]));
    }
  are_types_new_ = false;
  if (energies == energies_ && !is_other_cutoff) return mixing_;

  // What is left out is missing inside the cutoff too, where a liquid's atom has a far-field energy
  // of up to 1e4 C / cutoff^6. The cap keeps it a small part of the bias allowed in a tension.
  const double energy = 1e4 * largest / std::pow(cutoff, 6);
  const double tolerance = std::min(5e-5, 0.3 * request.error * request.unit_length / energy);
  energies_ = std::move(energies);
  mixing_ = std::make_shared<Mixing>(mixing_of(energies_, tolerance));
  return mixing_;
}

}  // namespace sog2d
