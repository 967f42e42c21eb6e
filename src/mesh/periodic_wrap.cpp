#include "mesh/periodic_wrap.h"

namespace sog2d {
namespace {

class PeriodicWrap : public GhostExchange {
 public:
  PeriodicWrap(const Brick &owned, const Brick &stored)
      : nx_(owned.extent(0)),
        ny_(owned.extent(1)),
        row_(stored.extent(0)),
        plane_(row_ * stored.extent(1)),
        owned_(plane_ * owned.extent(2)),
        size_(static_cast<std::ptrdiff_t>(stored.volume()))
  {
  }

  // Ghosts may go round a small mesh more than once, hence the directions of the loops.
  void add_ghosts_to_owners(double *stored) override
  {
    const std::ptrdiff_t period = ny_ * row_;
    for (std::ptrdiff_t i = size_ - 1; i >= owned_; --i) stored[i - owned_] += stored[i];
    for (double *plane = stored; plane < stored + owned_; plane += plane_) {
      for (std::ptrdiff_t i = plane_ - 1; i >= period; --i) plane[i - period] += plane[i];
      for (double *row = plane; row < plane + period; row += row_)
        for (std::ptrdiff_t i = row_ - 1; i >= nx_; --i) row[i - nx_] += row[i];
    }
  }

  void copy_owners_to_ghosts(double *stored) override
  {
    const std::ptrdiff_t period = ny_ * row_;
    for (double *plane = stored; plane < stored + owned_; plane += plane_) {
      for (double *row = plane; row < plane + period; row += row_)
        for (std::ptrdiff_t i = nx_; i < row_; ++i) row[i] = row[i - nx_];
      for (std::ptrdiff_t i = period; i < plane_; ++i) plane[i] = plane[i - period];
    }
    for (std::ptrdiff_t i = owned_; i < size_; ++i) stored[i] = stored[i - owned_];
  }

  [[nodiscard]] std::size_t bytes() const override { return 0; }

 private:
  std::ptrdiff_t nx_, ny_, row_, plane_, owned_, size_;
};

}  // namespace

std::unique_ptr<GhostExchange> periodic_wrap(const Brick &owned, const Brick &stored)
{
  return std::make_unique<PeriodicWrap>(owned, stored);
}

}  // namespace sog2d
