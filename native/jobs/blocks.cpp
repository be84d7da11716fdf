#include "jobs/generated/blocks.h"

#include "core/label/blocks.h"
#include "core/label/label.h"

namespace islets::jobs {
namespace {

BoxAxes boxAxes(std::span<const uint32_t> numbers) {
  require(numbers.size() == 4, "a number for each of four axes");
  return {numbers[0], numbers[1], numbers[2], numbers[3]};
}

}  // namespace

auto prepare(Call&, CopyBoxJob job) {
  return [=](const Context&) -> CopyBoxJob::Fields {
    const size_t size = sampleSize(job.source.type);
    copyBox({static_cast<const std::byte*>(job.source.data), job.source.length * size},
            {job.sourceFirst, boxAxes(job.sourceStrides)}, std::as_writable_bytes(job.target),
            {0, boxAxes(job.targetStrides)}, boxAxes(job.counts), size);
    return {};
  };
}

auto prepare(Call&, LabelBlockJob job) {
  Problem problem{std::move(job.foreground), std::move(job.neighbourhood), job.join};
  if (problem.join.comparesValues()) {
    require(job.values && job.values->shape == problem.shape(), "values for each pixel");
    problem.join.values = *job.values;
  }
  require(job.out.size() == problem.shape().pixels(), "room for each pixel's label");

  return [problem = std::move(problem), out = job.out, extents = job.extents,
          sums = job.sums](const Context& context) -> LabelBlockJob::Fields {
    const Components found = label(context, problem, {.labels = out.data(), .totals = true});
    if (found.count <= std::min(extents.size() / kExtentFields, sums.size() / 3))
      describeParts(out, problem.shape(), found.totals.span().subspan(1, found.count), extents, sums);
    return {.count = static_cast<double>(found.count)};
  };
}

auto prepare(Call&, LinkSidesJob job) {
  return [=](const Context& context) -> LinkSidesJob::Fields {
    return {.pairs = linkSides(context, job.own, job.other, job.width, job.freeSteps)};
  };
}

auto prepare(Call&, PaintChunkJob job) {
  return [=](const Context&) -> PaintChunkJob::Fields {
    const bool isPainted = paintChunk(job.labels, job.newLabels, job.wordsPerLabel,
                                      {job.left, job.top, job.front}, job.chunk, job.out);
    return {.isPainted = isPainted ? 1.0 : 0.0};
  };
}

JobTable blocksJobs() { return tableOf(BlocksJobs{}); }

}  // namespace islets::jobs
