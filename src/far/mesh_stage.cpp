// Spread, transform in x and y, solve each column along z, transform back, gather.

#include "far/mesh_stage.h"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <vector>

#include "far/column_operator.h"
#include "far/image_planes.h"
#include "far/kernel_pair.h"
#include "far/long_range.h"
#include "far/mid_range.h"
#include "far/periodic_columns.h"
#include "far/plane_sum.h"
#include "mesh/plane_transform.h"

namespace sog2d {
namespace {

/// The first sets a block's potential, and the others add to it.
struct Operators {
  std::vector<std::unique_ptr<ColumnOperator>> all;

  void tabulate(Span<const Wave> waves) const
  {
    for (const auto &one : all) one->tabulate(waves);
  }
  void apply(Span<const Wave> waves, const Pass &pass) const
  {
    for (const auto &one : all) one->apply(waves, pass);
  }
  [[nodiscard]] std::size_t bytes() const
  {
    std::size_t sum = 0;
    for (const auto &one : all) sum += one->bytes();
    return sum;
  }
};

Operators on_planes(const Plan &plan, const Cell &cell, const KernelOptions &options,
                    const Window &window, ColumnBlock &block)
{
  Operators operators;
  if (!cell.is_open(2))
    operators.all.push_back(periodic_columns_operator(plan, cell, window, block));
  else if (plan.long_range.variant == LongRangeVariant::PLANES)
    operators.all.push_back(plane_sum_operator(plan, options, window, block));
  else
    operators.all.push_back(mid_range_operator(plan, options, window, block));
  if (options.walls.reflect())
    operators.all.push_back(image_planes_operator(plan, cell, options, window, block));
  if (plan.long_range.variant == LongRangeVariant::MESH)
    operators.all.push_back(long_range_on_planes(plan, cell, options, window, block));
  return operators;
}

Operators on_layers(const Plan &plan, const Cell &cell, const KernelOptions &options,
                    const Window & /*window*/, ColumnBlock &block)
{
  Operators operators;
  operators.all.push_back(long_range_on_layers(plan, cell, options, block));
  return operators;
}

class ColumnStage : public MeshStage {
 public:
  ColumnStage(const Plan &plan, const Cell &cell, const Decomposition &decomposition,
              const LateralMesh &lateral, const MeshShape &shape, int column_length,
              decltype(&on_planes) make_operators)
      : decomposition_(decomposition),
        lateral_(lateral),
        size_(shape.size),
        window_(lateral.window),
        mesh_(decomposition, shape, window_),
        block_(shape.size[2], column_length),
        operators_(plan, [=](const Plan &of, const KernelOptions &options) {
          // A slab's kernels allow for the planned cell's growth; a bulk's follow the cell.
          return make_operators(of, cell.is_open(2) ? cell : cell_.value(), options, window_,
                                block_);
        })
  {
    for (int axis = 0; axis < 2; ++axis)
      for (int i = 0; 2 * i <= lateral.lengths()[axis]; ++i)
        deconvolution_[axis].push_back(
            cell.is_open(axis) ? 1 : 1 / square(window_.spectrum(2 * PI * i / size_[axis])));
  }

  void add_fields(const MeshFrame &frame, Span<const Site> sites, const Pass &pass,
                  Span<Field> fields) override
  {
    if (mesh_.place(frame, sites)) {
      transform_.reset();
      transform_ = std::make_unique<PlaneTransform>(decomposition_, size_, lateral_.lengths(),
                                                    lateral_.waves_in_x, mesh_.owned(),
                                                    mesh_.stored(), mesh_.values());
    }
    // However the mesh is divided, this rank has the same columns.
    if (cell_ != frame.cell) list_waves(frame.cell);
    mesh_.spread(sites, pass.precision, pass.keeps_density);
    transform_->forward(mesh_.planes_in_use());
    solve_columns(frame, pass);
    transform_->backward(mesh_.planes_in_use());
    mesh_.gather(fields, pass.precision, pass.only_at);
  }

  LocalMesh &mesh() override { return mesh_; }

