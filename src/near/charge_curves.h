#pragma once

// Changes to Coulomb's law at short range, as curves for unit charges.

#include "near/curve.h"
#include "near/near_table.h"

namespace sog2d {

/// What turns the law between two induced charges into that of Thole, Chem. Phys. 59, 341 (1981).
/// The damped law holds in full for bonded pairs too.
Curve thole_damping(double scale, double screening, double cutoff);

/// What multiplies the law by the function of Tang and Toennies, J. Chem. Phys. 80, 3726 (1984),
/// which is 1 - c exp(-b r) times the series of exp(b r) up to an order.
Curve tang_toennies_damping(double scale, double b, double c, int order, double cutoff);

/// The whole interaction of a pair whose near field, by Ewald's splitting, has the soft core of
/// Beutler et al., Chem. Phys. Lett. 222, 529 (1994): scale erfc(alpha r) / sqrt(core2 + r^2).
/// The force is LAMMPS's, and so is not quite the derivative of the energy.
Curve soft_core(double scale, double core2, double alpha, double cutoff);

/// What a near field must add to the far field of this table, for a pair that has the `whole`
/// curve inside its cutoff and Coulomb's law beyond.
TermValue near_field_of(const Curve &whole, const NearTable &table, double r2, double factor);
Curve near_field_of(const Curve &whole, const NearTable &table);

}  // namespace sog2d
