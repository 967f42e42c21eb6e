#include "support/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

#include "support/communicator.h"

namespace sog2d {
namespace {

/// The least of the limits of this process's control group and its ancestors, in either version.
double limit_of_job()
{
  double least = std::numeric_limits<double>::infinity();
  std::ifstream groups("/proc/self/cgroup");
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    if (!controllers.empty() && controllers != "memory") continue;
    const std::filesystem::path root = "/sys/fs/cgroup/" + controllers;
    const char *file = controllers.empty() ? "memory.max" : "memory.limit_in_bytes";
    for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
      if (double limit = 0; std::ifstream(root / group / file) >> limit)
        least = std::min(least, limit);
      if (group.empty()) break;
    }
  }
  return least;
}

}  // namespace

double memory_for_each_rank(const Communicator &comm)
{
  using Name = std::array<char, 256>;
  Name machine{};
  gethostname(machine.data(), machine.size() - 1);
  const std::vector<Name> machines = gather_from_ranks(comm, std::vector<Name>{machine});

  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  bytes = std::min(bytes, limit_of_job());
  bytes /= static_cast<double>(std::count(machines.begin(), machines.end(), machine));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  return -max_over_ranks<1>(comm, {-bytes})[0];
}

}  // namespace sog2d
