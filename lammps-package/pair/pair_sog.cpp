// How a pair style of ours is set up, and what it keeps in files.

#include "pair/pair_sog.h"

#include <algorithm>
#include <cstring>
#include <optional>
#include <string_view>

#include "atom.h"
#include "comm.h"
#include "error.h"
#include "force.h"
#include "host/commands.h"
#include "host/compat.h"
#include "host/hybrid.h"
#include "host/run_state.h"
#include "host/stock_lists.h"
#include "kspace.h"
#include "modify.h"
#include "neighbor.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::PairSelection;

/// Under our own names, a restart record is this version followed by the stock style's record.
/// Under the suffix it is the stock record alone, because the file then names the stock style.
constexpr int RESTART_FORMAT = 1;

}  // namespace

PairSOG::PairSOG(LAMMPS *lmp, const StockStyle &style, Naming naming)
    : WrappedPair(lmp, style.name),
      style_(style),
      naming_(naming),
      reader_(lmp, style, stock()),
      ghosts_(lmp),
      drude_(lmp)
{
  comm_forward = GhostOrigins::SIZE;
  PairSOG::mirror();
  watch_commands(*modify);
}

void PairSOG::mirror()
{
  WrappedPair::mirror();
  if (naming_ == Naming::OWN) ewaldflag = pppmflag = 0;  // so that stock solvers refuse it
}

// Some commands look for a style without trying the suffix, and none tries it after `suffix off`.
void PairSOG::take_stock_name()
{
  const bool was_typed = input->narg > 0 && utils::strmatch(input->arg[0], "/sog2d$");
  if (force->pair == this && naming_ == Naming::SUFFIXED && lmp->suffix_enable && !was_typed)
    force->pair_style[std::strlen(style_.name)] = '\0';
}

void PairSOG::settings(int narg, char **arg)
{
  take_stock_name();
  WrappedPair::settings(narg, arg);
}

void PairSOG::coeff(int narg, char **arg)
{
  WrappedPair::coeff(narg, arg);
  reader_.note_coefficients(arg);
}

PairSOG *PairSOG::as_ours(Pair *pair)
{
  auto *ours = dynamic_cast<PairSOG *>(pair);
  return ours && ours->can_be_summed() ? ours : nullptr;
}

bool PairSOG::needs_oscillators() const
{
  return style_.addition == Addition::THOLE || style_.addition == Addition::TANG_TOENNIES;
}

bool PairSOG::can_be_summed() const
{
  const bool has_solver_in_table =
      std::string_view(style_.name) == "table" &&
      (ewaldflag || pppmflag || msmflag || dispersionflag || tip4pflag);
  // The core knows the two atoms of an oscillator by their being bonded.
  const bool hides_bonds = force->special_lj[1] == 1 && force->special_coul[1] == 1;
  const bool has_unknown_bonds =
      naming_ == Naming::SUFFIXED && atom->molecular == Atom::TEMPLATE && !CAN_READ_TEMPLATES;
  return !has_solver_in_table && !has_unknown_bonds && !(needs_oscillators() && hides_bonds);
}

/// A style with Coulomb's term has no such choice, as the solver has planned for its near field.
/// Nor has one in hybrid/molecular, where the other has counted on it.
bool PairSOG::is_worth_summing(const SolverHost &host)
{
  if (has_coulomb() || share_ != PairSelection::ALL) return true;
  const bool is_count_read = nextra > 0 && !modify->get_compute_by_style("^pair$").empty();
  return !is_count_read && reader_.is_worth_a_table(host.error_of_table());
}

SolverHost *PairSOG::solver() const
{
  if (is_left_to_stock_) return nullptr;
  if (SolverHost *found = solver_host_of(*force)) return found;
  if (naming_ == Naming::OWN)
    error->all(FLERR,
               "Pair style {} needs kspace_style sog2d{}, not {}; with other solvers use the "
               "coul/long styles",
               force->pair_match_ptr(const_cast<PairSOG *>(this)), tip4pflag ? "/tip4p" : "",
               force->kspace ? force->kspace_style : "none");
  return nullptr;
}

PairSelection::Rule PairSOG::share_of_molecules() const
{
  if (!is_hybrid(*force, "/molecular")) return PairSelection::ALL;
  return sub_styles(*force).front().pair == this ? PairSelection::WITHIN_MOLECULE
                                                 : PairSelection::BETWEEN_MOLECULES;
}

void PairSOG::init_style()
{
  served_.assign(atom->ntypes + 1, std::vector(atom->ntypes + 1, false));
  share_ = share_of_molecules();
  forget_terms();
  join_team();
  const SolverHost *host = solver_host_of(*force);
  const bool keeps_lists = is_writing(*lmp) && can_be_summed();
  if (!keeps_lists) is_left_to_stock_ = !can_be_summed() || (host && !is_worth_summing(*host));
  const bool is_stock = !solver();
  if (!is_stock)
    stock().ncoultablebits = stock().ndisptablebits = 0;  // so that it builds no tables
  init_stock();
  stock().ncoultablebits = ncoultablebits, stock().ndisptablebits = ndisptablebits;
  if (!is_stock) ghosts_.init(), drude_.init(), sums_.set_up();
  if (!list_flags()) return;

  // Any other request would empty all of LAMMPS's lists, and a run with `pre no` may follow.
  if (!keeps_lists) requested_ = is_stock || is_list_needed() ? list_flags() : std::nullopt;
  if (requested_)
    neighbor->add_request(this, *requested_);  // a hybrid knows its sub-styles by their addresses
  else
    list = nullptr;
}

