#include "electrode/matrix_file.h"

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iomanip>
#include <unordered_map>

#include "support/refusal.h"

namespace sog2d {
namespace {

/// Runs an action on the first rank, and throws its Refusal on all.
template <typename Action>
void on_first_rank(const Communicator &comm, const Action &action)
{
  std::string problem;
  try {
    if (comm.rank() == 0) action();
  } catch (const Refusal &refusal) {
    problem = refusal.what();
  }
  broadcast(comm, 0, problem);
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

std::vector<double> read_dense(const std::string &path, const std::vector<std::int64_t> &ids)
{
  std::ifstream file(path);
  if (!file) throw Refusal(text("cannot open ", path, ": ", std::strerror(errno)));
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

void write_rows(const std::string &path, const std::vector<std::int64_t> &ids,
                const std::vector<double> &values, const Communicator &comm)
{
  on_first_rank(comm, [&] {
    std::ofstream file(path);
    for (const std::int64_t id : ids) file << std::setw(20) << id;
    file << std::scientific << std::setprecision(11);
    const std::size_t columns = values.size() / ids.size();
    for (std::size_t n = 0; n < values.size() && file; ++n)
      file << (n % columns == 0 ? "\n" : "") << std::setw(20) << values[n];
    file << '\n';
    file.close();
    if (!file) throw Refusal(text("cannot write ", path, ": ", std::strerror(errno)));
  });
}

SymmetricMatrix read_matrix(const std::string &path, const std::vector<std::int64_t> &ids,
                            const Communicator &comm)
{
  const std::size_t size = ids.size();
  std::vector<double> values;
  on_first_rank(comm, [&] { values = read_dense(path, ids); });
  values.resize(size * size);
  for (std::size_t row = 0; row < size; ++row)
    comm.broadcast(&values[row * size], size * sizeof(double), 0);

  SymmetricMatrix matrix(size, comm);
  for (std::size_t n = 0; n < matrix.own_rows().size(); ++n) {
    const std::size_t i = matrix.own_rows()[n];
    for (std::size_t j = i; j < size; ++j)
      matrix.own_row(n)[j - i] = (values[i * size + j] + values[j * size + i]) / 2;
  }
  return matrix;
}

}  // namespace sog2d
