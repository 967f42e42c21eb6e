#pragma once

// The error model decides which plans are feasible, and the cost model decides among them.

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "far/plan.h"
#include "mesh/brick.h"
#include "planning/error_model.h"
#include "planning/trials.h"
#include "support/refusal.h"

namespace sog2d {

/// What an expert has fixed by hand.
struct Overrides {
  std::optional<Index3> mesh;  ///< in the host's axes, with any padding
  std::optional<WindowKind> window;
  std::optional<int> width;
  /// These three are for slabs. Gaussians wider than eta times the height are long-range.
  std::optional<double> eta;
  std::optional<int> orders;
  std::optional<LongRangeVariant> variant;

  [[nodiscard]] bool any() const { return mesh || window || width || eta || orders || variant; }
  bool operator==(const Overrides &other) const
  {
    return std::tie(mesh, window, width, eta, orders, variant) ==
           std::tie(other.mesh, other.window, other.width, other.eta, other.orders, other.variant);
  }
};

struct Goal {
  double error = 0;  ///< the RMS force error to plan for
  double limit = 0;  ///< if that is out of reach, an error that is still worth striving for
  Vec3 covered{};    ///< the lengths to cover along the open axes
  std::vector<SplittingTrial> splittings;
  std::optional<double> table_tolerance;  ///< if the table is given
  std::optional<Conditions> reserve;      ///< harder ones, for which the near field must do too
  Overrides overrides;
  int ranks = 1;          ///< sets the limit on the mesh
  int timed_ranks = 1;    ///< on which the plan is to be fastest
  bool is_brief = false;  ///< see Request
};

struct Choice {
  Plan plan;
  Variances variances;
  double cost = 0;
};

constexpr double LONGEST_AXIS = 1 << 20;  ///< of a mesh

/// For a host whose users need another remedy than LAMMPS's.
class MeshTooLarge : public Refusal {
 public:
  MeshTooLarge(const std::string &cause, const std::string &remedy)
      : Refusal(cause + "; " + remedy), cause(cause)
  {
  }

  std::string cause;
};

/// The cheapest plan that meets the goal, or else the cheapest that comes near the least
/// error possible. Takes no memory for meshes, and throws MeshTooLarge if they would be past the
/// limit.
Choice choose_plan(const Goal &goal, const Conditions &conditions);

/// Along the open axes, for messages.
std::string describe_spans(const Census &census);

/// Whether a splitting takes about the share of this error that a new one would.
bool is_apt(const Splitting &splitting, const Conditions &conditions, double error);

}  // namespace sog2d
