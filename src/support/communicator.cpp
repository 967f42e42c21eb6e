#include "support/communicator.h"

#include <climits>
#include <cstring>
#include <new>
#include <numeric>

namespace sog2d {
namespace {

int as_count(std::size_t count)
{
  if (count > INT_MAX) throw std::bad_alloc();  // more than one message can hold
  return static_cast<int>(count);
}

/// Where each rank's bytes lie in a message.
struct Layout {
  std::vector<int> counts;
  std::vector<int> starts;

  Layout(const Communicator::Counts &records, std::size_t each)
  {
    std::size_t start = 0;
    for (const std::size_t count : records) {
      counts.push_back(as_count(count * each)), starts.push_back(as_count(start));
      start += count * each;
    }
  }
};

}  // namespace

void Communicator::sum(Span<double> values) const
{
  if (size() > 1) transport_.sum(transport_.handle, values.data(), as_count(values.size()));
}

void Communicator::sum_and_max(Span<double> pairs) const
{
  if (size() > 1)
    transport_.sum_and_max(transport_.handle, pairs.data(), as_count(pairs.size() / 2));
}

void Communicator::max(Span<double> values) const
{
  if (size() == 1) return;
  std::vector<double> pairs(2 * values.size());
  for (std::size_t n = 0; n < values.size(); ++n) pairs[2 * n + 1] = values[n];
  sum_and_max(pairs);
  for (std::size_t n = 0; n < values.size(); ++n) values[n] = pairs[2 * n + 1];
}

void Communicator::broadcast(void *data, std::size_t bytes, int root) const
{
  if (size() > 1) transport_.broadcast(transport_.handle, data, as_count(bytes), root);
}

Communicator::Counts Communicator::gather_counts(std::size_t mine) const
{
  Counts all(size());
  gather(&mine, all.data(), Counts(size(), 1), sizeof mine);
  return all;
}

Communicator::Counts Communicator::deal_counts(Counts sent) const
{
  const Counts ones(size(), 1);
  Counts received(size());
  deal(sent.data(), ones, received.data(), ones, sizeof sent[0]);
  return received;
}

void Communicator::gather(const void *mine, void *all, const Counts &counts, std::size_t each) const
{
  if (size() == 1) {
    if (counts[0] > 0) std::memcpy(all, mine, counts[0] * each);
    return;
  }
  Layout layout(counts, each);
  transport_.all_gather(transport_.handle, const_cast<void *>(mine), all, layout.counts.data(),
                        layout.starts.data());
}

void Communicator::deal(const void *sent, const Counts &sent_counts, void *received,
                        const Counts &received_counts, std::size_t each) const
{
  if (size() == 1) return gather(sent, received, sent_counts, each);
  Layout out(sent_counts, each), in(received_counts, each);
  transport_.all_to_all(transport_.handle, const_cast<void *>(sent), out.counts.data(),
                        out.starts.data(), received, in.counts.data(), in.starts.data());
}

int rank_of_largest(const Communicator &comm, double value)
{
  const bool is_largest = max_over_ranks<1>(comm, {value})[0] == value;
  return -static_cast<int>(
      max_over_ranks<1>(comm, {-1.0 * (is_largest ? comm.rank() : comm.size())})[0]);
}

std::size_t total_of(const Communicator::Counts &counts)
{
  return std::accumulate(counts.begin(), counts.end(), std::size_t{0});
}

}  // namespace sog2d
