#include "mesh/strips.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace sog2d {
namespace {

Communicator::Counts starts_of(Communicator::Counts counts)
{
  std::exclusive_scan(counts.begin(), counts.end(), counts.begin(), std::size_t{0});
  return counts;
}

}  // namespace

Subdomain Strips::subdomain() const
{
  Subdomain strip;
  strip.lo[axis_] = 1.0 * comm_.rank() / comm_.size();
  strip.hi[axis_] = (comm_.rank() + 1.0) / comm_.size();
  return strip;
}

// The transport has only collectives, which cannot meet the caller's own messages.
void Strips::exchange(Span<const Message> sent, Span<const Message> received) const
{
  Communicator::Counts outgoing(comm_.size());
  for (const Message &message : sent) outgoing[message.rank] = message.count;
  const Communicator::Counts incoming = comm_.deal_counts(outgoing);
  std::vector<double> out(total_of(outgoing)), in(total_of(incoming));

  const Communicator::Counts out_starts = starts_of(outgoing), in_starts = starts_of(incoming);
  for (const Message &message : sent)
    std::copy_n(message.words, message.count, out.data() + out_starts[message.rank]);
  comm_.deal(out.data(), outgoing, in.data(), incoming, sizeof(double));
  for (const Message &message : received)
    std::copy_n(in.data() + in_starts[message.rank], incoming[message.rank], message.words);
}

}  // namespace sog2d
