#include "support/memory.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "support/communicator.h"

namespace sog2d {

double memory_for_each_rank(const Communicator &comm)
{
  using Name = std::array<char, 256>;
  Name machine{};
  gethostname(machine.data(), machine.size() - 1);
  const std::vector<Name> machines = gather_from_ranks(comm, std::vector<Name>{machine});

  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (double of_job = 0; std::ifstream("/sys/fs/cgroup/memory.max") >> of_job)
    bytes = std::min(bytes, of_job);
  bytes /= static_cast<double>(std::count(machines.begin(), machines.end(), machine));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  return -max_over_ranks<1>(comm, {-bytes})[0];
}

}  // namespace sog2d
