// Spread, transform in x and y, solve each column along z, transform back, gather.

#include "far/mesh_stage.h"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <vector>

#include "far/column_solver.h"
#include "far/image_planes.h"
#include "far/long_range.h"
#include "far/mid_range.h"
#include "far/periodic_columns.h"
#include "far/plane_sum.h"
#include "mesh/plane_transform.h"

namespace sog2d {
namespace {

/// Threads take runs of so many waves in turn, since the low ones have more work.
constexpr std::size_t WAVES_IN_A_RUN = 4 * ColumnBlock::CAPACITY;

ColumnOperators on_planes(const Plan &plan, const Cell &cell, const KernelOptions &options,
                          const Window &window, ColumnBlock &block)
{
  ColumnOperators operators;
  if (!cell.is_open(2))
    operators.push_back(periodic_columns_operator(plan, cell, window, block));
  else if (plan.long_range.variant == LongRangeVariant::PLANES)
    operators.push_back(plane_sum_operator(plan, options, window, block));
  else
    operators.push_back(mid_range_operator(plan, options, window, block));
  if (options.walls.reflect())
    operators.push_back(image_planes_operator(plan, cell, options, window, block));
  if (plan.long_range.variant == LongRangeVariant::MESH)
    operators.push_back(long_range_on_planes(plan, cell, options, window, block));
  return operators;
}

ColumnOperators on_layers(const Plan &plan, const Cell &cell, const KernelOptions &options,
                          const Window & /*window*/, ColumnBlock &block)
{
  ColumnOperators operators;
  operators.push_back(long_range_on_layers(plan, cell, options, block));
  return operators;
}

class ColumnStage : public MeshStage {
 public:
  ColumnStage(const Plan &plan, const Cell &cell, const Decomposition &decomposition,
              const LateralMesh &lateral, const MeshShape &shape, int column_length,
              decltype(&on_planes) make_operators)
      : plan_(plan),
        lateral_(lateral),
        shape_(lateral.transform_of(shape.size[2], shape.has_layers)),
        column_length_(column_length),
        window_(lateral.window),
        transform_(decomposition, shape_, shape.periods(),
                   fastest_rank_grid(shape_, decomposition.comm().size())),
        mesh_(decomposition, shape, window_, transform_.rows()),
        make_operators_([=](const Plan &of, const KernelOptions &options, ColumnBlock &block) {
          // A slab's kernels allow for the planned cell's growth; a bulk's follow the cell.
          return make_operators(of, cell.is_open(2) ? cell : cell_.value(), options, window_,
                                block);
        })
  {
    for (int axis = 0; axis < 2; ++axis)
      for (int i = 0; 2 * i <= lateral.lengths()[axis]; ++i)
        deconvolution_[axis].push_back(
            cell.is_open(axis) ? 1 : 1 / square(window_.spectrum(2 * PI * i / shape.size[axis])));
  }

  void add_fields(const MeshFrame &frame, Span<const Site> sites, const Pass &pass,
                  Span<Field> fields) override
  {
    const Precision precision =
        window_.width() <= WIDEST_SINGLE_WINDOW ? pass.precision : Precision::DOUBLE;
    mesh_.place(frame, sites);
    const Span<const Piece> pieces = mesh_.spread(sites, precision, pass.keeps_density);
    transform_.forward(pieces, mesh_.planes_in_use(), precision);
    solve_columns(frame, pass);
    transform_.backward(pieces);
    mesh_.gather(fields, pass.only_at);
  }

  LocalMesh &mesh() override { return mesh_; }

  [[nodiscard]] std::size_t bytes() const override
  {
    std::size_t sum = mesh_.bytes() + transform_.bytes() + bytes_of(gaps_);
    for (const auto &solver : solvers_) sum += solver->bytes();
    return sum;
  }

 private:
  /// Neighbouring columns outside the band.
  struct Gap {
    std::size_t offset;
    std::size_t length;
  };

