// The plugin's entry point, which registers the styles.

#include <array>
#include <string>

#include "force.h"
#include "kspace_sog2d.h"
#include "kspace_sog2d_electrode.h"
#include "kspace_sog2d_tip4p.h"
#include "lammpsplugin.h"
#include "pair_coul_sog.h"
#include "pair_lj_cut_coul_sog.h"
#include "pair_lj_cut_tip4p_sog.h"
#include "sog2dplugin_host.h"
#include "version.h"

namespace {

using namespace LAMMPS_NS;

template <typename Base, typename Style>
void *create(void *lmp)
{
  return static_cast<Base *>(new Style(static_cast<LAMMPS *>(lmp)));
}

struct Entry {
  const char *kind;
  const char *name;
  const char *info;
  lammpsplugin_factory1 *factory;
};

constexpr std::array<Entry, 6> STYLES{{
    {"kspace", "sog2d", "Sum-of-Gaussians electrostatics for slabs", create<KSpace, KSpaceSOG2D>},
    {"kspace", "sog2d/tip4p", "sog2d for four-site water", create<KSpace, KSpaceSOG2DTIP4P>},
    {"kspace", "sog2d/electrode", "sog2d for constant-potential electrodes",
     create<KSpace, KSpaceSOG2DElectrode>},
    {"pair", "lj/cut/coul/sog", "Lennard-Jones and the near field of sog2d",
     create<Pair, PairLJCutCoulSOG>},
    {"pair", "coul/sog", "The near field of sog2d", create<Pair, PairCoulSOG>},
    {"pair", "lj/cut/tip4p/sog", "lj/cut/coul/sog for four-site water",
     create<Pair, PairLJCutTIP4PSOG>},
}};

/// LAMMPS 4 Feb 2025 registers a plugin once for a process, but keeps styles for each instance.
void offer_to(Force &force, const Entry &entry)
{
  if (std::string(entry.kind) == "pair")
    (*force.pair_map)[entry.name] = reinterpret_cast<Force::PairCreator>(entry.factory);
  else
    (*force.kspace_map)[entry.name] = reinterpret_cast<Force::KSpaceCreator>(entry.factory);
}

}  // namespace

extern "C" void lammpsplugin_init(void *lmp, void *handle, void *regfunc)
{
  SOG2D::require_matching_host(lmp);
  for (const Entry &entry : STYLES) {
    lammpsplugin_t plugin{LAMMPS_VERSION,         entry.kind,      entry.name, entry.info,
                          "the sog2d developers", {entry.factory}, handle};
    reinterpret_cast<lammpsplugin_regfunc>(regfunc)(&plugin, lmp);
    offer_to(*static_cast<LAMMPS *>(lmp)->force, entry);
  }
}
