#pragma once

// Every measure works on one component's runs at a time. That keeps the cost linear however the components
// nest or scatter, which visiting their bounding boxes would not.

#include <cstdint>
#include <span>

#include "core/image/image.h"
#include "core/image/spacing.h"
#include "core/label/runs.h"
#include "core/simd/totals.h"
#include "core/support/context.h"

namespace islets::measure {

struct LabelImage {
  std::span<const uint32_t> labels;
  Shape shape;
  uint32_t count = 0;
};

// For a label image that lacks one of its labels: its owner has written to it.
[[noreturn]] void throwMissingLabel(uint32_t label);

// The totals of each label from 0. Throws an InputError unless the image holds exactly the labels that it
// claims.
Scratch<Totals> checkedTotals(const Context& context, const LabelImage& image);

// In raster order.
using Runs = std::span<const Run>;

// Where a run takes a few cycles, asking each time whether the job is cancelled would slow the loop.
constexpr size_t kRunsBetweenChecks = 4096;

template <class Visit>
void visitRuns(const Context& context, Runs runs, Visit visit) {
  for (size_t first = 0; first < runs.size(); first += kRunsBetweenChecks) {
    context.throwIfCancelled();
    for (const Run& run : runs.subspan(first, std::min(kRunsBetweenChecks, runs.size() - first))) visit(run);
  }
}

// The runs of a label image, grouped by label.
class LabelRuns {
 public:
  // Throws an InputError unless the image holds exactly the labels that it claims.
  LabelRuns(const Context& context, const LabelImage& image);

  // Never empty.
  Runs of(uint32_t label) const {
    return runs_.span().subspan(starts_[label], starts_[label + 1] - starts_[label]);
  }

  // A batch is a range of labels with enough runs to be worth a thread. Some batches are empty.
  size_t batchCount() const { return (runs_.size() + kRunsPerBatch - 1) / kRunsPerBatch; }
  uint32_t firstLabelOf(size_t batch) const;

 private:
  static constexpr size_t kRunsPerBatch = 8192;

  Scratch<uint32_t> starts_;
  Scratch<Run> runs_;
};

// A component's pixel count, and the size of its bounding box.
struct AreaAndBox {
  uint32_t pixels;
  Shape box;
};

AreaAndBox areaAndBoxOf(Runs runs);

}  // namespace islets::measure
