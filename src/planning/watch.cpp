#include "planning/watch.h"

#include "support/refusal.h"

namespace sog2d {
namespace {

// In unit charges. Past these, squared errors would leave the range of a double.
constexpr double LARGEST_CHARGE = 1e20;
constexpr double SMALLEST_CHARGE = 1e-20;

}  // namespace

void Watch::observe(const Charges &charges, const Request &request, bool is_trial, MPI_Comm comm)
{
  const Census census = take_census(charges, request.least_charge, comm);
  if (!(census.q2 <= square(LARGEST_CHARGE * request.unit_charge)))
    throw Refusal(text("some charge is of the order of ", LARGEST_CHARGE,
                       " elementary charges or more; check what sets the charges"));
  now_ = {census, census.mean};
  if (!last_) return;

  // The anchor's offset from the mean is strained with the cell, as the virial takes it to be.
  const auto &[before, anchor] = last_->pose;
  const bool stays = is_trial || census.count != before.count;
  Vec3 offset = anchor;
  for (int c = 0; c < 3 && !stays; ++c) offset[c] -= before.mean[c];
  if (census.cell != before.cell) offset = before.cell.strained_to(census.cell, offset);
  for (int c = 0; c < 3; ++c) now_.anchor[c] = offset[c] + (stays ? 0 : census.mean[c]);
}

void Watch::remember(Span<const Site> sites)
{
  if (!last_) last_.emplace();
  last_->pose = now_;
  last_->sites.assign(sites.begin(), sites.end());
}

bool is_charged(const Census &census, const Request &request)
{
  return census.q2 > square(SMALLEST_CHARGE * request.unit_charge);
}

Census planning_census(Census census, const Request &request)
{
  if (is_charged(census, request)) return census;
  census.count = 2;
  census.q2 = 2 * square(request.unit_charge);
  census.q4 = 2 * square(square(request.unit_charge));
  return census;
}

}  // namespace sog2d
