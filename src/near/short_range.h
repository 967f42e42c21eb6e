#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "near/curve_table.h"

namespace sog2d {

/// The forms of the term beside Coulomb's. Each formula is a struct in terms-inl.h.
enum class Form {
  NONE,
  LENNARD_JONES,       ///< c0 / r^12 - c1 / r^6
  NINE_SIX,            ///< c0 / r^9 - c1 / r^6
  ENERGY_SWITCH,       ///< Lennard-Jones, with CHARMM's switch on the energy
  FORCE_SWITCH,        ///< Lennard-Jones, with CHARMM's switch on the force
  EXPONENTIAL,         ///< c0 exp(c1 - c2 r) - c3 / r^6 + c4 / r^8
  SOFT_LENNARD_JONES,  ///< LENNARD_JONES with r^6 + c2 for r^6, less c3
  SOFT_NINE_SIX,       ///< likewise
  SOFT_ENERGY_SWITCH,  ///< likewise
  TABULATED,           ///< any Curve
};

/// What the term of a pair is multiplied by. With any but NONE it is a part of Coulomb's energy,
/// and has that law's constant and factors for bonded pairs.
enum class Weights {
  NONE,
  CHARGES,    ///< the product of the two. Such a pair has no other near field.
  INDUCED,    ///< that of the charges of two Drude oscillators
  PERMANENT,  ///< that of each site's permanent charge with the other's induced one
};

constexpr std::size_t coefficient_count(Form form)
{
  switch (form) {
    case Form::TABULATED:
      return 1;  // the row in the CurveTable
    case Form::SOFT_LENNARD_JONES:
    case Form::SOFT_NINE_SIX:
    case Form::SOFT_ENERGY_SWITCH:
      return 4;
    case Form::EXPONENTIAL:
      return 5;
    default:
      return 2;
  }
}

/// Which coefficient is that of a plain -1 / r^6, if any is.
inline std::optional<std::size_t> attraction_of(Form form)
{
  if (form == Form::LENNARD_JONES || form == Form::NINE_SIX) return 1;
  if (form == Form::EXPONENTIAL) return 3;
  return std::nullopt;
}

/// What acts between two types of site.
struct Coefficients {
  static constexpr std::size_t MOST = 5;

  double cutoff = 0;  ///< 0 for no term
  std::array<double, MOST> c{};
  double coulomb_scale = 1;
  double dispersion = 0;                 ///< C in a further -C / r^6, whose far field a solver has
  std::shared_ptr<const Curve> curve{};  ///< if the form is TABULATED

  [[nodiscard]] bool acts() const { return cutoff > 0 || dispersion != 0; }

  bool operator==(const Coefficients &other) const
  {
    return cutoff == other.cutoff && c == other.c && coulomb_scale == other.coulomb_scale &&
           dispersion == other.dispersion && curve == other.curve;
  }
};

/// What all pairs have in common.
struct TermShape {
  Form form = Form::NONE;
  bool is_shifted = false;  ///< to no energy at the cutoff
  double switch_start = 0;
  double switch_end = 0;
  double dispersion_cutoff = 0;  ///< that was given, or 0 without a tail
  Weights weights = Weights::NONE;

  bool operator==(const TermShape &other) const
  {
    return form == other.form && is_shifted == other.is_shifted &&
           switch_start == other.switch_start && switch_end == other.switch_end &&
           dispersion_cutoff == other.dispersion_cutoff && weights == other.weights;
  }
};

/// A symmetric matrix, for each two types.
using CoefficientsOfTypes = std::vector<std::vector<Coefficients>>;

/// The coefficients for all types. Types that act alike are one kind, to keep the tables small.
class ShortRange {
 public:
  /// The numbers in the record of two kinds: the coefficients of the form, and then these three.
  /// Each is at 0 if no pair needs it.
  struct Columns {
    std::size_t cutoff2 = 0;
    std::size_t offset = 0;
    std::size_t dispersion = 0;
    std::size_t count = 0;
  };

  ShortRange() = default;
  ShortRange(const TermShape &shape, const CoefficientsOfTypes &of_types);

  [[nodiscard]] CoefficientsOfTypes of_types() const;
  /// Each of them once, in the order of their rows.
  [[nodiscard]] const Curves &curves() const { return curves_; }

  [[nodiscard]] const TermShape &shape() const { return shape_; }
  [[nodiscard]] std::size_t kind_count() const { return reaches_.size(); }
  [[nodiscard]] const std::vector<int> &kinds_of_types() const { return kinds_; }
  [[nodiscard]] const Coefficients &between(std::size_t kind_i, std::size_t kind_j) const
  {
    return pairs_[kind_i * kind_count() + kind_j];
  }
  [[nodiscard]] const Coefficients &between_types(int i, int j) const
  {
    return between(kinds_[i], kinds_[j]);
  }

  /// The longest cutoff of one kind, and of all, but for that of dispersion.
  [[nodiscard]] double reach_of(std::size_t kind) const { return reaches_[kind]; }
  [[nodiscard]] double reach() const { return reach_; }
  [[nodiscard]] bool has_dispersion(std::size_t kind) const { return has_dispersion_[kind] != 0; }
  [[nodiscard]] bool acts() const { return reach_ > 0 || columns_.dispersion != 0; }
  [[nodiscard]] bool scales_coulomb() const { return scales_coulomb_; }

  [[nodiscard]] const Columns &columns() const { return columns_; }
  /// The records of a kind with all kinds, one after the other.
  [[nodiscard]] const double *records_of(std::size_t kind) const
  {
    return records_.data() + kind * kind_count() * columns_.count;
  }
  /// What the shift takes from the energy.
  [[nodiscard]] double offset_between(std::size_t kind_i, std::size_t kind_j) const
  {
    return columns_.offset ? records_of(kind_i)[kind_j * columns_.count + columns_.offset] : 0;
  }
  /// That of their curve in a CurveTable, if the form is TABULATED.
  [[nodiscard]] std::size_t row_between(std::size_t kind_i, std::size_t kind_j) const
  {
    return static_cast<std::size_t>(records_of(kind_i)[kind_j * columns_.count]);
  }
  /// The same only for copies of one another.
  [[nodiscard]] std::uint64_t serial() const { return serial_; }

 private:
  void fill_records();

  TermShape shape_;
  std::vector<int> kinds_;
  std::vector<Coefficients> pairs_;
  Curves curves_;
  std::vector<double> reaches_;
  std::vector<std::uint8_t> has_dispersion_;
  double reach_ = 0;
  bool scales_coulomb_ = false;
  Columns columns_;
  std::vector<double> records_;
  std::uint64_t serial_ = 0;
};

/// The square of a cutoff, such that a pair exactly at the cutoff, as on a lattice, stays outside.
template <typename Real>
Real rounded_cutoff2(double cutoff2)
{
  return static_cast<Real>(sizeof(Real) == sizeof(float) ? cutoff2 * (1 - 4e-7) : cutoff2);
}

}  // namespace sog2d
