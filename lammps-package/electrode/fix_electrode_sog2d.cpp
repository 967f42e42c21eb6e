#include "electrode/fix_electrode_sog2d.h"

#include <algorithm>

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "group.h"
#include "host/scoped_value.h"
#include "host/words.h"
#include "modify.h"
#include "pair.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {
namespace {

std::vector<std::string> stock_command(int narg, char **arg)
{
  std::vector<std::string> words(arg, arg + narg);
  words[2] = words[2].substr(0, words[2].find("/sog2d"));
  return words;
}

}  // namespace

FixElectrodeSOG2D::FixElectrodeSOG2D(LAMMPS *lmp, int narg, char **arg, Ensemble ensemble)
    : Fix(lmp, narg, arg),
      words_(stock_command(narg, arg)),
      is_named_(words_[2] != arg[2]),
      options_(lmp, ensemble, words_),
      own_(lmp, narg, arg, options_)
{
  if (!atom->q_flag || !atom->tag_enable)
    error->all(FLERR, "Fix {} needs atoms with charges and IDs; use atom_style charge or full",
               options_.name);
  scalar_flag = vector_flag = extscalar = 1;
  extvector = extarray = 0;
  array_flag = options_.algorithm == ElectrodeOptions::Algorithm::MAT_INV ? 1 : 0;
  size_vector = size_array_rows = static_cast<int>(options_.electrodes.size());
  size_array_cols = 2 + 2 * size_vector;
  virial_global_flag = virial_peratom_flag = thermo_virial = 1;
  comm_forward = comm_reverse = 1;  // for the stock fix
  groupbit = options_.mask();

  // Inputs use this group, which the stock fix leaves behind.
  std::string all = "conp_group union";
  for (const ElectrodeOptions::Electrode &electrode : options_.electrodes)
    all += " " + electrode.group;
  group->assign(all);
}

void FixElectrodeSOG2D::post_constructor()
{
  if (!options_.stock_keyword.empty()) fall_back("it has the keyword " + options_.stock_keyword);
}

int FixElectrodeSOG2D::modify_param(int narg, char **arg)
{
  const int taken = options_.modify(lmp, {arg, arg + narg});
  modifications_.emplace_back(arg, arg + taken);
  if (stock_) modify_stock_fix(modifications_.back());
  return taken;
}

void FixElectrodeSOG2D::modify_stock_fix(std::vector<std::string> words)
{
  stock_->modify_params(static_cast<int>(words.size()), pointers_to(words).data());
}

void FixElectrodeSOG2D::init()
{
  if (!force->kspace)
    error->all(FLERR, "Fix {} needs a kspace style, such as sog2d/electrode", options_.name);
  const bool is_respa =
      update->whichflag == 1 && utils::strmatch(update->integrate_style, "^respa");
  if (const std::string reason = reason_for_stock_fix(is_respa); reason.empty())
    backend_ = &own_, stock_.reset();
  else
    fall_back(reason);
  // Under rRESPA the stock fix tallies into the pair style before that has set these for the first
  // time.
  if (is_respa && force->pair) force->pair->eflag_either = force->pair->vflag_either = 0;
  backend_->thermo_virial = thermo_virial, vatom = nullptr;
  backend_->init();
}

std::string FixElectrodeSOG2D::reason_for_stock_fix(bool is_respa) const
{
  const SolverHost *host = solver_host_of(*force);
  if (!host) return "sog2d does not solve this run";
  const bool may_be_stock = !is_named_ && !host->has_water();
  if (may_be_stock && is_respa)
    return "of rRESPA, under which neither fix updates the charges after a run's set-up";
  if (may_be_stock && has_empty_electrode()) return "an electrode has no atoms";
  if (options_.stock_keyword.empty()) return {};
  if (host->has_water())
    error->all(FLERR, "Fix {} cannot serve TIP4P water with the keyword {}; remove it",
               options_.name, options_.stock_keyword);
  return "it has the keyword " + options_.stock_keyword;
}

bool FixElectrodeSOG2D::has_empty_electrode() const
{
  int occupied = 0;
  for (int i = 0; i < atom->nlocal; ++i) occupied |= atom->mask[i];
  return std::any_of(
      options_.electrodes.begin(), options_.electrodes.end(), [&](const auto &electrode) {
        return !sog2d::on_any_rank(ranks_of(world), (occupied & electrode.mask) != 0);
      });
}

void FixElectrodeSOG2D::fall_back(const std::string &reason)
{
  if (stock_) return;
  const auto creator = modify->fix_map->find(words_[2]);
  if (creator == modify->fix_map->end())
    error->all(FLERR, "Fix {} needs LAMMPS's ELECTRODE package here, because {}", options_.name,
               reason);
  {
    // A new fix asks to hear of migrating atoms under the first empty place in the list of fixes.
    // That must be this one's, which passes the calls on.
    const ScopedValue vacancy(*std::find(modify->fix, modify->fix + modify->nfix, this), nullptr);
    std::vector<std::string> words = words_;
    stock_.reset(creator->second(lmp, static_cast<int>(words.size()), pointers_to(words).data()));
  }
  backend_ = stock_.get();
  if (comm->me == 0)
    utils::logmesg(lmp, "SOG2D notice: the stock fix {} runs in place of ours, because {}\n",
                   options_.name, reason);
  groupbit |= stock_->groupbit;
  size_vector = stock_->size_vector, array_flag = stock_->array_flag;
  size_array_rows = size_vector, size_array_cols = 2 + 2 * size_vector;
  stock_->post_constructor();
  for (const std::vector<std::string> &words : modifications_) modify_stock_fix(words);
}

void FixElectrodeSOG2D::add_forces(void (Fix::*method)(int, int), int eflag, int vflag)
{
  backend_->thermo_virial = thermo_virial;
  (backend_->*method)(eflag, vflag);
  std::copy_n(backend_->virial, 6, virial);
  vatom = backend_->virial_peratom_flag ? backend_->vatom : nullptr;
}

}  // namespace LAMMPS_NS::SOG2D
