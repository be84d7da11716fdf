#include "core/measure/touching.h"

#include <array>
#include <atomic>

#include "core/support/sort.h"

namespace islets::measure {
namespace {

constexpr uint32_t kBitsPerByte = 7;
constexpr uint32_t kMore = 1 << kBitsPerByte;

void append(uint32_t number, TouchingPairs::Numbers& numbers) {
  for (; number >= kMore; number >>= kBitsPerByte) numbers.push_back(static_cast<uint8_t>(number | kMore));
  numbers.push_back(static_cast<uint8_t>(number));
}

class NumberReader {
 public:
  explicit NumberReader(const TouchingPairs::Numbers& numbers)
      : next_(numbers.data()), end_(next_ + numbers.size()) {}

  bool hasMore() const { return next_ < end_; }

  uint32_t read() {
    uint32_t number = 0;
    for (uint32_t shift = 0;; shift += kBitsPerByte) {
      const uint32_t byte = *next_++;
      number |= (byte % kMore) << shift;
      if (byte < kMore) return number;
    }
  }

 private:
  const uint8_t* next_;
  const uint8_t* end_;
};

// How one component meets each higher label.
class Neighbours {
 public:
  Neighbours(const Context& context, const LabelImage& image, uint32_t mostAxes)
      : context_(context),
        image_(image),
        mostAxes_(mostAxes),
        places_(context.scratch<uint32_t>(size_t{image.count} + 1)) {
    std::fill(places_.begin(), places_.end(), 0);
  }

  void lookAround(uint32_t label, const Run& run) {
    const Shape& shape = image_.shape;
    for (uint32_t z = std::max(run.z, 1U) - 1; z < std::min(run.z + 2, shape.depth); ++z) {
      for (uint32_t y = std::max(run.y, 1U) - 1; y < std::min(run.y + 2, shape.height); ++y) {
        const uint32_t axes = static_cast<uint32_t>(y != run.y) + static_cast<uint32_t>(z != run.z);
        const uint32_t* row = &image_.labels[shape.index(0, y, z)];
        if (axes > 0 && axes <= mostAxes_) {
          const Across across = axes == 2 ? kNoFace : y != run.y ? kY : kZ;
          for (uint32_t x = run.begin; x < run.end; ++x) meet(label, row[x], across);
        }
        if (axes < mostAxes_) {
          const Across across = axes == 0 ? kX : kNoFace;
          if (run.begin > 0) meet(label, row[run.begin - 1], across);
          if (run.end < shape.width) meet(label, row[run.end], across);
        }
      }
    }
  }

  // Reports what was met, and forgets it.
  void flush(uint32_t label, TouchingPairs::Batch& batch) {
    sortUnlessCancelled(context_, std::span(met_),
                        [](const Tally& a, const Tally& b) { return a.other < b.other; });
    batch.pairs += met_.size();
    append(static_cast<uint32_t>(met_.size()), batch.pairsPerLabel);
    uint32_t previous = label;
    for (const Tally& tally : met_) {
      places_[tally.other] = 0;
      append(tally.other - std::exchange(previous, tally.other), batch.stepsToB);
      for (const Across across : {kX, kY, kZ}) append(tally.faces[across], batch.faces);
    }
    met_.clear();
  }

 private:
  enum Across : uint8_t { kX, kY, kZ, kNoFace };
  struct Tally {
    uint32_t other;
    std::array<uint32_t, 3> faces;
  };

  void meet(uint32_t label, uint32_t other, Across across) {
    if (other <= label) return;
    uint32_t& place = places_[other];
    if (place == 0) {
      met_.emplace_back().other = other;
      place = static_cast<uint32_t>(met_.size());
    }
    if (across != kNoFace) ++met_[place - 1].faces[across];
  }

  const Context& context_;
  const LabelImage& image_;
  uint32_t mostAxes_;
  Scratch<uint32_t> places_;  // Of each label in met_, from 1.
  std::vector<Tally> met_;
};

}  // namespace

size_t TouchingPairs::count() const {
  size_t pairs = 0;
  for (const Batch& batch : batches_) pairs += batch.pairs;
  return pairs;
}

void TouchingPairs::writeA(uint32_t* out) const {
  for (const Batch& batch : batches_) {
    NumberReader pairs(batch.pairsPerLabel);
    for (uint32_t a = batch.firstLabel; pairs.hasMore(); ++a) out = std::fill_n(out, pairs.read(), a);
  }
}

void TouchingPairs::writeB(uint32_t* out) const {
  for (const Batch& batch : batches_) {
    NumberReader pairs(batch.pairsPerLabel);
    NumberReader steps(batch.stepsToB);
    for (uint32_t a = batch.firstLabel; pairs.hasMore(); ++a) {
      for (uint32_t left = pairs.read(), b = a; left > 0; --left) *out++ = b += steps.read();
    }
  }
}

void TouchingPairs::writeArea(const Spacing& spacing, double* out) const {
  for (const Batch& batch : batches_) {
    for (NumberReader faces(batch.faces); faces.hasMore();) {
      const double acrossX = faces.read() * spacing.y * spacing.z;
      const double acrossY = faces.read() * spacing.x * spacing.z;
      *out++ = acrossX + acrossY + faces.read() * spacing.x * spacing.y;
    }
  }
}

TouchingPairs findTouchingPairs(const Context& context, const LabelImage& image, uint32_t mostAxes) {
  const LabelRuns runs(context, image);
  std::vector<TouchingPairs::Batch> batches(runs.batchCount());
  // Each thread has a table of all labels. Together they stay within twice the size of the image.
  const size_t threads = std::min(
      {size_t{context.threads}, batches.size(), 2 * (image.labels.size() / std::max(image.count, 1U))});
  std::atomic<size_t> nextBatch = 0;
  context.parallelFor(threads, [&](size_t) {
    Neighbours neighbours(context, image, mostAxes);
    TouchingPairs::Batch batch;
    for (size_t index = nextBatch++; index < batches.size(); index = nextBatch++) {
      batch.firstLabel = runs.firstLabelOf(index);
      for (uint32_t label = batch.firstLabel, end = runs.firstLabelOf(index + 1); label < end; ++label) {
        for (const Run& run : runs.of(label)) {
          context.throwIfCancelled();
          neighbours.lookAround(label, run);
        }
        neighbours.flush(label, batch);
      }
      // A copy has no room to spare.
      batches[index] = batch;
      batch.pairs = 0;
      for (TouchingPairs::Numbers* numbers : {&batch.pairsPerLabel, &batch.stepsToB, &batch.faces})
        numbers->clear();
    }
  });
  return TouchingPairs(std::move(batches));
}

}  // namespace islets::measure
