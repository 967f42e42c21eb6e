#include "control/plan_message.h"

#include "support/communicator.h"

namespace sog2d {

Choice agreed(Choice choice, const Communicator &comm, int root)
{
  const auto send = [=](auto &...members) { (broadcast(comm, root, members), ...); };
  // Bindings name every member, so a new one cannot be forgotten here.
  auto &[plan, variances, cost] = choice;
  auto &[splitting, covered, table_tolerance, mid_range, long_range] = plan;
  auto &[description, cutoff, gaussians, subtracted, cancelling, sheet_potential, residual, alpha,
         law] = splitting;
  send(variances, cost, covered, table_tolerance, mid_range, long_range);
  send(description, cutoff, gaussians, subtracted, cancelling, sheet_potential, residual, alpha,
       law);
  return choice;
}

}  // namespace sog2d
