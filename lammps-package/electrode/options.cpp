#include "electrode/options.h"

#include <cmath>

#include "comm.h"
#include "error.h"
#include "group.h"
#include "support/geometry.h"

namespace LAMMPS_NS::SOG2D {

ElectrodeOptions::ElectrodeOptions(LAMMPS *lmp, Ensemble held,
                                   const std::vector<std::string> &words)
    : name(words[2])
{
  ensemble = held;
  if (words.size() < 5)
    lmp->error->all(FLERR, "Fix {} needs a {} and an eta", name,
                    held == Ensemble::CHARGE ? "charge" : "potential");
  add_electrode(lmp, words[1], words[3]);
  if (words[4] != "NULL") eta = utils::numeric(FLERR, words[4], false, lmp);
  for (std::size_t at = 5; at < words.size() && stock_keyword.empty();)
    at += 1 + read_keyword(lmp, words, at);
  if (!stock_keyword.empty()) return;
  if (const char *problem = contradiction()) lmp->error->all(FLERR, "Fix {}: {}", name, problem);
  if (held == Ensemble::CHARGE && is_neutral && lmp->comm->me == 0)
    lmp->error->warning(FLERR, "Fix {} with 'symm on' ignores the charge of its last electrode",
                        name);
}

void ElectrodeOptions::add_electrode(LAMMPS *lmp, const std::string &group,
                                     const std::string &target)
{
  const int index = lmp->group->find(group);
  if (index < 0) lmp->error->all(FLERR, "Fix {}: group {} does not exist", name, group);
  electrodes.push_back({group, lmp->group->bitmask[index]});
  targets.emplace_back(lmp, target);
}

/// Returns how many values the keyword has.
std::size_t ElectrodeOptions::read_keyword(LAMMPS *lmp, const std::vector<std::string> &words,
                                           std::size_t at)
{
  const std::string &keyword = words[at];
  std::size_t taken = 0;
  const auto word = [&]() -> const std::string & {
    if (at + ++taken >= words.size())
      lmp->error->all(FLERR, "Fix {}: keyword {} lacks a value", name, keyword);
    return words[at + taken];
  };
  const auto number = [&] { return utils::numeric(FLERR, word(), false, lmp); };
  const auto is_on = [&] { return utils::logical(FLERR, word(), false, lmp) != 0; };
  const std::map<std::string, std::string *> texts{
      {"read_inv", &read_inv},   {"read_mat", &read_mat},   {"write_inv", &write_inv},
      {"write_mat", &write_mat}, {"write_vec", &write_vec}, {"eta", &eta_property}};

  if (const auto found = texts.find(keyword); found != texts.end()) {
    *found->second = word();
  } else if (keyword == "couple") {
    const std::string &group = word();
    add_electrode(lmp, group, word());
  } else if (keyword == "algo") {
    const std::string &choice = word();
    if (choice != "mat_inv" && choice != "mat_cg" && choice != "cg")
      lmp->error->all(FLERR, "Fix {}: algo must be mat_inv, mat_cg or cg, not {}", name, choice);
    algorithm = Algorithm::MAT_INV;
    if (choice != "mat_inv")
      algorithm = choice == "cg" ? Algorithm::CG : Algorithm::MAT_CG, threshold = number();
  } else if (keyword == "temp") {
    thermostat = Thermostat{number(), number(), utils::inumeric(FLERR, word(), false, lmp)};
  } else if (keyword == "qtotal") {
    total_charge = NumberOrVariable(lmp, word());
  } else if (keyword == "etypes") {
    has_own_types = is_on();
  } else if (utils::strmatch(keyword, "^symm")) {
    is_neutral = is_on();
  } else if (keyword != "ffield" || is_on()) {
    stock_keyword = keyword;
  }
  return taken;
}

const char *ElectrodeOptions::contradiction() const
{
  const bool is_thermal = ensemble == Ensemble::TEMPERATURE;
  if (eta_property.empty() && !(eta > 0))
    return "eta must be positive, or come from the keyword eta";
  if (total_charge && is_neutral) return "qtotal and 'symm on' both set the total charge; keep one";
  if (total_charge && ensemble == Ensemble::CHARGE) return "the charges are given; remove qtotal";
  if (is_neutral && ensemble == Ensemble::CHARGE && electrodes.size() == 1)
    return "'symm on' needs a second electrode";
  if (algorithm != Algorithm::MAT_INV && !(read_inv + write_inv).empty())
    return "read_inv and write_inv need 'algo mat_inv'";
  if (algorithm == Algorithm::CG && !(read_mat + write_mat + write_vec).empty())
    return "'algo cg' has no matrix or vector to read or write";
  if (!read_inv.empty() && !(read_mat + write_mat).empty())
    return "read_inv goes with neither read_mat nor write_mat";
  if (thermostat && !is_thermal) return "the keyword temp is for fix electrode/thermo";
  if (is_thermal && !(thermostat && thermostat->time > 0 && thermostat->temperature >= 0))
    return "it needs the keyword temp, with a temperature, a positive time and a seed";
  if (is_thermal && (electrodes.size() != 2 || algorithm != Algorithm::MAT_INV))
    return "it needs two electrodes and 'algo mat_inv'";
  return nullptr;
}

int ElectrodeOptions::modify(LAMMPS *lmp, const std::vector<std::string> &words)
{
  if (words[0] == "timer" && words.size() >= 2) {
    is_timed = utils::logical(FLERR, words[1], false, lmp) != 0;
    return 2;
  }
  if (words[0] != "tf" || words.size() < 4)
    lmp->error->all(FLERR, "Fix_modify of {} takes 'tf TYPE LENGTH VOLUME' or 'timer on|off'",
                    name);
  const double length = utils::numeric(FLERR, words[2], false, lmp);
  const double volume = utils::numeric(FLERR, words[3], false, lmp);
  if (!(volume > 0)) lmp->error->all(FLERR, "Fix_modify tf needs a positive volume");
  hardness_of_types[utils::inumeric(FLERR, words[1], false, lmp)] =
      4 * sog2d::PI * length * length / volume;
  return 4;
}

}  // namespace LAMMPS_NS::SOG2D
