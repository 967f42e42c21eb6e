#include "electrode/electrode_atoms.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "atom.h"
#include "support/collective.h"
#include "support/refusal.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::Refusal;
using sog2d::text;

struct Member {
  std::size_t electrode;
  tagint id;
  int type;
  sog2d::GaussianCharge gaussian;
};

double hardness_of(int type, const ElectrodeOptions &options)
{
  if (options.hardness_of_types.empty()) return 0;
  const auto found = options.hardness_of_types.find(type);
  if (found == options.hardness_of_types.end())
    throw Refusal(text("some electrode types have Thomas-Fermi parameters, and type ", type,
                       " has none; give them with 'fix_modify tf'"));
  return found->second;
}

}  // namespace

const double *ElectrodeAtoms::etas(const ElectrodeOptions &options) const
{
  if (options.eta_property.empty()) return nullptr;
  int is_real = 0;
  int columns = 0;
  const std::string &name = options.eta_property;
  const int index =
      utils::strmatch(name, "^d_") ? atom->find_custom(name.c_str() + 2, is_real, columns) : -1;
  if (index < 0 || !is_real || columns != 0)
    throw Refusal(text("there is no per-atom vector ", name,
                       " for eta; define one with 'fix property/atom d_NAME'"));
  return atom->dvector[index];
}

void ElectrodeAtoms::enrol(const ElectrodeOptions &options, int oxygen_type)
{
  const double *own_etas = etas(options);
  std::vector<Member> members;
  for (std::size_t n = 0; n < options.electrodes.size(); ++n)
    for (int i = 0; i < atom->nlocal; ++i)
      if (const double *x = atom->x[i]; atom->mask[i] & options.electrodes[n].mask)
        members.push_back({n,
                           atom->tag[i],
                           atom->type[i],
                           {{x[0], x[1], x[2]}, own_etas ? own_etas[i] : options.eta}});
  members = sog2d::gather_from_ranks(world, members);
  std::sort(members.begin(), members.end(), [](const Member &a, const Member &b) {
    return std::tie(a.electrode, a.id) < std::tie(b.electrode, b.id);
  });

  mask_ = options.mask();
  electrodes_.ends.assign(options.electrodes.size(), 0);
  ids_.clear(), gaussians_.clear(), row_of_id_.clear();
  for (auto &[electrode, id, type, gaussian] : members) {
    if (!row_of_id_.emplace(id, static_cast<int>(ids_.size())).second)
      throw Refusal(text("atom ", id, " is in two electrodes; their groups may not overlap"));
    if (!(gaussian.eta > 0)) throw Refusal(text("atom ", id, " needs a positive eta"));
    if (type == oxygen_type)
      throw Refusal(text("atom ", id, " is a TIP4P oxygen; take it out of the electrode"));
    gaussian.hardness = hardness_of(type, options);
    ids_.push_back(id), gaussians_.push_back(gaussian);
    electrodes_.ends[electrode] = ids_.size();
  }
  for (std::size_t n = 0; n < electrodes_.parts(); ++n)
    if (electrodes_.ends[n] == 0)
      throw Refusal(text("group ", options.electrodes[n].group, " has no atoms"));
  clock_.expire();
  follow();
}

bool ElectrodeAtoms::follow()
{
  if (!clock_.has_struck(*neighbor)) return false;
  rows_.assign(atom->nlocal + atom->nghost, NO_ROW);
  owned_.clear();
  double strangers = 0;
  for (int i = 0; i < atom->nlocal + atom->nghost; ++i) {
    if (!(atom->mask[i] & mask_)) continue;
    const auto found = row_of_id_.find(atom->tag[i]);
    if (found == row_of_id_.end())
      ++strangers;
    else
      rows_[i] = found->second;
    if (i < atom->nlocal) owned_.push_back(i);
  }
  std::array<double, 2> counts{static_cast<double>(owned_.size()), strangers};
  sog2d::sum_over_ranks(world, &counts);
  if (counts[0] != static_cast<double>(size()) || counts[1] > 0)
    throw Refusal("electrode atoms were lost, added or renumbered in a run; do that between runs");
  return true;
}

std::vector<double> ElectrodeAtoms::gathered(const double *of_atoms) const
{
  std::vector<double> all(size());
  for (const int i : owned_) all[rows_[i]] = of_atoms[i];
  sog2d::sum_over_ranks(world, all.data(), all.size());
  return all;
}

void ElectrodeAtoms::set_charges(const std::vector<double> &charges) const
{
  for (std::size_t i = 0; i < rows_.size(); ++i)
    if (rows_[i] != NO_ROW) atom->q[i] = charges[rows_[i]];
}

}  // namespace LAMMPS_NS::SOG2D
