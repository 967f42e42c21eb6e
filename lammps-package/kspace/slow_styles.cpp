#include "kspace/slow_styles.h"

#include "comm.h"
#include "host/hybrid.h"
#include "pair/pair_sog.h"
#include "timer.h"
#include "update.h"

namespace LAMMPS_NS::SOG2D {

SlowStyles::Clocks SlowStyles::read_clocks(double own_seconds) const
{
  return {update->ntimestep, platform::walltime(),
          timer->get_wall(Timer::PAIR) + timer->get_wall(Timer::NEIGH) - own_seconds};
}

// LAMMPS's timers start anew after each set-up.
void SlowStyles::watch(double own_seconds)
{
  constexpr bigint FEWEST_STEPS = 5, MOST_STEPS = 100;
  if (update->setupflag || update->whichflag == 0) start_ = {}, has_judged_ = false;
  if (update->setupflag || update->whichflag == 0 || has_judged_ || comm->me != 0) return;
  if (start_.step < update->firststep || start_.step > update->ntimestep)
    start_ = read_clocks(own_seconds);
  const bigint steps = update->ntimestep - start_.step;
  if (steps < (update->ntimestep == update->laststep ? FEWEST_STEPS : MOST_STEPS)) return;
  has_judged_ = true;
  const Clocks now = read_clocks(own_seconds);
  if (const double share = (now.stock - start_.stock) / (now.whole - start_.whole); share > 0.5)
    tell(share);
}

void SlowStyles::tell(double share)
{
  std::string names;
  bool has_faster_form = false;
  for (const auto &[pair, name] : sub_styles(*force)) {
    const auto *wrapped = dynamic_cast<const PairSOG *>(pair);
    if (!pair->compute_flag || (wrapped && wrapped->is_summed())) continue;
    names += (names.empty() ? "" : " and ") + name;
    has_faster_form = has_faster_form || (!wrapped && force->pair_map->count(name + "/sog2d") != 0);
  }
  if (names.empty() || !told_.insert(names).second) return;
  utils::logmesg(
      lmp, "SOG2D advice: {:.0f}% of a step goes to pair style {}, in LAMMPS's own loop; {}\n",
      100 * share, names,
      has_faster_form ? "run with '-sf sog2d' for a faster one" : "sog2d cannot speed that up");
}

}  // namespace LAMMPS_NS::SOG2D
