#include "jobs/generated/graph.h"

#include <utility>
#include "core/graph/blobs.h"
#include "core/graph/graph.h"

namespace islets::jobs {
namespace {

Column toColumn(const ArrayView& array) { return {array.data, array.type, array.length}; }

}  // namespace

auto prepare(Call& call, LabelGraphJob job) {
  Graph graph{toColumn(job.from), toColumn(job.to), std::nullopt};
  if (job.weights) graph.weights = toColumn(*job.weights);
  const auto labels = call.output<uint32_t>(job.nodeCount);
  return [=](const Context& context) -> LabelGraphJob::Fields {
    return {.labels = labels, .sizes = labelGraph(context, graph, labels)};
  };
}

auto prepare(Call&, LabelRgbaJob job) {
  return [=](const Context& context) -> LabelRgbaJob::Fields {
    return {.sizes = labelRgba(context, job.rgba, job.shape, job.mostBlobs)};
  };
}

auto prepare(Call&, CollectBlobsJob job) {
  return [=](const Context& context) -> CollectBlobsJob::Fields {
    BlobSizes blobs = collectBlobs(context, job.rgba);
    return {.ids = std::move(blobs.ids), .sizes = std::move(blobs.sizes)};
  };
}

auto prepare(Call&, VisualizeBlobsJob job) {
  return [=](const Context& context) { visualizeBlobs(context, job.rgba); };
}

JobTable graphJobs() { return tableOf(GraphJobs{}); }

}  // namespace islets::jobs
