#include "electrode/stock_fix.h"

#include <algorithm>

#include "host/loan.h"
#include "host/words.h"
#include "modify.h"

namespace LAMMPS_NS::SOG2D {

std::unique_ptr<Fix> make_stock_fix(LAMMPS *lmp, const Fix &front, std::vector<std::string> words)
{
  Modify &fixes = *lmp->modify;
  const auto creator = fixes.fix_map->find(words[2]);
  if (creator == fixes.fix_map->end()) return nullptr;

  // A new fix asks to hear of migrating atoms under the first empty place in the list of fixes.
  // That must be the front's, which passes the calls on.
  const Loan vacancy(*std::find(fixes.fix, fixes.fix + fixes.nfix, &front), nullptr);
  std::vector<char *> arguments = pointers_to(words);
  return std::unique_ptr<Fix>(
      creator->second(lmp, static_cast<int>(arguments.size()), arguments.data()));
}

void modify_stock_fix(Fix &stock, std::vector<std::string> words)
{
  std::vector<char *> arguments = pointers_to(words);
  stock.modify_params(static_cast<int>(arguments.size()), arguments.data());
}

}  // namespace LAMMPS_NS::SOG2D
