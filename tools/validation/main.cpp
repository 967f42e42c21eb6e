// Runs one study, and prints its measurements. tools/validate runs them all and draws them.

#include <exception>
#include <iostream>
#include <map>
#include <string>

#include "studies.h"

int main(int argc, char **argv)
{
  using namespace sog2d::studies;
  const std::map<std::string, void (*)()> studies{
      {"splittings", splitting_errors},   {"mid-range", mid_range_in_cube},
      {"long-range", long_range_in_cube}, {"film", long_range_in_film},
      {"sizes", growing_systems},         {"parameters", paper_parameter_sets}};
  const auto study = argc == 2 ? studies.find(argv[1]) : studies.end();
  if (study == studies.end()) {
    std::cerr << "usage: sog2d-studies STUDY, where STUDY is one of:";
    for (const auto &entry : studies) std::cerr << ' ' << entry.first;
    std::cerr << '\n';
    return 2;
  }

  int status = 0;
  try {
    study->second();
  } catch (const std::exception &failure) {
    std::cerr << "sog2d-studies: " << failure.what() << '\n';
    status = 1;
  }
  return status;
}
