#include "pair/stock_record.h"

#include <cstdio>
#include <cstring>
#include <utility>
#include <vector>

#include "host/captured.h"

namespace LAMMPS_NS::SOG2D {

// The record is the settings, and then for each i <= j a flag and, if that is set, the
// coefficients.
StockRecord::StockRecord(Pair &stock, int types)
    : stock_(stock),
      types_(types),
      settings_size_(captured([&](FILE *file) { stock.write_restart_settings(file); }).size())
{
  std::vector<int> ones(types + 1, 1);
  std::vector<int *> all_set(types + 1, ones.data());
  int **flags = std::exchange(stock.setflag, all_set.data());
  bytes_ = captured([&](FILE *file) { stock.write_restart(file); });
  stock.setflag = flags;
  pair_size_ = (bytes_.size() - settings_size_) / (types_ * (types_ + 1) / 2);
}

std::size_t StockRecord::start_of(int i, int j) const
{
  const std::size_t rows = i - 1;
  const std::size_t pairs_before = rows * (2 * types_ + 1 - rows) / 2 + (j - i);
  return settings_size_ + pairs_before * pair_size_;
}

double StockRecord::coefficient(int i, int j, std::size_t n) const
{
  return double_at(start_of(i, j) + sizeof(int) + n * sizeof(double));
}

double StockRecord::double_at(std::size_t byte) const
{
  double value = 0;
  std::memcpy(&value, &bytes_.at(byte + sizeof value - 1) + 1 - sizeof value, sizeof value);
  return value;
}

}  // namespace LAMMPS_NS::SOG2D
