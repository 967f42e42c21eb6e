#include "readout.h"

#include <library.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "ranks.h"

namespace sog2d::test {
namespace {

double global(void *handle, const char *name)
{
  return *static_cast<double *>(lammps_extract_global(handle, name));
}

template <typename Value>
const Value *per_atom(void *handle, const char *name)
{
  return static_cast<const Value *>(lammps_extract_atom(handle, name));
}

// An ID or a molecule ID, whose size depends on the build of LAMMPS.
int tag(void *handle, const char *name, int i)
{
  if (lammps_extract_setting(handle, "tagint") == 4) return per_atom<int>(handle, name)[i];
  return static_cast<int>(per_atom<std::int64_t>(handle, name)[i]);
}

// get(i) of every atom of every rank, in the order of their IDs, which may have gaps.
template <typename Get>
auto gather(void *handle, Get get)
{
  struct Record {
    decltype(get(0)) value;
    int id;
  };
  std::vector<Record> own(lammps_extract_setting(handle, "nlocal"));
  for (int i = 0; i < static_cast<int>(own.size()); ++i) own[i] = {get(i), tag(handle, "id", i)};

  MPI_Comm ranks = ranks_of(handle);
  const int bytes = static_cast<int>(own.size() * sizeof(Record));
  std::vector<int> sizes(rank_count(ranks));
  MPI_Allgather(&bytes, 1, MPI_INT, sizes.data(), 1, MPI_INT, ranks);
  std::vector<int> starts(sizes.size() + 1);
  std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
  std::vector<Record> all(starts.back() / sizeof(Record));
  MPI_Allgatherv(own.data(), bytes, MPI_BYTE, all.data(), sizes.data(), starts.data(), MPI_BYTE,
                 ranks);

  std::sort(all.begin(), all.end(), [](const Record &a, const Record &b) { return a.id < b.id; });
  std::vector<decltype(get(0))> values(all.size());
  for (std::size_t i = 0; i < all.size(); ++i) values[i] = all[i].value;
  return values;
}

template <typename Value>
const Value *computed(void *handle, const char *id, int style, int type)
{
  const void *values = lammps_extract_compute(handle, id, style, type);
  if (lammps_has_error(handle) != 0) throw std::runtime_error(std::string(id) + " is not current");
  return static_cast<const Value *>(values);
}

/// LAMMPS's axis for each of a State's.
std::array<int, 3> axes_of(void *handle)
{
  const int *periodic = static_cast<int *>(lammps_extract_global(handle, "periodicity"));
  std::array<int, 3> axes{0, 1, 2};
  std::stable_partition(axes.begin(), axes.end(), [&](int axis) { return periodic[axis] != 0; });
  return axes;
}

Cell cell_of(void *handle, double unit)
{
  const auto edge = [&](const char *high, const char *low) {
    return global(handle, high) - global(handle, low);
  };
  const std::array<Vec3, 3> vectors{
      {{edge("boxxhi", "boxxlo"), 0, 0},
       {global(handle, "xy"), edge("boxyhi", "boxylo"), 0},
       {global(handle, "xz"), global(handle, "yz"), edge("boxzhi", "boxzlo")}}};
  const int *periodic = static_cast<int *>(lammps_extract_global(handle, "periodicity"));
  const std::array<int, 3> axes = axes_of(handle);
  const auto part = [&](int a, int b) {
    return periodic[axes[a]] * vectors[axes[a]][axes[b]] / unit;
  };
  return {part(0, 0), part(1, 1), part(1, 0), part(2, 2), part(2, 0), part(2, 1)};
}

Virial scaled(const double *tensor, double factor, const std::array<int, 3> &axes)
{
  constexpr std::array<std::array<int, 3>, 3> PLACES{{{0, 3, 4}, {3, 1, 5}, {4, 5, 2}}};
  Virial virial{};
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b < 3; ++b) virial[PLACES[a][b]] = tensor[PLACES[axes[a]][axes[b]]] * factor;
  return virial;
}

}  // namespace

Units units_of(void *handle)
{
  const double length = global(handle, "angstrom");
  const double charge = global(handle, "qelectron");
  const double coulomb = global(handle, "qqr2e") / global(handle, "dielectric");
  return {length, charge, coulomb * square(charge) / length};
}

MPI_Comm ranks_of(void *handle)
{
  return MPI_Comm_f2c(lammps_get_mpi_comm(handle));
}

State read_atoms(void *handle)
{
  const Units units = units_of(handle);
  const std::array<int, 3> axes = axes_of(handle);
  State state;
  state.cell = cell_of(handle, units.length);
  state.sites = gather(handle, [&](int i) {
    const double *x = per_atom<double *>(handle, "x")[i];
    return Site{x[axes[0]] / units.length, x[axes[1]] / units.length, x[axes[2]] / units.length,
                per_atom<double>(handle, "q")[i] / units.charge};
  });
  state.forces = gather(handle, [&](int i) {
    const double *f = per_atom<double *>(handle, "f")[i];
    const double unit = units.energy / units.length;
    return Vec3{f[axes[0]] / unit, f[axes[1]] / unit, f[axes[2]] / unit};
  });
  state.types = gather(handle, [&](int i) { return per_atom<int>(handle, "type")[i]; });
  if (lammps_extract_setting(handle, "molecule_flag") != 0) {
    state.molecules = gather(handle, [&](int i) { return tag(handle, "molecule", i); });
  }
  return state;
}

std::string request_results(void *handle)
{
  if (lammps_has_id(handle, "compute", "energy") != 0) return "";
  return "compute energy all pe pair kspace\n"
         "compute pressure all pressure NULL pair kspace\n"
         "compute atom_energy all pe/atom pair kspace\n"
         "compute atom_stress all stress/atom NULL pair kspace\n"
         "compute sums all reduce sum c_atom_energy c_atom_stress[1]\n"
         "thermo_style custom step etotal press c_energy c_pressure[1] c_sums[*]\n";
}

State read_results(void *handle)
{
  const double unit = units_of(handle).energy;
  const double stress_unit = unit * global(handle, "nktv2p");
  const std::array<int, 3> axes = axes_of(handle);
  State state = read_atoms(handle);
  state.energy = *computed<double>(handle, "energy", LMP_STYLE_GLOBAL, LMP_TYPE_SCALAR) / unit;
  state.virial = scaled(computed<double>(handle, "pressure", LMP_STYLE_GLOBAL, LMP_TYPE_VECTOR),
                        lammps_get_thermo(handle, "vol") / stress_unit, axes);
  const auto *energies = computed<double>(handle, "atom_energy", LMP_STYLE_ATOM, LMP_TYPE_VECTOR);
  const auto *stresses = computed<double *>(handle, "atom_stress", LMP_STYLE_ATOM, LMP_TYPE_ARRAY);
  state.atom_energies = gather(handle, [&](int i) { return energies[i] / unit; });
  state.atom_virials =
      gather(handle, [&](int i) { return scaled(stresses[i], -1 / stress_unit, axes); });
  return state;
}

}  // namespace sog2d::test
