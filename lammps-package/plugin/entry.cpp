// The plugin's entry point, which registers the styles.

#include <string>

#include "compute_sog2d_styles.h"
#include "fix_sog2d_styles.h"
#include "force.h"
#include "host/commands.h"
#include "kspace/replicas.h"
#include "kspace_sog2d_styles.h"
#include "lammpsplugin.h"
#include "modify.h"
#include "pair_sog2d_styles.h"
#include "plugin/host_check.h"

namespace {

using namespace LAMMPS_NS;

template <typename Base, typename Style>
void *create(void *lmp)
{
  return static_cast<Base *>(new Style(static_cast<LAMMPS *>(lmp)));
}

template <typename Base, typename Style>
void *create_with_words(void *lmp, int narg, char **arg)
{
  return static_cast<Base *>(new Style(static_cast<LAMMPS *>(lmp), narg, arg));
}

void set_creator(lammpsplugin_t &plugin, lammpsplugin_factory1 *factory)
{
  plugin.creator.v1 = factory;
}

void set_creator(lammpsplugin_t &plugin, lammpsplugin_factory2 *factory)
{
  plugin.creator.v2 = factory;
}

/// LAMMPS 4 Feb 2025 registers a plugin once for a process, but keeps styles for each instance.
template <typename Creators, typename Factory>
void offer_in(Creators &creators, const char *name, Factory *factory)
{
  creators[name] = reinterpret_cast<typename Creators::mapped_type>(factory);
}

}  // namespace

extern "C" void lammpsplugin_init(void *lmp, void *handle, void *regfunc)
{
  if (!SOG2D::accept_host(lmp)) return;
  const LAMMPS &host = *static_cast<LAMMPS *>(lmp);
  Force &force = *host.force;
  Modify &modify = *host.modify;
  SOG2D::watch_commands(modify);
  SOG2D::watch_replica_commands(*host.input);
  const auto add = [&](auto &creators, const char *kind, const char *name, const char *info,
                       auto *factory) {
    lammpsplugin_t plugin{host.version, kind, name, info, "the sog2d developers", {}, handle};
    set_creator(plugin, factory);
    reinterpret_cast<lammpsplugin_regfunc>(regfunc)(&plugin, lmp);
    offer_in(creators, name, factory);
  };

#define KSPACE_CLASS
#define KSpaceStyle(name, Style) \
  add(*force.kspace_map, "kspace", #name, "Sum-of-Gaussians Coulomb solver", create<KSpace, Style>)
#include "kspace_sog2d_styles.h"  // NOLINT(*-duplicate-include)

#define PAIR_CLASS
#define PairStyle(name, Style) \
  add(*force.pair_map, "pair", #name, "Near field of sog2d", create<Pair, Style>)
#include "pair_sog2d_styles.h"  // NOLINT(*-duplicate-include)

#define FIX_CLASS
#define FixStyle(name, Style) \
  add(*modify.fix_map, "fix", #name, "Electrodes for sog2d", create_with_words<Fix, Style>)
#include "fix_sog2d_styles.h"  // NOLINT(*-duplicate-include)

#define COMPUTE_CLASS
#define ComputeStyle(name, Style)                                        \
  add(*modify.compute_map, "compute", #name, "Charges of sog2d's walls", \
      create_with_words<Compute, Style>)
#include "compute_sog2d_styles.h"  // NOLINT(*-duplicate-include)
}
