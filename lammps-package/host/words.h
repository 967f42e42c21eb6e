#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace LAMMPS_NS::SOG2D {

/// Words in the form that LAMMPS's commands take.
inline std::vector<char *> pointers_to(std::vector<std::string> &words)
{
  std::vector<char *> pointers(words.size());
  std::transform(words.begin(), words.end(), pointers.begin(),
                 [](std::string &word) { return word.data(); });
  return pointers;
}

}  // namespace LAMMPS_NS::SOG2D
