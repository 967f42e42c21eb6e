#include "mesh/strips.h"

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "mesh/periodic_wrap.h"

namespace sog2d {
namespace {

/// Copies the points of each rank's brick to wherever they or their images lie in other bricks.
class BrickCopy {
 public:
  /// `from` is a part of `storage`. The `periods` are 0 if there are no images.
  BrickCopy(const Communicator &comm, const Brick &from, const Brick &storage, const Brick &to,
            const Index3 &periods, int values_per_point)
      : comm_(comm), periods_(periods), values_per_point_(values_per_point)
  {
    for (const auto &[its_from, its_to] :
         gather_from_ranks(comm, std::vector{std::array{from, to}})) {
      source_.add(*this, from, its_to, storage, true);
      target_.add(*this, its_from, to, to, false);
    }
  }

  void copy(const double *storage, double *to)
  {
    send(source_, storage, target_);
    target_.for_each([&](std::size_t place, double value) { to[place] = value; });
  }

  /// The adjoint of copying, which replaces the values of the points that are copied from.
  void sum_back(double *storage, const double *to)
  {
    send(target_, to, source_);
    source_.for_each([&](std::size_t place, double /*value*/) { storage[place] = 0; });
    source_.for_each([&](std::size_t place, double value) { storage[place] += value; });
  }

  [[nodiscard]] std::size_t bytes() const
  {
    return bytes_of(source_.runs, source_.message, target_.runs, target_.message);
  }

 private:
  /// One end of the messages: runs of values in an array, rank by rank.
  struct End {
    struct Run {
      std::size_t start, length;
    };
    std::vector<Run> runs;
    Communicator::Counts counts;
    std::vector<double> message;

    void add(const BrickCopy &copy, const Brick &from, const Brick &to, const Brick &array,
             bool is_source)
    {
      const std::size_t before = message.size();
      copy.for_each_overlap(from, to, [&](const Brick &part, const Index3 &shift) {
        const auto [dx, dy, dz] = is_source ? shift : Index3{};
        const std::size_t each = copy.values_per_point_;
        for (int z = part.lo[2]; z < part.hi[2]; ++z)
          for (int y = part.lo[1]; y < part.hi[1]; ++y)
            runs.push_back(
                {each * array.offset_of({part.lo[0] - dx, y - dy, z - dz}), each * part.extent(0)});
        message.resize(message.size() + each * part.volume());
      });
      counts.push_back(message.size() - before);
    }

    template <typename Use>
    void for_each(const Use &use)
    {
      double *value = message.data();
      for (const Run &run : runs)
        for (std::size_t n = 0; n < run.length; ++n) use(run.start + n, *value++);
    }
  };

  /// Calls use(part of `to`, shift) for each shift by whole periods that makes `from` overlap it.
  template <typename Use>
  void for_each_overlap(const Brick &from, const Brick &to, const Use &use) const
  {
    const auto most = [&](int axis) {
      if (periods_[axis] == 0) return 0;
      return 1 + std::max(std::abs(to.lo[axis]), std::abs(to.hi[axis])) / periods_[axis];
    };
    for (int m = -most(2); m <= most(2); ++m)
      for (int j = -most(1); j <= most(1); ++j)
        for (int i = -most(0); i <= most(0); ++i) {
          const Index3 shift{i * periods_[0], j * periods_[1], m * periods_[2]};
          Brick part;
          for (int axis = 0; axis < 3; ++axis) {
            part.lo[axis] = std::max(from.lo[axis] + shift[axis], to.lo[axis]);
            part.hi[axis] =
                std::max(std::min(from.hi[axis] + shift[axis], to.hi[axis]), part.lo[axis]);
          }
          if (part.volume() > 0) use(part, shift);
        }
  }

  void send(End &from, const double *values, End &to) const
  {
    from.for_each([&](std::size_t place, double &value) { value = values[place]; });
    comm_.deal(from.message.data(), from.counts, to.message.data(), to.counts, sizeof(double));
  }

  Communicator comm_;
  Index3 periods_;
  int values_per_point_;
  End source_, target_;
};

class CopiedGhosts : public GhostExchange {
 public:
  CopiedGhosts(const Communicator &comm, const Index3 &size, const Brick &owned,
               const Brick &stored)
      : copy_(comm, owned, stored, stored, size, 1)
  {
  }
  void add_ghosts_to_owners(double *stored) override { copy_.sum_back(stored, stored); }
  void copy_owners_to_ghosts(double *stored) override { copy_.copy(stored, stored); }
  [[nodiscard]] std::size_t bytes() const override { return copy_.bytes(); }

 private:
  BrickCopy copy_;
};

class CopiedTranspose : public Transpose {
 public:
  CopiedTranspose(const Communicator &comm, const Brick &from, const Brick &to,
                  int values_per_point)
      : copy_(comm, from, from, to, {}, values_per_point)
  {
  }
  void run(double *from, double *to, double * /*scratch*/) override { copy_.copy(from, to); }

 private:
  BrickCopy copy_;
};

}  // namespace

Subdomain Strips::subdomain() const
{
  Subdomain strip;
  strip.lo[axis_] = 1.0 * comm_.rank() / comm_.size();
  strip.hi[axis_] = (comm_.rank() + 1.0) / comm_.size();
  return strip;
}

std::unique_ptr<GhostExchange> Strips::ghost_exchange(const Index3 &size, const Brick &owned,
                                                      const Brick &stored) const
{
  if (comm_.size() == 1) return periodic_wrap(owned, stored);
  return std::make_unique<CopiedGhosts>(comm_, size, owned, stored);
}

std::unique_ptr<Transpose> Strips::transpose(const Brick &from, const Brick &to,
                                             int values_per_point) const
{
  return std::make_unique<CopiedTranspose>(comm_, from, to, values_per_point);
}

}  // namespace sog2d
