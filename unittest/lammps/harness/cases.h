#pragma once

// Everything that a test file needs, and the means to run a table of cases.

#include <gtest/gtest.h>

#include <ostream>
#include <string>
#include <tuple>
#include <vector>

#include "checks.h"
#include "exact.h"
#include "ranks.h"
#include "scripts.h"
#include "simulation.h"
#include "systems.h"

namespace sog2d::test {

/// The base of a table's row.
struct Named {
  std::string name;
};

inline std::ostream &operator<<(std::ostream &out, const Named &row)
{
  return out << row.name;
}

/// The fixture of tests that run once for each splitting.
using SplittingTest = testing::TestWithParam<std::string>;

/// The fixture of tests that run once for each row of a table and each splitting.
template <typename Row>
using RowAndSplittingTest = testing::TestWithParam<std::tuple<Row, std::string>>;

inline auto both_splittings()
{
  return testing::Values<std::string>("sog", "long");
}

}  // namespace sog2d::test

#define RUN_ON_BOTH_SPLITTINGS(suite) \
  INSTANTIATE_TEST_SUITE_P(, suite, both_splittings(), [](const auto &test) { return test.param; })

#define RUN_ON_ROWS(suite, rows) \
  INSTANTIATE_TEST_SUITE_P(, suite, testing::ValuesIn(rows), testing::PrintToStringParamName())

#define RUN_ON_ROWS_AND_SPLITTINGS(suite, rows)                                                   \
  INSTANTIATE_TEST_SUITE_P(, suite, testing::Combine(testing::ValuesIn(rows), both_splittings()), \
                           [](const auto &test) {                                                 \
                             return std::get<0>(test.param).name + "_" + std::get<1>(test.param); \
                           })
