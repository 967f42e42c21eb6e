#include "walls/walls.h"

#include <algorithm>
#include <cmath>

namespace sog2d {

std::vector<Image> Walls::images_after(int trips) const
{
  constexpr double FADED = 1e-18;
  const double fading = std::pow(round_trip(), trips);
  const double way = 2 * trips * width();
  std::vector<Image> images;
  for (const Image &image : {Image{Image::MIRRORED, 2 * gap.low - way, below * fading, true},
                             {Image::MIRRORED, 2 * gap.high + way, above * fading, false},
                             {Image::SHIFTED, -2 * width() - way, round_trip() * fading, true},
                             {Image::SHIFTED, 2 * width() + way, round_trip() * fading, false}})
    if (std::abs(image.strength) > FADED) images.push_back(image);
  return images;
}

std::vector<Image> Walls::images_within(double reach, const Interval &heights) const
{
  std::vector<Image> images;
  for (int trips = 0;; ++trips) {
    const std::size_t before = images.size();
    for (const Image &image : images_after(trips))
      if (image.distance_from(heights) < reach) images.push_back(image);
    if (images.size() == before) return images;
  }
}

std::vector<Site> Walls::images_near(Span<const Site> sites, double reach) const
{
  const Interval felt{gap.low - reach, gap.high + reach};
  std::vector<Site> near;
  for (const Image &image : images_within(reach, gap))
    for (const Site &site : sites)
      if (const Site its = image.of(site); felt.contains(its.z)) near.push_back(its);
  return near;
}

Sheets Walls::sheets_beyond(Span<const Image> nearer) const
{
  const double g = round_trip();
  Sheets sheets{origin()};
  if (are_metals()) {
    sheets.linear = 2 * PI;
    sheets.product = -4 * PI / width();
  } else {
    sheets.constant = -4 * PI * width() * (below * g + above + 2 * g) / square(1 - g);
    sheets.linear = -2 * PI * (below - above) / (1 - g);
  }
  // Shifted images come in pairs, whose terms in z - z' cancel.
  for (const Image &image : nearer) {
    const double slope = 2 * PI * image.strength * (image.is_below ? 1 : -1);
    sheets.constant -= slope * (image.offset + (image.side - 1) * origin());
    if (image.side == Image::MIRRORED) sheets.linear += slope;
  }
  return sheets;
}

std::array<double, 2> Walls::charges(const Multipoles &sources, const Cell &cell,
                                     double voltage) const
{
  if (are_metals()) {
    const double upper = capacitance(cell) * voltage - sources.dipole / width();
    return {-sources.charge - upper, upper};
  }
  const double each = sources.charge / (1 - round_trip());
  return {each * below * (1 + above), each * above * (1 + below)};
}

// Between insulators the errors of the images add in step, as long as they are within the cutoff.
double Walls::amplification(double thickness, double cutoff) const
{
  const double of_all = (1 + std::abs(below)) * (1 + std::abs(above));
  const double fading = std::max(1 - std::abs(round_trip()), 1e-9);
  return std::min(of_all / fading, 1 + cutoff / std::max({width(), thickness, 1e-3 * cutoff}));
}

}  // namespace sog2d
