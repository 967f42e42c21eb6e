#include "pair/table_sources.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

#include "atom.h"
#include "comm.h"
#include "support/geometry.h"

namespace LAMMPS_NS::SOG2D {
namespace {

/// Of the next line that has any.
std::vector<std::string> next_words(std::istream &file)
{
  for (std::string line; std::getline(file, line);)
    if (auto words = utils::split_words(utils::trim_comment(line)); !words.empty()) return words;
  return {};
}

/// Of a section, which gives it among its parameters or else in its first row.
double first_distance(const std::string &path, const std::string &keyword)
{
  std::ifstream file(utils::get_potential_file_path(path));
  std::vector<std::string> words = next_words(file);
  while (!words.empty() && words[0] != keyword) words = next_words(file);
  words = next_words(file);
  for (std::size_t n = 0; n + 1 < words.size(); ++n)
    if (words[n] == "R" || words[n] == "RSQ" || words[n] == "BITMAP")
      return std::strtod(words[n + 1].c_str(), nullptr);
  std::string skipped;
  std::getline(file, skipped);
  words = next_words(file);
  return words.size() > 1 ? std::strtod(words[1].c_str(), nullptr) : sog2d::Interval::FAR;
}

}  // namespace

void TableSources::note(char **arg)
{
  constexpr double LONGEST_FIRST_STEP = 1.07;  // by which a bitmapped table may start later
  Source source{++commands_};
  if (comm->me == 0) source.start = LONGEST_FIRST_STEP * first_distance(arg[2], arg[3]);
  MPI_Bcast(&source.start, 1, MPI_DOUBLE, 0, world);
  int first_i = 0, last_i = 0, first_j = 0, last_j = 0;
  utils::bounds(FLERR, arg[0], 1, atom->ntypes, first_i, last_i, error);
  utils::bounds(FLERR, arg[1], 1, atom->ntypes, first_j, last_j, error);
  for (int i = first_i; i <= last_i; ++i)
    for (int j = std::max(first_j, i); j <= last_j; ++j) sources_[{i, j}] = source;
}

TableSources::Source TableSources::of(int i, int j) const
{
  const auto found = sources_.find({i, j});
  return found == sources_.end() ? Source() : found->second;
}

}  // namespace LAMMPS_NS::SOG2D
