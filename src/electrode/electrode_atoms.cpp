#include "electrode/electrode_atoms.h"

#include <algorithm>
#include <tuple>

#include "atoms/four_site_water.h"
#include "electrode/matrix_file.h"
#include "support/per_thread.h"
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

/// Those of all ranks, by electrode and then by ID.
template <typename Record>
std::vector<Record> in_order(const std::vector<Record> &mine, const Communicator &comm)
{
  std::vector<Record> all = gather_from_ranks(comm, mine);
  std::sort(all.begin(), all.end(), [](const Record &a, const Record &b) {
    return std::tie(a.electrode, a.id) < std::tie(b.electrode, b.id);
  });
  return all;
}

/// Small enough for sums to be exact.
double mark_of(std::int64_t id)
{
  return static_cast<double>(id % 65521);
}

}  // namespace

void ElectrodeAtoms::select(const Atoms &atoms)
{
  enrol_all(atoms);
  if (!are_vectors_whole()) {
    Partition shared{electrodes_.ends, comm_};
    for (std::size_t n = 0; n < shared.parts(); ++n) shared.sizes.push_back(electrodes_.size_of(n));
    electrodes_ = shared;
    ids_ = decltype(ids_)(), gaussians_ = decltype(gaussians_)(),
    row_of_id_ = decltype(row_of_id_)();
  }
  numbering_ = {};
  follow(atoms);
}

/// Checks them on all ranks at once.
void ElectrodeAtoms::enrol_all(const Atoms &atoms)
{
  const double *etas = host_.etas();
  std::vector<Member> members;
  for (std::size_t n = 0; n < setup_.electrodes.size(); ++n)
    for (int i = 0; i < atoms.owned; ++i)
      if (const double *x = atoms.position(i); atoms.groups[i] & setup_.electrodes[n].mask)
        members.push_back(
            {n, atoms.ids[i], atoms.types[i], {{x[0], x[1], x[2]}, etas ? etas[i] : setup_.eta}});
  members = in_order(members, comm_);

  electrodes_ = {std::vector<std::size_t>(setup_.electrodes.size())};
  least_eta_ = Interval::FAR, checksum_ = 0;
  ids_.clear(), gaussians_.clear(), row_of_id_.clear();
  for (auto &[electrode, id, type, gaussian] : members) {
    if (!row_of_id_.emplace(id, static_cast<int>(ids_.size())).second)
      throw Refusal(text("atom ", id, " is in two electrodes; their groups may not overlap"));
    if (!(gaussian.eta > 0)) throw Refusal(text("atom ", id, " needs a positive eta"));
    if (atoms.water && type == atoms.water->oxygen_type)
      throw Refusal(text("atom ", id, " is a TIP4P oxygen; take it out of the electrode"));
    gaussian.hardness = hardness_of(type, setup_);
    ids_.push_back(id), gaussians_.push_back(gaussian);
    electrodes_.ends[electrode] = ids_.size();
    least_eta_ = std::min(least_eta_, gaussian.eta), checksum_ += mark_of(id);
  }
  for (std::size_t n = 0; n < electrodes_.parts(); ++n)
    if (electrodes_.ends[n] == 0)
      throw Refusal(text("group ", setup_.electrodes[n].group, " has no atoms"));
}

bool ElectrodeAtoms::follow(const Atoms &atoms)
{
  if (!numbering_.advance_to(atoms.numbering)) return false;
  fill_in_shares(rows_, atoms.count(), NO_ROW);
  Collector<int>().collect(members_, atoms.count(), [&](Range share, std::vector<int> &found) {
    const int mask = setup_.mask();
    for (const std::size_t i : share)
      if (atoms.groups[i] & mask) found.push_back(static_cast<int>(i));
  });
  owned_.assign(members_.begin(), std::lower_bound(members_.begin(), members_.end(), atoms.owned));
  if (!(are_vectors_whole() ? find_whole_rows(atoms) : number_own_rows(atoms)))
    throw Refusal("electrode atoms were lost, added or renumbered in a run; do that between runs");
  return true;
}

bool ElectrodeAtoms::find_whole_rows(const Atoms &atoms)
{
  for (const int i : members_)
    if (const auto found = row_of_id_.find(atoms.ids[i]); found != row_of_id_.end())
      rows_[i] = found->second;
  std::vector<int> mine(owned_.size());
  std::transform(owned_.begin(), owned_.end(), mine.begin(), [&](int i) { return rows_[i]; });
  counts_ = comm_.gather_counts(mine.size());
  rows_of_ranks_.resize(total_of(counts_));
  comm_.gather(mine.data(), rows_of_ranks_.data(), counts_, sizeof(int));
  return rows_of_ranks_.size() == size() &&
         std::count(rows_of_ranks_.begin(), rows_of_ranks_.end(), NO_ROW) == 0;
}

bool ElectrodeAtoms::number_own_rows(const Atoms &atoms)
{
  std::vector<double> etas(atoms.count(), setup_.eta);
  if (const double *given = host_.etas()) std::copy_n(given, atoms.owned, etas.begin());
  host_.copy_to_ghosts(etas.data());

  ids_.clear(), gaussians_.clear();
  const auto enrol = [&](int i) {
    const double *x = atoms.position(i);
    const auto hardness = setup_.hardness_of_types.find(atoms.types[i]);
    rows_[i] = static_cast<int>(gaussians_.size());
    gaussians_.push_back({{x[0], x[1], x[2]},
                          etas[i],
                          hardness == setup_.hardness_of_types.end() ? 0 : hardness->second});
  };
  std::vector<double> sums(electrodes_.parts() + 1);  // the sizes, and then the checksum
  for (std::size_t n = 0; n < electrodes_.parts(); ++n) {
    for (const int i : owned_)
      if (atoms.groups[i] & setup_.electrodes[n].mask) {
        enrol(i), ids_.push_back(atoms.ids[i]);
        sums[n] += 1, sums.back() += mark_of(atoms.ids[i]);
      }
    electrodes_.ends[n] = ids_.size();
  }
  for (const int i : Span<const int>(members_).after(owned_.size())) enrol(i);
  comm_.sum(sums);
  return sums.back() == checksum_ &&
         std::equal(electrodes_.sizes.begin(), electrodes_.sizes.end(), sums.begin());
}

std::vector<double> ElectrodeAtoms::gathered(const double *of_atoms) const
{
  std::vector<double> vector(size());
  if (!are_vectors_whole()) {
    for (const int i : owned_) vector[rows_[i]] = of_atoms[i];
    return vector;
  }
  std::vector<double> mine(owned_.size()), all(size());
  std::transform(owned_.begin(), owned_.end(), mine.begin(), [&](int i) { return of_atoms[i]; });
  comm_.gather(mine.data(), all.data(), counts_, sizeof(double));
  for (std::size_t n = 0; n < all.size(); ++n) vector[rows_of_ranks_[n]] = all[n];
  return vector;
}

void ElectrodeAtoms::set_charges(const std::vector<double> &charges) const
{
  double *of_atoms = host_.charges();
  for (const int i : are_vectors_whole() ? members_ : owned_) of_atoms[i] = charges[rows_[i]];
  if (!are_vectors_whole()) host_.copy_to_ghosts(of_atoms);
}

void ElectrodeAtoms::write(const std::string &path, const std::vector<double> &vector) const
{
  write_rows(path, ids_, vector, comm_);
}

}  // namespace sog2d
