#pragma once

#include <memory>
#include <string>
#include <vector>

#include "fix.h"

namespace LAMMPS_NS::SOG2D {

/// The stock fix that one of ours, its `front`, hands an input to. `words` are those of the fix
/// command, with the stock style's name. Null if this LAMMPS lacks that style.
std::unique_ptr<Fix> make_stock_fix(LAMMPS *lmp, const Fix &front, std::vector<std::string> words);

void modify_stock_fix(Fix &stock, std::vector<std::string> words);

}  // namespace LAMMPS_NS::SOG2D
