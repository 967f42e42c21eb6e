#pragma once

// The accuracy studies of Gao et al., arXiv:2412.04595. Each records its measurements.

namespace sog2d::studies {

void splitting_errors();      ///< table 1
void mid_range_in_cube();     ///< section 5.1
void long_range_in_cube();    ///< section 5.1
void long_range_in_film();    ///< section 5.2
void growing_systems();       ///< section 5.3
void paper_parameter_sets();  ///< the appendix's sets for section 5.3, and section 5.4

}  // namespace sog2d::studies
