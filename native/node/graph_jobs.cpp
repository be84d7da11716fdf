#include <utility>

#include "core/label/blobs.h"
#include "core/label/graph.h"
#include "node/job.h"

namespace islets::binding {
namespace {

Column readColumn(Call& call) {
  const ArrayView array = call.anyArray();
  return {array.data, array.type, array.length};
}

Work prepareLabelGraph(Call& call) {
  const uint32_t nodes = call.integer(kMaxPixels);
  Graph graph;
  graph.from = readColumn(call);
  graph.to = readColumn(call);
  if (!call.skipAbsent()) graph.weights = readColumn(call);
  const auto labels = call.output<uint32_t>("labels", nodes, Fill::kNothing);
  return [=](const Context& context, Result& result) {
    result.setArray("sizes", labelGraph(context, graph, labels));
  };
}

Work prepareLabelRgba(Call& call) {
  const auto rgba = call.writableArray<uint8_t>();
  const Shape shape = call.shape();
  const uint32_t mostBlobs = call.integer();
  return [=](const Context& context, Result& result) {
    result.setArray("sizes", labelRgba(context, rgba, shape, mostBlobs));
  };
}

Work prepareCollectBlobs(Call& call) {
  return [rgba = call.array<uint8_t>()](const Context& context, Result& result) {
    BlobSizes blobs = collectBlobs(context, rgba);
    result.setArray("ids", std::move(blobs.ids));
    result.setArray("sizes", std::move(blobs.sizes));
  };
}

Work prepareVisualizeBlobs(Call& call) {
  return [rgba = call.writableArray<uint8_t>()](const Context& context, Result&) {
    visualizeBlobs(context, rgba);
  };
}

constexpr JobType kJobs[] = {{"labelGraph", prepareLabelGraph},
                             {"labelRgba", prepareLabelRgba},
                             {"collectBlobs", prepareCollectBlobs},
                             {"visualizeBlobs", prepareVisualizeBlobs}};

}  // namespace

std::span<const JobType> graphJobs() { return kJobs; }

}  // namespace islets::binding
