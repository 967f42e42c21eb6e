#include "electrode/matrix_file.h"

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <unordered_map>

#include "pointers.h"
#include "support/collective.h"
#include "support/refusal.h"

namespace LAMMPS_NS::SOG2D {
namespace {

using sog2d::Refusal;
using sog2d::text;

/// Runs an action on the first rank, and throws its Refusal on all.
template <typename Action>
void on_first_rank(MPI_Comm comm, const Action &action)
{
  std::string problem;
  try {
    if (sog2d::rank_in(comm) == 0) action();
  } catch (const Refusal &refusal) {
    problem = refusal.what();
  }
  sog2d::broadcast(comm, 0, problem);
  if (!problem.empty()) throw Refusal(problem);
}

/// Those of the next line that has any.
std::vector<double> read_numbers(std::istream &file)
{
  std::vector<double> numbers;
  for (std::string line; numbers.empty() && std::getline(file, line);)
    for (char *at = line.data(), *end = nullptr;; at = end) {
      const double number = std::strtod(at, &end);
      if (end == at || !std::isfinite(number)) break;
      numbers.push_back(number);
    }
  return numbers;
}

std::vector<double> read_dense(const std::string &path, const std::vector<tagint> &ids)
{
  std::ifstream file(path);
  if (!file) throw Refusal(text("cannot open ", path, ": ", utils::getsyserror()));
  const std::size_t size = ids.size();
  const Refusal mismatch(text(path, " is no whole matrix for these ", size,
                              " electrode atoms and their IDs; write it again"));
  std::unordered_map<double, std::size_t> unseen;
  for (std::size_t row = 0; row < size; ++row) unseen[static_cast<double>(ids[row])] = row;
  std::vector<std::size_t> rows;
  for (const double id : read_numbers(file)) {
    if (unseen.count(id) == 0) throw Refusal(mismatch);
    rows.push_back(unseen.extract(id).mapped());
  }
  if (!unseen.empty()) throw Refusal(mismatch);

  std::vector<double> values(size * size);
  for (const std::size_t row : rows) {
    const std::vector<double> numbers = read_numbers(file);
    if (numbers.size() != size) throw Refusal(mismatch);
    for (std::size_t n = 0; n < size; ++n) values[row * size + rows[n]] = numbers[n];
  }
  return values;
}

}  // namespace

void write_rows(const std::string &path, const std::vector<tagint> &ids,
                const std::vector<double> &values, MPI_Comm comm)
{
  on_first_rank(comm, [&] {
    std::ofstream file(path);
    for (const tagint id : ids) file << fmt::format("{:20}", id);
    const std::size_t columns = values.size() / ids.size();
    for (std::size_t n = 0; n < values.size() && file; ++n)
      file << (n % columns == 0 ? "\n" : "") << fmt::format("{:20.11e}", values[n]);
    file << '\n';
    file.close();
    if (!file) throw Refusal(text("cannot write ", path, ": ", utils::getsyserror()));
  });
}

sog2d::SymmetricMatrix read_matrix(const std::string &path, const std::vector<tagint> &ids,
                                   MPI_Comm comm)
{
  const std::size_t size = ids.size();
  std::vector<double> values;
  on_first_rank(comm, [&] { values = read_dense(path, ids); });
  values.resize(size * size);
  for (std::size_t row = 0; row < size; ++row)
    MPI_Bcast(&values[row * size], static_cast<int>(size), MPI_DOUBLE, 0, comm);

  sog2d::SymmetricMatrix matrix(size, comm);
  for (std::size_t n = 0; n < matrix.own_rows().size(); ++n) {
    const std::size_t i = matrix.own_rows()[n];
    for (std::size_t j = i; j < size; ++j)
      matrix.own_row(n)[j - i] = (values[i * size + j] + values[j * size + i]) / 2;
  }
  return matrix;
}

}  // namespace LAMMPS_NS::SOG2D
