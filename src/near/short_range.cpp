#include "near/short_range.h"

#include <algorithm>

#include "near/cluster_grid.h"
#include "near/plain_loop.h"

namespace sog2d {

ShortRange::ShortRange(const TermShape &shape,
                       const std::vector<std::vector<Coefficients>> &of_types)
    : shape_(shape)
{
  std::vector<std::size_t> examples;  // a type of each kind
  for (std::size_t type = 0; type < of_types.size(); ++type) {
    const auto alike = std::find_if(examples.begin(), examples.end(), [&](std::size_t example) {
      return of_types[example] == of_types[type];
    });
    kinds_.push_back(static_cast<int>(alike - examples.begin()));
    if (alike == examples.end()) examples.push_back(type);
  }

  for (const std::size_t i : examples) {
    double reach = 0;
    for (const std::size_t j : examples) {
      pairs_.push_back(of_types[i][j]);
      reach = std::max({reach, of_types[i][j].cutoff,
                        of_types[i][j].dispersion != 0 ? shape.dispersion_cutoff : 0});
      scales_coulomb_ = scales_coulomb_ || of_types[i][j].coulomb_scale != 1;
    }
    reaches_.push_back(reach);
    reach_ = std::max(reach_, reach);
    has_one_cutoff_.push_back(std::all_of(examples.begin(), examples.end(), [&](std::size_t j) {
      const Coefficients &pair = of_types[i][j];
      return pair.cutoff == reach || pair.c == Coefficients().c;
    }));
  }
  fill_tables();
}

void ShortRange::fill_tables()
{
  padded_kinds_ = (kind_count() + CLUSTER - 1) / CLUSTER * CLUSTER;
  doubles_.assign(kind_count() * COLUMNS * padded_kinds_, 0);
  floats_.assign(doubles_.size(), 0);
  for (std::size_t i = 0; i < kind_count(); ++i)
    for (std::size_t j = 0; j < kind_count(); ++j) {
      const Coefficients &pair = between(i, j);
      if (!pair.acts()) continue;
      const double cutoff2 = square(pair.cutoff);
      std::array<double, COLUMNS> values{
          cutoff2,
          shape_.is_shifted && cutoff2 > 0 ? unshifted_term(shape_, pair, cutoff2).energy : 0,
          pair.dispersion};
      std::copy(pair.c.begin(), pair.c.end(), values.begin() + FIRST_COEFFICIENT);
      for (std::size_t column = 0; column < COLUMNS; ++column) {
        const std::size_t at = (i * COLUMNS + column) * padded_kinds_ + j;
        doubles_[at] = values[column];
        floats_[at] = column == CUTOFF2 ? rounded_cutoff2<float>(cutoff2)
                                        : static_cast<float>(values[column]);
      }
    }
}

}  // namespace sog2d
