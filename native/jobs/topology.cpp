#include "jobs/generated/topology.h"

#include <memory>
#include "core/image/value_range.h"
#include "core/topology/convex_layers.h"
#include "core/topology/peaks.h"
#include "core/topology/persistence.h"
#include "core/topology/trajectories.h"

namespace islets::jobs {
namespace {

// Hands a list of structs to JavaScript, one member at a time.
template <class Row>
class Rows {
 public:
  explicit Rows(std::vector<Row> rows) : rows_(std::make_shared<const std::vector<Row>>(std::move(rows))) {}

  template <class Read>
  auto column(Read read) const {
    using T = std::remove_cvref_t<std::invoke_result_t<Read, const Row&>>;
    return Array<T>(rows_->size(), [rows = rows_, read](std::span<T> out) {
      for (size_t row = 0; row < out.size(); ++row) out[row] = std::invoke(read, (*rows)[row]);
    });
  }

 private:
  std::shared_ptr<const std::vector<Row>> rows_;
};

}  // namespace

auto prepare(Call&, PersistenceJob job) {
  return [=](const Context& context) -> PersistenceJob::Fields {
    const GreyImage grey = job.plane.read(context);
    const ValueRange range = valueRange(context, grey.view);
    const Rows pairs(persistence(context, grey.view, job.options));
    return {.extreme = job.options.order == Order::kAscending ? range.most : range.least,
            .birth = pairs.column(&PersistencePair::birth),
            .death = pairs.column(&PersistencePair::death),
            .birthIndex = pairs.column(&PersistencePair::birthPixel),
            .deathIndex = pairs.column(&PersistencePair::deathPixel)};
  };
}

auto prepare(Call&, PeaksJob job) {
  return [=](const Context& context) -> PeaksJob::Fields {
    const Rows peaks(findPeaks(context, job.plane.read(context).view, job.connectivity, job.minProminence));
    return {.index = peaks.column(&Peak::index),
            .value = peaks.column(&Peak::value),
            .prominence = peaks.column(&Peak::prominence)};
  };
}

auto prepare(Call&, EvenThresholdsJob job) {
  return [=](const Context& context) -> EvenThresholdsJob::Fields {
    return {.thresholds = evenThresholds(context, job.plane.read(context).view, job.steps)};
  };
}

auto prepare(Call& call, TrajectoriesJob job) {
  const auto labels = call.output<uint32_t>(job.plane.shape().pixels());
  return [=](const Context& context) {
    const GreyImage grey = job.plane.read(context);
    std::vector<double> thresholds = evenThresholds(context, grey.view, job.steps);
    Trajectories found = followObjects(context, grey.view, thresholds, job.options, labels);
    const Rows states(std::move(found.states));
    const auto starts = [&](size_t axis) {
      return states.column([axis](const ObjectState& state) { return state.min[axis]; });
    };
    const auto sides = [&](size_t axis) {
      return states.column(
          [axis](const ObjectState& state) { return state.max[axis] - state.min[axis] + 1; });
    };
    TrajectoriesJob::Fields fields{.labels = labels,
                                   .thresholds = std::move(thresholds),
                                   .count = found.count,
                                   .trajectory = states.column(&ObjectState::trajectory),
                                   .step = states.column(&ObjectState::step),
                                   .label = states.column(&ObjectState::label),
                                   .area = states.column(&ObjectState::area),
                                   .max = states.column(&ObjectState::highest),
                                   .left = starts(0),
                                   .top = starts(1),
                                   .width = sides(0),
                                   .height = sides(1)};
    if (job.plane.shape().isVolume) {
      fields.front = starts(2);
      fields.depth = sides(2);
    }
    return fields;
  };
}

auto prepare(Call&, ConvexLayersJob job) {
  return [=](const Context& context) -> ConvexLayersJob::Fields {
    ConvexLayers layers = convexLayers(context, job.x, job.y, job.wanted);
    return {.corners = std::move(layers.corners), .ends = std::move(layers.ends)};
  };
}

JobTable topologyJobs() { return tableOf(TopologyJobs{}); }

}  // namespace islets::jobs
