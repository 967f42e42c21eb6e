// The first images go through the direct Ewald sum. The rest are so far away that their Fourier
// series in the plane is short, and for each wave they form geometric series.

#include "reference/direct_images.h"

#include <cmath>
#include <complex>

#include "reference/direct_ewald.h"

namespace sog2d {
namespace {

using Complex = std::complex<double>;

void add_wave(double kx, double ky, int first_trip, const Cell &cell, const Walls &walls,
              Span<const Site> sources, Span<const Site> places, std::vector<Field> &fields)
{
  const double k = std::hypot(kx, ky);
  const auto from_walls = [&](const Site &site) {
    const Complex phase = std::polar(1.0, kx * site.x + ky * site.y);
    return std::array{phase * std::exp(-k * (site.z - walls.gap.low)),
                      phase * std::exp(-k * (walls.gap.high - site.z))};
  };
  std::array<Complex, 2> at_walls{};
  for (const Site &site : sources) {
    const auto [low, high] = from_walls(site);
    at_walls[0] += site.q * std::conj(low), at_walls[1] += site.q * std::conj(high);
  }
  const double across = std::exp(-k * walls.width());
  const double ratio = walls.round_trip() * square(across);
  const double series = 4 * PI / (cell.area() * k) * std::pow(ratio, first_trip) / (1 - ratio);
  const double twice_reflected = walls.round_trip() * across;
  for (std::size_t p = 0; p < places.size(); ++p) {
    const auto [low, high] = from_walls(places[p]);
    const Complex rising =
        series * low * (walls.below * at_walls[0] + twice_reflected * at_walls[1]);
    const Complex falling =
        series * high * (walls.above * at_walls[1] + twice_reflected * at_walls[0]);
    fields[p].potential += (rising + falling).real();
    fields[p].e[0] += kx * (rising + falling).imag();
    fields[p].e[1] += ky * (rising + falling).imag();
    fields[p].e[2] += k * (rising - falling).real();
  }
}

void add_later_images(int first_trip, Span<const Image> earlier, const Cell &cell,
                      const Walls &walls, Span<const Site> sources, Span<const Site> places,
                      std::vector<Field> &fields)
{
  constexpr double DECAY = 36;  // of the last wave, on its way from the nearest image
  const double last_wave = DECAY / (2 * first_trip * walls.width());
  const auto most = [&](int axis) {
    return static_cast<int>(last_wave * cell.edges()[axis] / (2 * PI));
  };
  for (int i = 0; i <= most(0); ++i)
    for (int j = i == 0 ? 1 : -most(1); j <= most(1); ++j)
      if (const auto [kx, ky, kz] = cell.wave_vector(i, j); std::hypot(kx, ky) <= last_wave)
        add_wave(kx, ky, first_trip, cell, walls, sources, places, fields);

  const Sheets sheets = walls.sheets_beyond(earlier);
  Multipoles moments;
  for (const Site &site : sources)
    moments.charge += site.q, moments.dipole += site.q * (site.z - sheets.origin);
  for (std::size_t p = 0; p < places.size(); ++p)
    fields[p].add(1 / cell.area(), sheets.at(places[p].z, moments));
}

}  // namespace

std::vector<Field> fields_of_images(const Cell &cell, const Walls &walls, Span<const Site> sources,
                                    Span<const Site> places, double closest)
{
  if (!walls.reflect()) return std::vector<Field>(places.size());
  const bool are_endless = walls.round_trip() != 0;
  const int trips =
      are_endless
          ? static_cast<int>(std::max(std::sqrt(cell.area()) / 16, closest) / walls.width()) + 1
          : 1;
  std::vector<Image> images;
  for (int trip = 0; trip < trips; ++trip)
    for (const Image &image : walls.images_after(trip)) images.push_back(image);

  std::vector<Field> fields(places.size());
  std::vector<Site> mirrored(sources.size());
  for (const Image &image : images) {
    for (std::size_t i = 0; i < sources.size(); ++i) mirrored[i] = image.of(sources[i]);
    DirectEwald::add_fields(cell, mirrored, places, closest, fields);
  }
  if (are_endless) add_later_images(trips, images, cell, walls, sources, places, fields);
  return fields;
}

}  // namespace sog2d