void PairSOG::join_team()
{
  team_ = {this}, is_team_whole_ = false;
  if (force->pair == this || !may_share_sums(*lmp)) return;
  team_.clear();
  const std::vector<SubStyle> styles = sub_styles(*force);
  for (const SubStyle &sub : styles)
    if (auto *wrapped = dynamic_cast<PairSOG *>(sub.pair)) team_.push_back(wrapped);
  is_team_whole_ = team_.size() == styles.size();
}

/// Whether something else needs LAMMPS's list while the core sums the pairs.
bool PairSOG::is_list_needed() const
{
  const bool has_inner_levels = list_flags() != NeighConst::REQ_DEFAULT;  // of rRESPA
  // Without a request, hybrid/molecular would take the other style's for that of the first.
  const bool is_before_stock_share =
      share_ == PairSelection::WITHIN_MOLECULE && !as_ours(sub_styles(*force).back().pair);
  return has_inner_levels || is_before_stock_share || dumps_may_read_list(*output) ||
         bonds_may_edit_list(force->bond);
}

/// For a run without a set-up, which the stock style would have to start without a list.
void PairSOG::resume_solver()
{
  if (auto *style = dynamic_cast<SolverStyle *>(force->kspace)) style->resume();
  const SolverHost *host = solver_host_of(*force);
  // A stock sub-style may have added its near field already, with the stock solver's g_ewald.
  if (!host || host->solver_for(false, false).has_foreign_near_field())
    error->all(FLERR,
               "Pair style {} needs a set-up after a change of solver; use 'run ... pre yes'",
               force->pair_style);
}

// A hybrid calls this for just the pairs of types that it gives to this sub-style.
double PairSOG::init_one(int i, int j)
{
  if (!served_.empty()) served_[i][j] = served_[j][i] = true;
  forget_terms();
  return std::max(WrappedPair::init_one(i, j), dispersion_cutoff());
}

double PairSOG::dispersion_cutoff() const
{
  const SolverHost *found = solver_host_of(*force);
  return found ? found->dispersion_cutoff_of(*this) : 0;
}

double PairSOG::dispersion_between(int type_i, int type_j)
{
  return terms().short_ranges.front().between_types(type_i, type_j).dispersion;
}

std::optional<double> PairSOG::coulomb_scale()
{
  terms();
  return reader_.coulomb_scale();
}

void PairSOG::forget_terms()
{
  if (terms_) revision_ = (revision_ + 1) % MAXSMALLINT;
  terms_.reset();
}

void PairSOG::reinit()
{
  forget_terms();
  WrappedPair::reinit();
}

void PairSOG::setup()
{
  WrappedPair::setup();
  if (force->pair != this && is_summed()) narrow_stock_lists(*lmp);
}

const sog2d::NearTerms &PairSOG::terms()
{
  if (terms_) return *terms_;
  StyleTerms::Context context{served_, share_, offset_flag != 0, dispersion_cutoff()};
  if (const SolverHost *host = solver_host_of(*force)) {
    context.stock_g_ewald = host->stock_g_ewald();
    context.uncovered = host->uncovered_types_of(*this);
  }
  return terms_.emplace(reader_.read(context));
}

void PairSOG::write_format_version(FILE *file) const
{
  if (naming_ == Naming::OWN && fwrite(&RESTART_FORMAT, sizeof RESTART_FORMAT, 1, file) != 1)
    error->one(FLERR, "Cannot write the restart file: {}", utils::getsyserror());
}

void PairSOG::read_format_version(FILE *file) const
{
  if (naming_ != Naming::OWN) return;
  int format = 0;
  if (comm->me == 0) utils::sfread(FLERR, &format, sizeof format, 1, file, nullptr, error);
  MPI_Bcast(&format, 1, MPI_INT, 0, world);
  if (format < 1 || format > RESTART_FORMAT)
    error->all(FLERR,
               "The restart file holds a sog pair style in format {}, and this sog2d reads formats "
               "up to {}; use a newer sog2d",
               format, RESTART_FORMAT);
}

void PairSOG::write_restart(FILE *file)
{
  write_format_version(file);
  WrappedPair::write_restart(file);
}

void PairSOG::write_restart_settings(FILE *file)
{
  write_format_version(file);
  WrappedPair::write_restart_settings(file);
}

void PairSOG::read_restart(FILE *file)
{
  take_stock_name();
  read_format_version(file);
  WrappedPair::read_restart(file);
}

void PairSOG::read_restart_settings(FILE *file)
{
  read_format_version(file);
  WrappedPair::read_restart_settings(file);
}

double PairSOG::memory_usage()
{
  return WrappedPair::memory_usage() + static_cast<double>(sums_.bytes());
}

}  // namespace LAMMPS_NS::SOG2D
