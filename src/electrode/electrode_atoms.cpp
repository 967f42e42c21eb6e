#include "electrode/electrode_atoms.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "atoms/four_site_water.h"
#include "support/refusal.h"

namespace sog2d {
namespace {

struct Member {
  std::size_t electrode;
  std::int64_t id;
  int type;
  GaussianCharge gaussian;
};

double hardness_of(int type, const ElectrodeSetup &setup)
{
  if (setup.hardness_of_types.empty()) return 0;
  const auto found = setup.hardness_of_types.find(type);
  if (found == setup.hardness_of_types.end())
    throw Refusal(text("some electrode types have Thomas-Fermi parameters, and type ", type,
                       " has none; give them with 'fix_modify tf'"));
  return found->second;
}

}  // namespace

void ElectrodeAtoms::select(const Atoms &atoms, const ElectrodeSetup &setup, const double *etas)
{
  std::vector<Member> members;
  for (std::size_t n = 0; n < setup.electrodes.size(); ++n)
    for (int i = 0; i < atoms.owned; ++i)
      if (const double *x = atoms.position(i); atoms.groups[i] & setup.electrodes[n].mask)
        members.push_back(
            {n, atoms.ids[i], atoms.types[i], {{x[0], x[1], x[2]}, etas ? etas[i] : setup.eta}});
  members = gather_from_ranks(comm_, members);
  std::sort(members.begin(), members.end(), [](const Member &a, const Member &b) {
    return std::tie(a.electrode, a.id) < std::tie(b.electrode, b.id);
  });

  mask_ = setup.mask();
  electrodes_.ends.assign(setup.electrodes.size(), 0);
  ids_.clear(), gaussians_.clear(), row_of_id_.clear();
  for (auto &[electrode, id, type, gaussian] : members) {
    if (!row_of_id_.emplace(id, static_cast<int>(ids_.size())).second)
      throw Refusal(text("atom ", id, " is in two electrodes; their groups may not overlap"));
    if (!(gaussian.eta > 0)) throw Refusal(text("atom ", id, " needs a positive eta"));
    if (atoms.water && type == atoms.water->oxygen_type)
      throw Refusal(text("atom ", id, " is a TIP4P oxygen; take it out of the electrode"));
    gaussian.hardness = hardness_of(type, setup);
    ids_.push_back(id), gaussians_.push_back(gaussian);
    electrodes_.ends[electrode] = ids_.size();
  }
  for (std::size_t n = 0; n < electrodes_.parts(); ++n)
    if (electrodes_.ends[n] == 0)
      throw Refusal(text("group ", setup.electrodes[n].group, " has no atoms"));
  numbering_ = {};
  follow(atoms);
}

bool ElectrodeAtoms::follow(const Atoms &atoms)
{
  if (!numbering_.advance_to(atoms.numbering)) return false;
  rows_.assign(atoms.count(), NO_ROW);
  owned_.clear();
  double strangers = 0;
  for (int i = 0; i < atoms.count(); ++i) {
    if (!(atoms.groups[i] & mask_)) continue;
    const auto found = row_of_id_.find(atoms.ids[i]);
    if (found == row_of_id_.end())
      ++strangers;
    else
      rows_[i] = found->second;
    if (i < atoms.owned) owned_.push_back(i);
  }
  std::array<double, 2> counts{static_cast<double>(owned_.size()), strangers};
  sum_over_ranks(comm_, &counts);
  if (counts[0] != static_cast<double>(size()) || counts[1] > 0)
    throw Refusal("electrode atoms were lost, added or renumbered in a run; do that between runs");
  return true;
}

std::vector<double> ElectrodeAtoms::gathered(const double *of_atoms) const
{
  std::vector<double> all(size());
  for (const int i : owned_) all[rows_[i]] = of_atoms[i];
  sum_over_ranks(comm_, all.data(), all.size());
  return all;
}

void ElectrodeAtoms::set_charges(const std::vector<double> &charges, double *of_atoms) const
{
  for (std::size_t i = 0; i < rows_.size(); ++i)
    if (rows_[i] != NO_ROW) of_atoms[i] = charges[rows_[i]];
}

}  // namespace sog2d
