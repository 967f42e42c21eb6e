// Until the host is known to match, the layout of its classes is unknown: use only its C interface.

#include "plugin/host_check.h"

#include <mpi.h>

#include <array>
#include <string>

#include "exceptions.h"
#include "host/compat.h"
#include "library.h"
#include "lmptype.h"
#include "utils.h"

namespace LAMMPS_NS::SOG2D {
namespace {

#ifdef SOG2D_FROM_PIP
constexpr bool IS_FROM_PIP = true;
#else
constexpr bool IS_FROM_PIP = false;
#endif

#ifdef MPI_STUBS
constexpr int COMMUNICATOR_BYTES = 0;  // what a serial LAMMPS reports
#else
constexpr int COMMUNICATOR_BYTES = sizeof(MPI_Comm);
#endif

/// 20250204 gives "4 Feb 2025".
std::string release_name(int version)
{
  constexpr std::array<const char *, 12> MONTHS{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                                "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  return std::to_string(version % 100) + " " + MONTHS.at(version / 100 % 100 - 1) + " " +
         std::to_string(version / 10000);
}

std::string sizes_name(int id_bytes, int count_bytes)
{
  if (id_bytes == 8) return "bigbig";
  return count_bytes == 8 ? "smallbig" : "smallsmall";
}

std::string ask_for_rebuild(const std::string &built_for, const std::string &found,
                            const std::string &option)
{
  const std::string mismatch =
      "The sog2d plugin was built for " + built_for + ", but this LAMMPS " + found;
  if (!IS_FROM_PIP) return mismatch + ". Rebuild the plugin with " + option;
  return mismatch + ". It came from pip, for pip's LAMMPS, so this run goes on without sog2d. " +
         "To have sog2d here, build it with CMake for this LAMMPS";
}

/// GCC has two layouts of std::string, with different symbols. Ours are weak, so null if absent.
bool has_our_strings()
{
  std::string (*volatile function_of_strings)(const std::string &) = utils::trim;
  return function_of_strings != nullptr;
}

/// What keeps the plugin from working in this host, or nothing.
std::string find_obstacle(void *lammps)
{
  // A development snapshot reports the day after its release.
  const int version = lammps_version(lammps);
  if (version != SOG2D_LAMMPS_VERSION && version != SOG2D_LAMMPS_VERSION + 1) {
    return ask_for_rebuild("LAMMPS " + release_name(SOG2D_LAMMPS_VERSION),
                           "is version " + release_name(version),
                           "-DLAMMPS_SOURCE_DIR set to the src folder of this LAMMPS");
  }

  // The size of a communicator also tells Open MPI from the MPICH family.
  const int communicator_bytes = lammps_config_has_mpi_support();
  if (communicator_bytes != COMMUNICATOR_BYTES) {
    if (communicator_bytes == 0) return ask_for_rebuild("MPI", "is serial", "-DSOG2D_MPI=off");
    if (COMMUNICATOR_BYTES == 0)
      return ask_for_rebuild("a serial LAMMPS", "uses MPI", "-DSOG2D_MPI=on");
    return ask_for_rebuild(
        "one MPI library", "uses another",
        "-DMPI_CXX_COMPILER set to the mpicxx of this LAMMPS, in a new build folder");
  }

  const std::string sizes = sizes_name(lammps_extract_setting(lammps, "tagint"),
                                       lammps_extract_setting(lammps, "bigint"));
  const std::string our_sizes = sizes_name(sizeof(tagint), sizeof(bigint));
  if (sizes != our_sizes) {
    return ask_for_rebuild("the integer sizes " + our_sizes, "has " + sizes,
                           "-DLAMMPS_SIZES=" + sizes);
  }

  if (!has_our_strings()) {
    return ask_for_rebuild("one layout of std::string", "has another",
                           "the compiler of this LAMMPS, and its _GLIBCXX_USE_CXX11_ABI");
  }

  if (lammps_config_has_package("KSPACE") == 0) {
    return "The sog2d plugin needs the KSPACE package. Rebuild LAMMPS with -DPKG_KSPACE=on";
  }
  return {};
}

}  // namespace

bool accept_host(void *lammps)
{
  const std::string obstacle = find_obstacle(lammps);
  if (obstacle.empty()) return true;
  // Logged as a warning: at any higher level this call ends the process, a Python caller's too.
  lammps_error(lammps, LMP_ERROR_WARNING, obstacle.c_str());
  if (IS_FROM_PIP) return false;
  throw LAMMPSException("ERROR: " + obstacle);
}

}  // namespace LAMMPS_NS::SOG2D