  /// Along an open axis the band is whole, since a profile that is cut off has weight at every
  /// wave.
  void list_waves(const Cell &cell)
  {
    cell_ = cell;
    gaps_.clear();
    for (const auto &solver : solvers_) solver->clear();
    std::size_t count = 0;
    const Brick &columns = transform_.columns();
    const int length = lateral_.lengths()[1];
    const double measure = Cell{cell.lx, cell.ly}.measure();
    for (int i = columns.lo[1]; i < columns.hi[1]; ++i) {
      for (int index = columns.lo[0]; index < columns.hi[0]; ++index) {
        const int j = 2 * index <= length ? index : index - length;
        const std::size_t offset = columns.offset_of({index, i, 0});
        const auto [kx, ky, kz] = cell.wave_vector(i, j);
        if ((2 * j < length || cell.is_open(1)) && kx * kx + ky * ky <= square(lateral_.max_wave)) {
          const double scale = deconvolution_[0][i] * deconvolution_[1][std::abs(j)] / measure;
          solvers_[count++ / WAVES_IN_A_RUN % solvers_.size()]->add(
              {kx, ky, scale, i == 0 ? 1.0 : 2.0, kz, {i, std::abs(j)}}, offset);
        } else if (!gaps_.empty() && gaps_.back().offset + gaps_.back().length == offset) {
          ++gaps_.back().length;
        } else {
          gaps_.push_back({offset, 1});
        }
      }
    }
  }

  void solve_columns(const MeshFrame &frame, const Pass &pass)
  {
    const int threads = threads_for(transform_.columns().plane_size(), WAVES_IN_A_RUN);
    if (solvers_.size() != static_cast<std::size_t>(threads)) {
      solvers_.resize(threads), cell_.reset();
      on_threads(threads, [&](Thread thread) {
        solvers_[thread.number] =
            std::make_unique<ColumnSolver>(plan_, shape_.size[2], column_length_, make_operators_);
      });
    }
    if (cell_ != frame.cell) list_waves(frame.cell);

    Complex *values = transform_.waves();
    const std::size_t stride = transform_.plane_stride();
    const auto solve_share = [&](Thread thread) {
      for (const std::size_t z : thread.share_of(shape_.size[2]))
        for (const Gap &gap : gaps_) std::fill_n(values + z * stride + gap.offset, gap.length, 0);
      return solvers_[thread.number]->solve(frame, pass, values, stride);
    };
    const FieldTotals totals = join_on_threads(threads, solve_share, add_doubles<FieldTotals>);
    if (pass.strain_sums) add_doubles(*pass.strain_sums, totals.strain);
    if (pass.stretch_sum) *pass.stretch_sum += totals.stretch;
  }

  Plan plan_;
  LateralMesh lateral_;
  TransformShape shape_;
  int column_length_;
  Window window_;
  std::array<std::vector<double>, 2> deconvolution_;
  PlaneTransform transform_;
  LocalMesh mesh_;
  ColumnSolver::MakeOperators make_operators_;

  std::optional<Cell> cell_;  // of the waves
  std::vector<std::unique_ptr<ColumnSolver>> solvers_;
  std::vector<Gap> gaps_;
};

}  // namespace

std::unique_ptr<MeshStage> mid_range_stage(const Plan &plan, const Cell &cell,
                                           const Decomposition &decomposition)
{
  const MidRangePlan &mid = plan.mid_range.value();
  const MeshShape shape{{mid.mesh.size[0], mid.mesh.size[1], mid.planes},
                        plan.covered,
                        {mid.mesh.spacing[0], mid.mesh.spacing[1], mid.z_spacing}};
  return std::make_unique<ColumnStage>(plan, cell, decomposition, mid.mesh, shape,
                                       mid.padded_planes, on_planes);
}

std::unique_ptr<MeshStage> long_range_fft_stage(const Plan &plan, const Cell &cell,
                                                const Decomposition &decomposition)
{
  const LongRangePlan &part = plan.long_range;
  const MeshShape shape{
      {part.mesh.size[0], part.mesh.size[1], part.orders}, plan.covered, {}, true};
  return std::make_unique<ColumnStage>(plan, cell, decomposition, part.mesh, shape, part.orders,
                                       on_layers);
}

}  // namespace sog2d
