#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "support/aligned_vector.h"

namespace sog2d {

/// The forms of the term beside Coulomb's. Each is a struct in terms-inl.h.
enum class Form {
  NONE,
  LENNARD_JONES,  ///< c0 / r^12 - c1 / r^6
  NINE_SIX,       ///< c0 / r^9 - c1 / r^6
  ENERGY_SWITCH,  ///< Lennard-Jones, with CHARMM's switch on the energy
  FORCE_SWITCH,   ///< Lennard-Jones, with CHARMM's switch on the force
  EXPONENTIAL,    ///< c0 exp(c1 - c2 r) - c3 / r^6 + c4 / r^8
};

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
  double dispersion = 0;  ///< C in a further -C / r^6, whose far field a solver has

  [[nodiscard]] bool acts() const { return cutoff > 0 || dispersion != 0; }

  bool operator==(const Coefficients &other) const
  {
    return cutoff == other.cutoff && c == other.c && coulomb_scale == other.coulomb_scale &&
           dispersion == other.dispersion;
  }
};

/// What all pairs have in common.
struct TermShape {
  Form form = Form::NONE;
  bool is_shifted = false;  ///< to no energy at the cutoff
  double switch_start = 0;
  double switch_end = 0;
  double dispersion_cutoff = 0;
};

/// The coefficients for all types. Types that act alike are one kind, to keep the tables small.
class ShortRange {
 public:
  /// The columns of a table: these three, then the coefficients.
  enum Column : std::size_t { CUTOFF2, OFFSET, DISPERSION, FIRST_COEFFICIENT };
  static constexpr std::size_t COLUMNS = FIRST_COEFFICIENT + Coefficients::MOST;

  ShortRange() = default;
  /// `of_types` is a symmetric matrix.
  ShortRange(const TermShape &shape, const std::vector<std::vector<Coefficients>> &of_types);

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

  /// The longest cutoff of one kind, and of all.
  [[nodiscard]] double reach_of(std::size_t kind) const { return reaches_[kind]; }
  [[nodiscard]] double reach() const { return reach_; }
  /// Whether all the terms of a kind end at its reach.
  [[nodiscard]] bool has_one_cutoff(std::size_t kind) const { return has_one_cutoff_[kind] != 0; }
  [[nodiscard]] bool scales_coulomb() const { return scales_coulomb_; }

  /// A kind's column has a value for each other kind, and is padded for vector loads.
  template <typename Real>
  [[nodiscard]] const Real *column(std::size_t kind, std::size_t column) const
  {
    const std::size_t start = (kind * COLUMNS + column) * padded_kinds_;
    if constexpr (sizeof(Real) == sizeof(float))
      return &floats_[start];
    else
      return &doubles_[start];
  }

 private:
  void fill_tables();

  TermShape shape_;
  std::vector<int> kinds_;
  std::vector<Coefficients> pairs_;
  std::vector<double> reaches_;
  std::vector<std::uint8_t> has_one_cutoff_;
  double reach_ = 0;
  bool scales_coulomb_ = false;
  std::size_t padded_kinds_ = 0;
  AlignedVector<double> doubles_;
  AlignedVector<float> floats_;
};

/// The square of a cutoff, such that a pair exactly at the cutoff, as on a lattice, stays outside.
template <typename Real>
Real rounded_cutoff2(double cutoff2)
{
  return static_cast<Real>(sizeof(Real) == sizeof(float) ? cutoff2 * (1 - 4e-7) : cutoff2);
}

}  // namespace sog2d
