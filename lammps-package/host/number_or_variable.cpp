#include "host/number_or_variable.h"

#include "error.h"
#include "input.h"
#include "modify.h"
#include "update.h"
#include "variable.h"

namespace LAMMPS_NS::SOG2D {

NumberOrVariable::NumberOrVariable(LAMMPS *lmp, const std::string &word)
{
  if (utils::strmatch(word, "^v_"))
    variable_ = word.substr(2);
  else
    constant_ = utils::numeric(FLERR, word, false, lmp);
}

double NumberOrVariable::value(LAMMPS *lmp) const
{
  if (variable_.empty()) return constant_;
  Variable &variables = *lmp->input->variable;
  const int index = variables.find(variable_.c_str());
  if (index < 0 || !variables.equalstyle(index))
    lmp->error->all(FLERR, "There is no equal-style variable named {0} for v_{0}; define one",
                    variable_);
  lmp->modify->clearstep_compute();
  const double value = variables.compute_equal(index);
  lmp->modify->addstep_compute(lmp->update->ntimestep + 1);
  return value;
}

}  // namespace LAMMPS_NS::SOG2D
