#pragma once

#include <functional>

#include "electrode/gaussian_charge.h"
#include "electrode/symmetric_matrix.h"
#include "support/cell.h"
#include "support/communicator.h"

namespace sog2d {

/// Is told which fraction of a long job is done.
using Progress = std::function<void(double)>;

/// The potential at each Gaussian from a unit charge on each, with all images, to about 1e-10.
/// Two that are further apart than `reach` act as points. It depends on no plan.
SymmetricMatrix elastance_of(const Cell &cell, Span<const GaussianCharge> charges, double reach,
                             const Communicator &comm, const Progress &progress);

}  // namespace sog2d