  [[nodiscard]] std::size_t bytes() const override
  {
    return mesh_.bytes() + (transform_ ? transform_->bytes() : 0) + operators_.bytes() +
           bytes_of(waves_, offsets_, gaps_, block_.charge, block_.potential);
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
    waves_.clear(), offsets_.clear(), gaps_.clear();
    const Brick &columns = transform_->columns();
    const int length = lateral_.lengths()[1];
    const double measure = Cell{cell.lx, cell.ly}.measure();
    for (int i = columns.lo[1]; i < columns.hi[1]; ++i) {
      for (int index = columns.lo[0]; index < columns.hi[0]; ++index) {
        const int j = 2 * index <= length ? index : index - length;
        const std::size_t offset = columns.offset_of({index, i, 0});
        const auto [kx, ky, kz] = cell.wave_vector(i, j);
        if ((2 * j < length || cell.is_open(1)) && kx * kx + ky * ky <= square(lateral_.max_wave)) {
          const double scale = deconvolution_[0][i] * deconvolution_[1][std::abs(j)] / measure;
          waves_.push_back({kx, ky, scale, i == 0 ? 1.0 : 2.0, kz, {i, std::abs(j)}});
          offsets_.push_back(offset);
        } else if (!gaps_.empty() && gaps_.back().offset + gaps_.back().length == offset) {
          ++gaps_.back().length;
        } else {
          gaps_.push_back({offset, 1});
        }
      }
    }
    operators_.note_new_waves();
  }

  double stretch_of_block(const MeshFrame &frame)
  {
    operators_.get(frame, waves_, true).apply(waves_, {});
    double sum = 0;
    for (std::size_t c = 0; c < block_.count; ++c)
      sum += waves_[block_.first + c].count *
             energy_of({&block_.charge[c * block_.stride], static_cast<std::size_t>(block_.planes)},
                       &block_.potential[c * block_.stride]);
    return sum;
  }

  void solve_columns(const MeshFrame &frame, const Pass &pass)
  {
    const Operators &operators = operators_.get(frame, waves_, pass.is_stretched);
    const std::size_t plane_size = transform_->plane_stride();
    Complex *values = transform_->waves();
    const auto for_each_value = [&](Complex *block, const auto &copy) {
      const std::size_t planes = block_.planes;
      for (std::size_t c = 0; c < block_.count; ++c) {
        Complex *on_mesh = values + offsets_[block_.first + c];
        Complex *in_block = block + c * block_.stride;
        for (std::size_t z = 0; z < planes; ++z) copy(on_mesh[z * plane_size], in_block[z]);
      }
    };
    for (block_.first = 0; block_.first < waves_.size(); block_.first += block_.count) {
      block_.count = std::min(ColumnBlock::CAPACITY, waves_.size() - block_.first);
      // The hardware cannot follow so many planes at once.
      for (std::size_t next = block_.first + block_.count;
           next < std::min(block_.first + 2 * block_.count, waves_.size()); next += 4)
        for (int z = 0; z < block_.planes; ++z)
          __builtin_prefetch(values + z * plane_size + offsets_[next]);
      for_each_value(block_.charge.data(),
                     [](const Complex &value, Complex &column) { column = value; });
      if (pass.stretch_sum) *pass.stretch_sum += stretch_of_block(frame);
      operators.apply(waves_, pass);
      for_each_value(block_.potential.data(),
                     [](Complex &value, const Complex &column) { value = column; });
    }
    for (int z = 0; z < block_.planes; ++z)
      for (const Gap &gap : gaps_) std::fill_n(values + z * plane_size + gap.offset, gap.length, 0);
  }

  const Decomposition &decomposition_;
  LateralMesh lateral_;
  Index3 size_;
  Window window_;
  std::array<std::vector<double>, 2> deconvolution_;
  LocalMesh mesh_;
  std::unique_ptr<PlaneTransform> transform_;
  ColumnBlock block_;
  KernelPair<Operators> operators_;

  std::optional<Cell> cell_;  // of the waves
  std::vector<Wave> waves_;
  std::vector<std::size_t> offsets_;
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
