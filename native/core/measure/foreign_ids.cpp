#include "core/measure/foreign_ids.h"

#include <array>
#include <cmath>
#include <string>

#include "core/label/recount.h"
#include "core/support/hash_index.h"
#include "core/support/sort.h"

namespace islets::measure {
namespace {

// The label of each id. Small ids index an array. The others are hashed, so that memory does not follow their
// size.
class IdTable {
 public:
  IdTable(const Context& context, size_t pixels)
      : context_(context), smallLimit_(std::max<size_t>(pixels / kPixelsPerSmallId, 256)), index_(context) {}

  void add(double id, size_t pixel) {
    if (isSmall(id, small_.size())) {
      small_[static_cast<uint32_t>(id)] = 1;
    } else if (!std::isnan(id)) {
      addUnusual(id, pixel);
    }
  }

  // Numbers the ids that were added, and returns them by label, the background first.
  std::vector<double> assignLabels() {
    std::vector<double> ids = large_;
    sortUnlessCancelled(context_, std::span(ids));
    std::vector<double> smallIds;
    for (size_t id = 1; id < small_.size(); ++id) {
      if (small_[id] != 0) smallIds.push_back(static_cast<double>(id));
    }
    ids.insert(std::lower_bound(ids.begin(), ids.end(), 0.0), smallIds.begin(), smallIds.end());
    ids.insert(ids.begin(), 0);
    labelsOfLarge_.resize(large_.size());
    for (uint32_t label = 0; label < ids.size(); ++label) {
      context_.throwIfCancelled();
      const double id = ids[label];
      (isSmall(id, small_.size()) ? small_[static_cast<uint32_t>(id)] : labelsOfLarge_[numberOf(id)]) = label;
    }
    return ids;
  }

  // For an id that was added. It changes nothing, so threads may share the table.
  uint32_t labelOf(double id) {
    if (id >= 0 && id < static_cast<double>(small_.size())) return small_[static_cast<uint32_t>(id)];
    return std::isnan(id) ? 0 : labelsOfLarge_[numberOf(id)];
  }

 private:
  static constexpr size_t kPixelsPerSmallId = 4;

  static bool isSmall(double id, size_t limit) {
    return id >= 0 && id < static_cast<double>(limit) && static_cast<uint32_t>(id) == id;
  }

  uint32_t numberOf(double id) {
    return index_.numberOf(id, [this](uint32_t known) { return large_[known]; });
  }

  void addUnusual(double id, size_t pixel) {
    if (isSmall(id, smallLimit_)) {
      small_.resize(std::min(smallLimit_, 2 * static_cast<size_t>(id)));
      small_[static_cast<uint32_t>(id)] = 1;
    } else if (numberOf(id) == large_.size()) {
      if (std::isinf(id) || id != std::floor(id)) {
        throw InputError("ERR_ISLETS_INVALID_VALUE", "Expected every id to be a whole number, but pixel " +
                                                         std::to_string(pixel) + " holds " +
                                                         std::to_string(id));
      }
      large_.push_back(id);
    }
  }

  const Context& context_;
  size_t smallLimit_;
  std::vector<uint32_t> small_{0};  // Whether each id occurs, and later its label.
  HashIndex index_;
  std::vector<double> large_;
  std::vector<uint32_t> labelsOfLarge_;
};

using RunIds = std::array<double, RunBlock::kMostPixels>;

void readRunIds(const RunBlock& block, const ImageView& image, RunIds& ids) {
  image.visit([&](auto samples) {
    const auto pixels = samples.subspan(block.firstPixel());
    for (size_t run = 0; run < block.runCount(); ++run) ids[run] = pixels[block.starts()[run]];
  });
}

}  // namespace

std::vector<double> labelsFromIds(const Context& context, const ImageView& ids, std::span<uint32_t> labels,
                                  Scratch<Totals>* totals) {
  require(ids.channels == 1 && labels.size() == ids.shape.pixels(), "one id for each pixel");
  IdTable table(context, labels.size());
  RunBlock survey(context, {&ids, 1});
  survey.readEach(0, labels.size(), [&] {
    RunIds found;
    readRunIds(survey, ids, found);
    for (size_t run = 0; run < survey.runCount(); ++run)
      table.add(found[run], survey.firstPixel() + survey.starts()[run]);
  });
  std::vector<double> sorted = table.assignLabels();

  const auto labelRuns = [&](RunBlock& block) {
    RunIds found;
    readRunIds(block, ids, found);
    std::transform(found.begin(), found.begin() + block.runCount(), block.labels().begin(),
                   [&](double id) { return table.labelOf(id); });
  };
  Scratch<Totals> counted =
      recount(context, ids, static_cast<uint32_t>(sorted.size() - 1), labelRuns, labels);
  if (totals != nullptr) *totals = std::move(counted);
  return sorted;
}

}  // namespace islets::measure
