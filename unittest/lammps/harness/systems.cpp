#include "systems.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <sstream>

#include "exact.h"

namespace sog2d::test {
namespace {

// The standard fixes this engine's sequence but not what its distributions make of it.
double uniform(std::mt19937 &random)
{
  return static_cast<double>(random()) / (std::mt19937::max() + 1.0);
}

bool is_clear(const System &system, const Site &site, double gap)
{
  return std::none_of(system.sites.begin(), system.sites.end(), [&](const Site &other) {
    return length(nearest_offset(system.cell, site, other)) < gap;
  });
}

void add_water(System &system, const Vec3 &oxygen, std::mt19937 &random)
{
  constexpr double HYDROGEN_CHARGE = 0.52;
  const double tilt = std::acos(2 * uniform(random) - 1);
  const double turn = 2 * PI * uniform(random);
  system.add({oxygen[0], oxygen[1], oxygen[2], -2 * HYDROGEN_CHARGE}, OXYGEN);
  for (const double polar : {tilt, tilt + HOH_DEGREES * PI / 180}) {
    const double across = OH_LENGTH * std::sin(polar);
    system.add({oxygen[0] + across * std::cos(turn), oxygen[1] + across * std::sin(turn),
                oxygen[2] + OH_LENGTH * std::cos(polar), HYDROGEN_CHARGE},
               HYDROGEN);
  }
  ++system.waters;
}

void write_topology(std::ostream &file, int waters)
{
  file << "\nBonds\n\n";
  for (int b = 0; b < 2 * waters; ++b) {
    const int oxygen = 3 * (b / 2) + 1;
    file << b + 1 << " 1 " << oxygen << ' ' << oxygen + 1 + b % 2 << '\n';
  }
  file << "\nAngles\n\n";
  for (int m = 0; m < waters; ++m) {
    file << m + 1 << " 1 " << 3 * m + 2 << ' ' << 3 * m + 1 << ' ' << 3 * m + 3 << '\n';
  }
}

}  // namespace

System &System::add(const Site &site)
{
  return add(site, site.q < 0 ? ANION : CATION);
}

System &System::add(const Site &site, int type)
{
  sites.push_back(site);
  types.push_back(type);
  return with_box(std::min(z_low, site.z - 1), std::max(z_high, site.z + 1));
}

System &System::with_box(double low, double high)
{
  z_low = low;
  z_high = high;
  return *this;
}

System &System::with_boundary(const std::string &faces)
{
  boundary = faces;
  return *this;
}

System &System::opened_to(const std::string &faces)
{
  constexpr double ROOM = 4;
  const double in_x = faces[0] == 'p' ? 0 : ROOM, in_y = faces[2] == 'p' ? 0 : ROOM;
  cell.lx += 2 * in_x, cell.ly += 2 * in_y;
  return shifted_by({in_x, in_y, 0}).with_box(z_low - 1, z_high + 1).with_boundary(faces);
}

System &System::with_tilts(double xy, double xz, double yz)
{
  for (Site &site : sites) {
    const double up = (site.z - z_low) / (z_high - z_low);
    site.x += (xy - cell.xy) * site.y / cell.ly + xz * up, site.y += yz * up;
  }
  cell.xy = xy, cell.xz = xz, cell.yz = yz;
  return *this;
}

System &System::with_units(const std::string &style)
{
  units = style;
  return *this;
}

System &System::with_charges_times(double factor)
{
  for (Site &site : sites) site.q *= factor;
  return *this;
}

System &System::shifted_by(const Vec3 &shift)
{
  for (Site &site : sites) site = {site.x + shift[0], site.y + shift[1], site.z + shift[2], site.q};
  return with_box(z_low + shift[2], z_high + shift[2]);
}

std::string System::data_file(double angstrom, double electron) const
{
  std::ostringstream file;
  file.precision(17);
  file << "A test system\n\n" << sites.size() << " atoms\n4 atom types\n";
  if (waters > 0) {
    file << 2 * waters << " bonds\n1 bond types\n" << waters << " angles\n1 angle types\n";
  }
  file << "0 " << cell.lx * angstrom << " xlo xhi\n0 " << cell.ly * angstrom << " ylo yhi\n"
       << z_low * angstrom << ' ' << z_high * angstrom << " zlo zhi\n";
  if (cell.xy != 0 || cell.xz != 0 || cell.yz != 0)
    file << cell.xy * angstrom << ' ' << cell.xz * angstrom << ' ' << cell.yz * angstrom
         << " xy xz yz\n";
  file << "\nAtoms\n\n";
  for (int i = 0; i < static_cast<int>(sites.size()); ++i) {
    const Site &site = sites[i];
    file << i + 1 << ' ';
    if (waters > 0) file << (i < 3 * waters ? i / 3 + 1 : 0) << ' ';
    file << types[i] << ' ' << site.q * electron << ' ' << site.x * angstrom << ' '
         << site.y * angstrom << ' ' << site.z * angstrom << '\n';
  }
  if (waters > 0) write_topology(file, waters);
  return file.str();
}

System ions(const Cell &cell, double height, int count, double gap)
{
  std::mt19937 random(count);
  System system{cell};
  for (int placed = 0; placed < count;) {
    const double along = uniform(random);
    const Site site{cell.lx * uniform(random) + cell.xy * along, cell.ly * along,
                    height * uniform(random), placed % 2 == 0 ? 1.0 : -1.0};
    if (!is_clear(system, site, gap)) continue;
    system.add(site);
    ++placed;
  }
  return system;
}

System salt()
{
  return ions({16, 14}, 12, 40);
}

System charged_salt()
{
  return salt().add({3, 4, 14.5, 2}).add({11, 9, -2.5, 1});
}

System faint_salt()
{
  return salt().with_charges_times(0.1);
}

System salt_water(double xy)
{
  constexpr int SIDE = 4;
  constexpr double SPACING = 3.2;
  std::mt19937 random(SIDE);
  System system{{SIDE * SPACING, SIDE * SPACING, xy}};
  for (int layer = 0; layer < 2; ++layer) {
    for (int i = 0; i < SIDE; ++i) {
      for (int j = 0; j < SIDE; ++j) {
        const double x = i * SPACING + j * xy / SIDE + 0.3 * uniform(random);
        add_water(system, {x, j * SPACING + 0.3 * uniform(random), layer * SPACING}, random);
      }
    }
  }
  return system.add({2, 3, 6.5, 1}).add({8, 4, 7, -1}).add({7, 10, 6.8, 1}).add({3, 9, 9, -1});
}

System rock_salt(int side, int layers, double spacing)
{
  System system{{side * spacing, side * spacing}};
  for (int k = 0; k < layers; ++k) {
    for (int i = 0; i < side; ++i) {
      for (int j = 0; j < side; ++j) {
        system.add({i * spacing, j * spacing, k * spacing, (i + j + k) % 2 == 0 ? 1.0 : -1.0});
      }
    }
  }
  return system;
}

void add_sheet(System &system, int side, double z, double charge, int type)
{
  const Cell cell = system.cell;
  for (int i = 0; i < side; ++i) {
    for (int j = 0; j < side; ++j) {
      const double u = (i + 0.5) / side;
      const double v = (j + 0.5) / side;
      system.add({u * cell.lx + v * cell.xy, v * cell.ly, z, charge}, type);
    }
  }
}

}  // namespace sog2d::test
