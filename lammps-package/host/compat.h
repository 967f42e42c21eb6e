#pragma once

// Everything that differs between the supported versions of LAMMPS. Where the headers show a
// difference it is detected rather than dated, so that the releases between the tested ones build.

#include <cstring>
#include <stdexcept>
#include <string_view>
#include <type_traits>

#include "atom.h"
#include "bond.h"
#include "fix.h"
#include "input.h"
#include "kspace.h"
#include "output.h"
#include "pair.h"

// These two are not installed, and change too often to be taken from another release.
#if __has_include("molecule.h")
#include "atom_vec.h"
#include "molecule.h"
#endif

#if __has_include("dump.h")
#include "dump.h"
#endif

#if __has_include("nbin.h")
#include "nbin.h"
#include "nstencil.h"
#else
namespace LAMMPS_NS {

// Of these two, only one function is needed, which the host's library has.
class NBin {
 public:
  void copy_neighbor_info();
};

class NStencil {
 public:
  void copy_neighbor_info();
};

}  // namespace LAMMPS_NS
#endif

#if __has_include("electrode_kspace.h")
#include "electrode_kspace.h"
#else
namespace LAMMPS_NS {

/// The stock fix electrode finds this base by its name, and calls its methods by their places.
/// Those moved in 22 Jul 2025, so no one release's header can stand in for the others.
struct ElectrodeKSpace {
#if SOG2D_LAMMPS_VERSION >= 20250722
  virtual ~ElectrodeKSpace() noexcept(false) {}  // as the destructor of KSpace may be
#endif
  virtual void compute_vector(double *potentials, int sensors, int sources, bool invert) = 0;
  virtual void compute_vector_corr(double *potentials, int sensors, int sources, bool invert) = 0;
  virtual void compute_matrix(bigint *row_of_atom, double **matrix, bool timer) = 0;
  virtual void compute_matrix_corr(bigint *row_of_atom, double **matrix) = 0;
};

}  // namespace LAMMPS_NS
#endif

namespace LAMMPS_NS::SOG2D {

/// The command that is running, or null. It is protected before 2025.
inline const char *current_command(const Input &input)
{
  struct Members : Input {
    static auto command_member() { return &Members::command; }
  };
  return input.*Members::command_member();
}

inline bool is_current_command(const Input &input, std::string_view name)
{
  const char *command = current_command(input);
  return command && command == name;
}

/// The atoms that are one, two and three bonds from an atom.
struct Bonded {
  const int *ends = nullptr;  // of the three kinds among the partners; null if there are none
  const tagint *partners = nullptr;
  tagint id_offset = 0;
};

#if __has_include("molecule.h")
inline constexpr bool CAN_READ_TEMPLATES = true;

inline Bonded bonded_in_template(const Atom &atom, int i)
{
  if (atom.molindex[i] < 0) return {};
  const Molecule &pattern = *atom.avec->onemols[atom.molindex[i]];
  if (!pattern.nspecial || !pattern.special) return {};
  const int place = atom.molatom[i];
  return {pattern.nspecial[place], pattern.special[place], atom.tag[i] - place - 1};
}
#else
inline constexpr bool CAN_READ_TEMPLATES = false;

inline Bonded bonded_in_template(const Atom & /*atom*/, int /*i*/)
{
  throw std::logic_error("this sog2d cannot read molecule templates");
}
#endif

/// The first two members of fix drude, whose header only its package has, and which has no
/// extract().
struct DrudeArrays {
  const int *roles_of_types;
  const tagint *partners;  // of each atom
};

inline DrudeArrays arrays_of_drude(const Fix &fix)
{
  DrudeArrays arrays{};
  std::memcpy(&arrays, reinterpret_cast<const char *>(&fix) + sizeof(Fix), sizeof arrays);
  return arrays;
}

template <typename Style, typename = void>
inline constexpr bool HAS_NONBLOCKING_FLAG = false;
template <typename Style>
inline constexpr bool HAS_NONBLOCKING_FLAG<Style, std::void_t<decltype(Style::nonblocking_flag)>> =
    true;

/// Whether kspace_modify was given options for transposes that only later versions have.
template <typename Style>
bool has_transpose_options([[maybe_unused]] const Style &kspace)
{
  if constexpr (HAS_NONBLOCKING_FLAG<Style>) {
    return kspace.nonblocking_flag != 0 || kspace.selfcopy_flag != 2;
  } else {
    return false;
  }
}

/// Calls copy(to, from), if that compiles: its result type names the members that it needs.
template <typename Style, typename Copy>
void copy_if_present([[maybe_unused]] const Style &from, [[maybe_unused]] Style &to,
                     [[maybe_unused]] const Copy &copy)
{
  if constexpr (std::is_invocable_v<Copy, Style &, const Style &>) copy(to, from);
}

#define SOG2D_COPY_IF_PRESENT(member) \
  copy_if_present(from, to,           \
                  [](auto &a, const auto &b) -> decltype(void(a.member)) { a.member = b.member; })

/// Those that only later versions have, of what kspace_modify sets and of what a pair style shows.
inline void copy_later_settings(const KSpace &from, KSpace &to)
{
  SOG2D_COPY_IF_PRESENT(nonblocking_flag);
  SOG2D_COPY_IF_PRESENT(selfcopy_flag);
  SOG2D_COPY_IF_PRESENT(slab_auto);
}

inline void copy_later_flags(const Pair &from, Pair &to)
{
  SOG2D_COPY_IF_PRESENT(espflag);
}

#undef SOG2D_COPY_IF_PRESENT

/// Whether the stock solvers correct for a slab in a triclinic box.
inline constexpr bool STOCK_SERVES_TRICLINIC_SLABS = SOG2D_LAMMPS_VERSION >= 20260704;

/// Whether bonds that break edit the pair style's list. Later ones edit whatever lists there are.
inline bool bonds_may_edit_list(const Bond *bond)
{
  return SOG2D_LAMMPS_VERSION < 20250722 && bond && bond->partial_flag;
}

/// Whether a dump may draw bonds from the pair style's list, as later ones can.
inline bool dumps_may_read_list([[maybe_unused]] Output &output)
{
#if __has_include("dump.h") && SOG2D_LAMMPS_VERSION> 20250722
  for (const Dump *dump : output.get_dump_list())
    if (utils::strmatch(dump->style, "^image") || utils::strmatch(dump->style, "^movie"))
      return true;
#endif
  return false;
}

}  // namespace LAMMPS_NS::SOG2D
