#include "control/charge_tracker.h"

#include <cmath>
#include <utility>

#include "control/likeness.h"
#include "support/communicator.h"
#include "support/refusal.h"
#include "support/threads.h"

namespace sog2d {
namespace {

// In unit charges. Past these, squared errors would leave the range of a double.
constexpr double LARGEST_CHARGE = 1e20;
constexpr double SMALLEST_CHARGE = 1e-20;

constexpr double NARROWEST_GAP = 1e-3;  // in cutoffs, which then span a thousand images
constexpr double FURTHEST_WALL = 1e6;   // heights measured from there keep ten digits

void check_walls(const Charges &charges, const Census &census, double cutoff,
                 const Communicator &comm)
{
  const Interval &gap = census.walls.gap;
  if (gap != Interval::everything() && !census.cell.is_slab())
    throw Refusal("walls need a slab, with two periodic axes; remove them");
  if (!(gap.length() >= NARROWEST_GAP * cutoff))
    throw Refusal(text("wall zlo is at ", gap.low, " and wall zhi at ", gap.high,
                       "; put zlo below zhi, by at least ", NARROWEST_GAP, " cutoffs"));
  for (const auto &[z, reflection] :
       {std::pair(gap.low, census.walls.below), {gap.high, census.walls.above}})
    if (reflection != 0 && !(std::abs(z - census.mean[2]) <= FURTHEST_WALL * cutoff))
      throw Refusal(text("the wall at ", z, " is over ", FURTHEST_WALL,
                         " cutoffs from the charges; remove it"));
  if (census.count == 0 || (gap.low < census.extent[2].low && census.extent[2].high < gap.high))
    return;
  struct Stray {
    std::uint64_t id;
    double z;
  };
  std::vector<Stray> mine;
  for (std::size_t i = 0; i < charges.sites.size() && mine.empty(); ++i)
    if (const double z = charges.sites[i].z; z <= gap.low || z >= gap.high)
      mine.push_back({charges.ids[i], z});
  const auto [id, z] = gather_from_ranks(comm, mine).front();
  throw Refusal(text("the charge of atom ", id, " is at z = ", z, ", on or beyond the wall at ",
                     z <= gap.low ? gap.low : gap.high,
                     "; hold charges off it with a fix wall, or move the wall"));
}

}  // namespace

void ChargeTracker::observe(const Charges &charges, const Census &census, const Request &request,
                            bool is_start, bool is_trial, const Communicator &comm)
{
  if (!(census.q2 <= square(LARGEST_CHARGE * request.unit_charge)))
    throw Refusal(text("some charge is of the order of ", LARGEST_CHARGE,
                       " elementary charges or more; check what sets the charges"));
  check_walls(charges, census, request.cutoff, comm);
  if (is_start && last_ && !is_same_structure(*last_, charges, census, request, comm))
    last_.reset();
  now_ = {census, anchor_for(census, is_trial), *charges.site_mixing};
}

// The anchor moves with the centre of the charges, so that a weak charge feels little of it. It
// stays put in a trial move, when sites come or go, and when only charges change: otherwise one
// site would shift the mesh under all the others, and change their errors. Between walls it does
// not move in z.
Vec3 ChargeTracker::anchor_for(const Census &census, bool is_trial) const
{
  const Census &seen = now_.census;
  if (census.mean == seen.mean && census.place_fingerprint == seen.place_fingerprint &&
      census.cell == seen.cell && !(census.walls != seen.walls))
    return now_.anchor;
  Vec3 anchor = census.centre;
  if (census.walls.reflect()) anchor[2] = last_ ? last_->anchored.anchor[2] : census.walls.origin();
  if (!last_) return anchor;

  // Centres with different weights cannot be compared, so then the plain mean tells the motion.
  const Census &before = last_->anchored.census;
  const bool is_recharged = differs(before.weight_fingerprint, census.weight_fingerprint, 1e-11);
  const Vec3 Census::*middle = is_recharged ? &Census::mean : &Census::centre;
  const bool stays = is_trial || census.count != before.count;

  // The anchor's offset is strained with the cell, as the virial takes it to be.
  Vec3 offset = last_->anchored.anchor;
  for (int c = 0; c < 3 && !stays; ++c) offset[c] -= (before.*middle)[c];
  if (census.cell != before.cell) offset = before.cell.strained_to(census.cell, offset);
  for (int c = 0; c < (census.walls.reflect() ? 2 : 3); ++c)
    anchor[c] = offset[c] + (stays ? 0 : (census.*middle)[c]);
  return anchor;
}

void ChargeTracker::remember(Span<const Site> sites)
{
  if (!last_) last_.emplace();
  last_->anchored = now_;
  copy_in_shares(sites, last_->sites);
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
