#include "record.h"

#include <cmath>
#include <iomanip>
#include <iostream>
#include <stdexcept>

#include "support/refusal.h"

namespace sog2d::studies {

void record(const std::string &quantity, const std::string &series,
            std::initializer_list<std::pair<const char *, double>> values)
{
  std::cout << std::setprecision(17) << R"({"quantity": )" << std::quoted(quantity)
            << R"(, "series": )" << std::quoted(series);
  for (const auto &[name, value] : values) {
    if (!std::isfinite(value))
      throw std::runtime_error(text(quantity, ", ", series, ": ", name, " is not finite"));
    std::cout << ", " << std::quoted(name) << ": " << value;
  }
  std::cout << "}\n" << std::flush;
}

}  // namespace sog2d::studies
