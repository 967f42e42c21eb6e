#include "checks.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <cstddef>
#include <sstream>
#include <stdexcept>

#include "exact.h"
#include "ranks.h"

namespace sog2d::test {
namespace {

double squared_distance(double a, double b)
{
  return square(a - b);
}

template <std::size_t N>
double squared_distance(const std::array<double, N> &a, const std::array<double, N> &b)
{
  double sum = 0;
  for (std::size_t c = 0; c < N; ++c) sum += square(a[c] - b[c]);
  return sum;
}

template <typename Value>
double rms_distance(const std::vector<Value> &a, const std::vector<Value> &b)
{
  if (a.empty() || a.size() != b.size()) throw std::length_error("the atom counts do not match");
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += squared_distance(a[i], b[i]);
  return std::sqrt(sum / static_cast<double>(a.size()));
}

void expect_close_energies(const State &actual, const State &expected, double accuracy)
{
  const auto atoms = static_cast<double>(actual.sites.size());
  if (actual.energy && expected.energy) {
    EXPECT_NEAR(*actual.energy / atoms, *expected.energy / atoms, ENERGY_ALLOWANCE * accuracy);
  }
  if (!actual.atom_energies.empty() && !expected.atom_energies.empty()) {
    EXPECT_LE(rms_distance(actual.atom_energies, expected.atom_energies),
              ATOM_ENERGY_ALLOWANCE * accuracy);
  }
}

void expect_close_virials(const State &actual, const State &expected, double accuracy)
{
  const auto atoms = static_cast<double>(actual.sites.size());
  if (actual.virial && expected.virial) {
    EXPECT_LE(std::sqrt(squared_distance(*actual.virial, *expected.virial)) / atoms,
              VIRIAL_ALLOWANCE * accuracy);
  }
  if (!actual.atom_virials.empty() && !expected.atom_virials.empty()) {
    EXPECT_LE(rms_distance(actual.atom_virials, expected.atom_virials),
              VIRIAL_ALLOWANCE * accuracy);
  }
}

std::string lower_case(std::string text)
{
  for (char &letter : text) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return text;
}

}  // namespace

double force_error(const State &actual, const State &expected)
{
  return rms_distance(actual.forces, expected.forces);
}

double largest_magnitude(const std::vector<double> &values)
{
  double largest = std::abs(values.at(0));
  for (const double value : values) {
    if (std::isnan(value)) return value;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

void expect_close(const State &actual, const State &expected, double accuracy)
{
  ASSERT_EQ(actual.sites.size(), expected.sites.size());
  EXPECT_LE(force_error(actual, expected), accuracy);
  expect_close_energies(actual, expected, accuracy);
  expect_close_virials(actual, expected, accuracy);
}

void expect_exact(const State &actual, double accuracy)
{
  // Every rank holds the same state, and the direct sum is slow.
  if (!is_first_rank()) return;
  const bool with_virials = actual.virial.has_value();
  expect_close(actual, with_virials ? exact_results(actual) : exact_forces_and_energies(actual),
               accuracy);
}

testing::AssertionResult mentions(const std::string &text, const std::vector<std::string> &words)
{
  for (const std::string &word : words) {
    if (lower_case(text).find(lower_case(word)) == std::string::npos) {
      return testing::AssertionFailure() << '"' << word << "\" is not in \"" << text << '"';
    }
  }
  return testing::AssertionSuccess();
}

std::string lines_with(const std::string &log, const std::string &phrase)
{
  std::istringstream lines(log);
  std::string found;
  for (std::string line; std::getline(lines, line);) {
    if (line.find(phrase) != std::string::npos) found += line + '\n';
  }
  return found;
}

int count_lines_with(const std::string &log, const std::string &phrase)
{
  const std::string found = lines_with(log, phrase);
  return static_cast<int>(std::count(found.begin(), found.end(), '\n'));
}

std::string warnings(const std::string &log)
{
  std::string found = lines_with(log, "WARNING");
  const std::string idle = lines_with(log, "No fixes with time integration");
  if (const std::size_t start = found.find(idle); start != std::string::npos) {
    found.erase(start, idle.size());
  }
  return found;
}

double number_after(const std::string &log, const std::string &phrase)
{
  const std::size_t start = log.find(phrase);
  if (start == std::string::npos) throw std::runtime_error('"' + phrase + "\" is not in:\n" + log);
  return std::stod(log.substr(start + phrase.size()));
}

double verified_error(const std::string &log)
{
  const std::string line = lines_with(log, "SOG2D verify:");
  if (number_after(line, " on ") < 1) throw std::runtime_error("no atom was verified:\n" + line);
  return number_after(line, "measured relative force error =");
}

std::string logged_plan(const std::string &log)
{
  const std::size_t start = log.find("SOG2D initialization");
  if (start == std::string::npos) return "";
  std::size_t end = log.find('\n', start);
  while (end != std::string::npos && log.compare(end + 1, 2, "  ") == 0) {
    end = log.find('\n', end + 1);
  }
  return log.substr(start, end - start);
}

}  // namespace sog2d::test
