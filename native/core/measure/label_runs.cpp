#include "core/measure/label_runs.h"

#include <array>
#include <functional>
#include <string>

#include "core/label/selection.h"
#include "core/simd/kernel.h"

namespace islets::measure {
namespace {

// A bit for each pixel that is the last of a run, be it of a component or of the background.
Scratch<uint64_t> markRunEnds(const Context& context, const LabelImage& image) {
  constexpr size_t kPixelsAtOnce = 256 * kWordBits;
  const size_t pixels = image.labels.size();
  const size_t width = image.shape.width;
  auto ends = context.scratch<uint64_t>(wordsFor(pixels));
  context.parallelRanges(pixels, 16 * kPixelsAtOnce, [&](size_t begin, size_t end) {
    std::array<uint8_t, kPixelsAtOnce> isEnd;
    for (size_t first = begin; first < end; first += kPixelsAtOnce) {
      const size_t count = std::min(kPixelsAtOnce, end - first);
      const size_t withNext = std::min(count, pixels - 1 - first);
      const uint32_t* labels = &image.labels[first];
      runOn(context.kernel, [&] {
        std::transform(labels, labels + withNext, labels + 1, isEnd.data(), std::not_equal_to());
      });
      for (size_t rowEnd = width - 1 - first % width; rowEnd < count; rowEnd += width) isEnd[rowEnd] = 1;
      context.kernel.packBytes(isEnd.data(), count, kNonZeroBytes, &ends[first / kWordBits]);
    }
  });
  return ends;
}

template <class Visit>
void forEachRun(const Context& context, const LabelImage& image, std::span<const uint64_t> ends,
                Visit visit) {
  const Shape shape = image.shape;
  const uint32_t* const labels = image.labels.data();
  size_t rowStart = 0;
  Run run{};
  for (size_t word = 0; word < ends.size(); ++word) {
    context.throwIfCancelled();
    for (uint64_t bits = ends[word]; bits != 0; bits &= bits - 1) {
      const size_t last = word * kWordBits + lowestBit(bits);
      run.begin = std::exchange(run.end, static_cast<uint32_t>(last + 1 - rowStart));
      if (labels[last] != 0) visit(labels[last], run);
      if (run.end < shape.width) continue;
      rowStart = last + 1;
      run = run.y + 1 < shape.height ? Run{0, 0, run.y + 1, run.z} : Run{0, 0, 0, run.z + 1};
    }
  }
}

[[noreturn]] void throwMissingLabel(uint32_t label) {
  throw InputError("ERR_ISLETS_STALE_LABELS", "Expected a pixel with label " + std::to_string(label) +
                                                  ", but found none. The label image has been overwritten");
}

}  // namespace

// A counting sort. Each label's cursor is kept one place on, so that it ends as the next label's start.
LabelRuns::LabelRuns(const Context& context, const LabelImage& image)
    : starts_(context.scratch<uint32_t>(size_t{image.count} + 2)) {
  require(image.labels.size() == image.shape.pixels(), "a label for each pixel");
  std::fill(starts_.begin(), starts_.end(), 0);
  const Scratch<uint64_t> ends = markRunEnds(context, image);
  uint32_t* const cursors = starts_.data() + 1;
  forEachRun(context, image, ends.span(), [cursors, count = image.count](uint32_t label, const Run&) {
    if (label > count) throwUnknownLabel(label, count);
    ++cursors[label];
  });

  uint32_t total = 0;
  for (uint32_t label = 1; label <= image.count; ++label) {
    if (cursors[label] == 0) throwMissingLabel(label);
    total += std::exchange(cursors[label], total);
  }
  runs_ = context.scratch<Run>(total);
  forEachRun(context, image, ends.span(), [cursors, runs = runs_.data()](uint32_t label, const Run& run) {
    runs[cursors[label]++] = run;
  });
}

uint32_t LabelRuns::firstLabelOf(size_t batch) const {
  const uint32_t* first = std::lower_bound(starts_.begin() + 1, starts_.end() - 1, batch * kRunsPerBatch);
  return static_cast<uint32_t>(first - starts_.begin());
}

Bulk bulkOf(Runs runs) {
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
