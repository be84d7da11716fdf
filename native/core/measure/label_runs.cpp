#include "core/measure/label_runs.h"

#include <string>

#include "core/label/selection.h"
#include "core/label/totals.h"

namespace islets::measure {
namespace {

// Calls visit(label, run) for all but the background.
template <class Visit>
void forEachRun(const Context& context, const LabelImage& image, const RunEnds& ends, Visit visit) {
  ends.forEachRun(context, [labels = image.labels.data(), visit](const Run& run, size_t last) {
    if (labels[last] != 0) visit(labels[last], run);
  });
}

}  // namespace

void throwMissingLabel(uint32_t label) {
  throw InputError("ERR_ISLETS_STALE_LABELS", "Expected a pixel with label " + std::to_string(label) +
                                                  ", but found none. The label image has been overwritten");
}

Scratch<Totals> checkedTotals(const Context& context, const LabelImage& image) {
  Scratch<Totals> totals = tabulate(context, image.labels, image.shape, image.count);
  for (uint32_t label = 1; label <= image.count; ++label) {
    if (totals[label].area == 0) throwMissingLabel(label);
  }
  return totals;
}

// A counting sort. Each label's cursor is kept one place on, so that it ends as the next label's start.
LabelRuns::LabelRuns(const Context& context, const LabelImage& image)
    : starts_(context.scratch<uint32_t>(size_t{image.count} + 2)) {
  std::fill(starts_.begin(), starts_.end(), 0);
  const RunEnds ends(context, std::as_bytes(image.labels), image.shape);
  uint32_t* const cursors = starts_.data() + 1;
  forEachRun(context, image, ends, [cursors, count = image.count](uint32_t label, const Run&) {
    if (label > count) throwUnknownLabel(label, count);
    ++cursors[label];
  });

  uint32_t total = 0;
  for (uint32_t label = 1; label <= image.count; ++label) {
    if (cursors[label] == 0) throwMissingLabel(label);
    total += std::exchange(cursors[label], total);
  }
  runs_ = context.scratch<Run>(total);
  forEachRun(context, image, ends, [cursors, runs = runs_.data()](uint32_t label, const Run& run) {
    runs[cursors[label]++] = run;
  });
}

uint32_t LabelRuns::firstLabelOf(size_t batch) const {
  const uint32_t* first = std::lower_bound(starts_.begin() + 1, starts_.end() - 1, batch * kRunsPerBatch);
  return static_cast<uint32_t>(first - starts_.begin());
}

AreaAndBox areaAndBoxOf(Runs runs) {
  uint32_t pixels = 0;
  uint32_t left = UINT32_MAX;
  uint32_t top = UINT32_MAX;
  uint32_t right = 0;
  uint32_t bottom = 0;
  for (const Run& run : runs) {
    pixels += run.length();
    left = std::min(left, run.begin);
    top = std::min(top, run.y);
    right = std::max(right, run.end);
    bottom = std::max(bottom, run.y + 1);
  }
  return {pixels, {right - left, bottom - top, runs.back().z - runs.front().z + 1}};
}

}  // namespace islets::measure
