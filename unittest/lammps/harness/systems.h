#pragma once

// Small seeded systems, in angstroms and elementary charges.

#include <string>
#include <vector>

#include "support/cell.h"

namespace sog2d::test {

enum AtomType { CATION = 1, ANION = 2, OXYGEN = 3, HYDROGEN = 4 };

constexpr double OH_LENGTH = 0.9572;
constexpr double OM_LENGTH = 0.15;
constexpr double HOH_DEGREES = 104.52;

struct System {
  Cell cell;  // in LAMMPS's axes, whatever the boundary, and with no lz
  double z_low = 0;
  double z_high = 0;
  std::vector<Site> sites{};
  std::vector<int> types{};
  int waters = 0;  // the first 3 * waters atoms are O, H, H, O, ...
  std::string boundary = "p p f";
  std::string units = "real";

  /// Adds an ion, and raises or lowers the box's faces to stay 1 angstrom clear of it.
  System &add(const Site &site);
  System &add(const Site &site, int type);
  System &with_box(double low, double high);
  System &with_boundary(const std::string &faces);
  /// The same, with room beside each open face.
  System &opened_to(const std::string &faces);
  /// Shears the box, and the atoms with it.
  System &with_tilts(double xy, double xz, double yz);
  System &with_units(const std::string &style);
  System &with_charges_times(double factor);
  System &shifted_by(const Vec3 &shift);

  /// A LAMMPS data file, given the size of an angstrom and of an elementary charge.
  [[nodiscard]] std::string data_file(double angstrom, double electron) const;
};

/// Ions of charge +1 and -1 in turn, at random between z = 0 and `height`, `gap` or more apart.
System ions(const Cell &cell, double height, int count, double gap = 2.5);

/// The system of most tests: 40 ions in 16 x 14 x 12 angstroms.
System salt();

/// The same with a net charge of +3.
System charged_salt();

/// The same with charges of 0.1, which can grow many times over before the error of the stock pair
/// styles' erfc, which no solver can undo, reaches the tests' accuracy.
System faint_salt();

/// 32 water molecules in two layers, some across the periodic faces, under four ions.
System salt_water(double xy = 0);

/// A piece of the rock-salt lattice that fills its cell.
System rock_salt(int side, int layers, double spacing);

/// Adds side x side equal charges on a lattice that fills the cell at height z.
void add_sheet(System &system, int side, double z, double charge, int type);

}  // namespace sog2d::test
