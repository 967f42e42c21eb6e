// Spread, transform in x and y, solve each column along z, transform back, gather.

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <vector>

#include "mesh/plane_transform.h"
#include "solver/column_operator.h"
#include "solver/long_range.h"
#include "solver/mid_range.h"
#include "solver/plane_sum.h"
#include "solver/stage.h"

namespace sog2d {
namespace {

class MeshStage : public Stage {
 public:
  MeshStage(const Decomposition &decomposition, const LateralMesh &lateral, const MeshShape &shape,
            int column_length)
      : decomposition_(decomposition),
        lateral_(lateral),
        size_(shape.size),
        window_(lateral.window),
        mesh_(decomposition, shape, window_),
        block_(shape.size[2], column_length)
  {
    for (int axis = 0; axis < 2; ++axis)
      for (int i = 0; 2 * i < size_[axis]; ++i)
        deconvolution_[axis].push_back(1 / square(window_.spectrum(2 * PI * i / size_[axis])));
  }

  [[nodiscard]] const Window &window() const { return window_; }
  ColumnBlock &block() { return block_; }
  void add(std::unique_ptr<ColumnOperator> next) { operators_.push_back(std::move(next)); }

  void add_fields(const Frame &frame, Span<const Site> sites, const Pass &pass,
                  Span<Field> fields) override
  {
    if (mesh_.place(frame, sites)) {
      transform_.reset();
      transform_ = std::make_unique<PlaneTransform>(decomposition_, size_, lateral_.waves_in_x,
                                                    mesh_.owned(), mesh_.stored(), mesh_.values());
      cell_ = {};
    }
    if (frame.cell != cell_) list_waves(frame.cell);
    mesh_.spread(sites, pass.precision, pass.keeps_density);
    transform_->forward(mesh_.planes_in_use());
    solve_columns(pass);
    transform_->backward(mesh_.planes_in_use());
    mesh_.gather(fields, pass.precision, pass.only_at);
  }

  [[nodiscard]] std::size_t bytes() const override
  {
    std::size_t sum = mesh_.bytes() + (transform_ ? transform_->bytes() : 0) +
                      bytes_of(waves_, offsets_, gaps_, block_.charge, block_.potential);
    for (const auto &one : operators_) sum += one->bytes();
    return sum;
  }

 private:
  /// Neighbouring columns outside the band.
  struct Gap {
    std::size_t offset;
    std::size_t length;
  };

  void list_waves(const Cell &cell)
  {
    cell_ = cell;
    waves_.clear(), offsets_.clear(), gaps_.clear();
    const Brick &columns = transform_->columns();
    for (int i = columns.lo[1]; i < columns.hi[1]; ++i) {
      for (int index = columns.lo[0]; index < columns.hi[0]; ++index) {
        const int j = 2 * index <= size_[1] ? index : index - size_[1];
        const std::size_t offset = columns.offset_of({index, i, 0});
        const auto [kx, ky] = cell.wave_vector(i, j);
        if (2 * j < size_[1] && kx * kx + ky * ky <= square(lateral_.max_wave)) {
          const double scale = deconvolution_[0][i] * deconvolution_[1][std::abs(j)] / cell.area();
          waves_.push_back({kx, ky, scale, i == 0 ? 1.0 : 2.0});
          offsets_.push_back(offset);
        } else if (!gaps_.empty() && gaps_.back().offset + gaps_.back().length == offset) {
          ++gaps_.back().length;
        } else {
          gaps_.push_back({offset, 1});
        }
      }
    }
    for (const auto &one : operators_) one->tabulate(waves_);
  }

  void solve_columns(const Pass &pass)
  {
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
      for (const auto &one : operators_) one->apply(waves_, pass);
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
  std::vector<std::unique_ptr<ColumnOperator>> operators_;

  Cell cell_;
  std::vector<Wave> waves_;
  std::vector<std::size_t> offsets_;
  std::vector<Gap> gaps_;
};

}  // namespace

std::unique_ptr<Stage> mid_range_stage(const Plan &plan, const Cell &cell,
                                       const Decomposition &decomposition)
{
  const MidRangePlan &mid = plan.mid_range.value();
  const MeshShape shape{
      {mid.mesh.size[0], mid.mesh.size[1], mid.planes}, plan.height, mid.z_spacing};
  auto stage = std::make_unique<MeshStage>(decomposition, mid.mesh, shape, mid.padded_planes);
  if (plan.long_range.variant == LongRangeVariant::PLANES)
    stage->add(plane_sum_operator(plan, stage->window(), stage->block()));
  else
    stage->add(mid_range_operator(plan, stage->window(), stage->block()));
  if (plan.long_range.variant == LongRangeVariant::MESH)
    stage->add(long_range_on_planes(plan, cell, stage->window(), stage->block()));
  return stage;
}

std::unique_ptr<Stage> long_range_fft_stage(const Plan &plan, const Cell &cell,
                                            const Decomposition &decomposition)
{
  const LongRangePlan &part = plan.long_range;
  const MeshShape shape{{part.mesh.size[0], part.mesh.size[1], part.orders}, plan.height, 0};
  auto stage = std::make_unique<MeshStage>(decomposition, part.mesh, shape, part.orders);
  stage->add(long_range_on_layers(plan, cell, stage->block()));
  return stage;
}

}  // namespace sog2d
