#include "planning/mesh_sizer.h"

#include <algorithm>

#include "planning/aliasing.h"

namespace sog2d {
namespace {

constexpr double BAND_SHARE =
    0.1;  // spent on waves that the mesh could hold, in order to skip them
constexpr int BISECTIONS = 8;

}  // namespace

MeshSizer::MeshSizer(const Cell &cell, const PowerSpectrum &power, WindowKind kind, int width,
                     int axes, double allowed)
    : cell_(cell),
      power_(power),
      kind_(kind),
      width_(width),
      allowed_(allowed),
      skew2_(square(cell.skew())),
      max_wave_(power.band_for(BAND_SHARE * allowed)),
      coarsest_(PI / power.band_for(allowed)),
      even_spacing_(bisect(coarsest_ / 4, coarsest_, BISECTIONS, [&](double h) {
        return axes * skew2_ * tune_window(kind, width, h, power).aliasing +
                   power.force_beyond(std::min(max_wave_, PI / h)) <=
               allowed;
      }))
{
}

LateralMesh MeshSizer::completed(LateralMesh mesh, double spacing) const
{
  const double waves = 1.03 * max_wave_ * cell_.lx / (2 * PI) + 1;  // with room for a barostat
  mesh.window = tune_window(kind_, width_, spacing, power_).shape;
  mesh.max_wave = max_wave_;
  mesh.waves_in_x = cell_.is_open(0) ? mesh.padded[0] / 2 + 1
                                     : static_cast<int>(std::min(waves, (mesh.size[0] + 1) / 2.0));
  return mesh;
}

double MeshSizer::z_spacing(const LateralMesh &mesh) const
{
  const double hx = mesh.spacing_in(cell_, 0), hy = mesh.spacing_in(cell_, 1);
  const double in_plane = aliasing(mesh.window, hx, power_) + aliasing(mesh.window, hy, power_);
  return bisect(0.7 * even_spacing_, coarsest_, BISECTIONS, [&](double h) {
    const double band = std::min(max_wave_, PI / std::max({hx, hy, h}));
    return skew2_ * (in_plane + aliasing(mesh.window, h, power_)) + power_.force_beyond(band) <=
           allowed_;
  });
}

}  // namespace sog2d
