#include "scripts.h"

#include <algorithm>
#include <sstream>

#include "simulation.h"

namespace sog2d::test {

std::string text(double number)
{
  std::ostringstream digits;
  digits.precision(17);
  digits << number;
  return digits.str();
}

std::string load_plugin()
{
  return "plugin load \"" SOG2D_PLUGIN "\"\n";
}

std::string pair_style(const std::string &splitting, const std::string &style_and_arguments)
{
  return "pair_style " + style_and_arguments +
         (splitting == "long" ? "\npair_modify table 0\n" : "\n");
}

std::string coulomb(const std::string &splitting, double accuracy, double cutoff)
{
  return pair_style(splitting, "lj/cut/coul/" + splitting + " " + text(cutoff)) +
         "pair_coeff * * 0 " + text(cutoff / 4) + "\n" + sog2d_style(accuracy);
}

std::string sog2d_style(double accuracy)
{
  return "kspace_style sog2d " + text(accuracy) + "\n";
}

std::string lennard_jones()
{
  return "pair_coeff 1 1 0.13 2.35\npair_coeff 2 2 0.10 3.1\n"
         "pair_coeff 3 3 0.16 3.15\npair_coeff 4 4 0 0.6\n";
}

std::string force_field(const std::string &splitting)
{
  return pair_style(splitting, "lj/cut/coul/" + splitting + " " + text(CUTOFF)) + lennard_jones() +
         "pair_modify shift yes\n";
}

std::string converged_ewald(const System &system)
{
  const double vacuum = 3.5 * std::max(system.cell.lx, system.cell.ly);
  return "kspace_style ewald/disp 1e-10\nkspace_modify slab " +
         text(1 + vacuum / (system.z_high - system.z_low)) + "\n";
}

State without_virials(State state)
{
  state.virial.reset();
  state.atom_virials.clear();
  return state;
}

State evaluate_with_ewald(const System &system, const std::string &script,
                          const std::string &preamble)
{
  return without_virials(evaluate(system, script + "\n" + converged_ewald(system), preamble));
}

}  // namespace sog2d::test
