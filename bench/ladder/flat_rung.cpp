// The second rung: flat arrays indexed by label, uint32 corners, and a label image that is moved into the
// result.
#include <utility>

#include "two_pass.h"

namespace ladder {
namespace {

class FlatRung final : public Rung {
 public:
  void run(const Bitmap& bitmap) override {
    result_ = {};
    Equivalences<std::vector<uint32_t>> equivalences;
    std::vector<uint32_t> labels = firstPass(bitmap, equivalences);
    std::vector<Box> boxes(size_t{equivalences.count()} + 1);
    secondPass(bitmap, equivalences, labels, [&](uint32_t label, uint32_t x, uint32_t y) {
      Box& box = boxes[label];
      box = {box.area + 1, std::min(box.minX, x), std::min(box.minY, y), std::max(box.maxX, x), y};
    });
    result_ = {std::move(labels), std::move(boxes)};
  }

  std::span<const uint32_t> labels() const override { return result_.labels; }
  std::vector<Box> boxes() const override { return result_.boxes; }

 private:
  struct {
    std::vector<uint32_t> labels;
    std::vector<Box> boxes;
  } result_;
};

}  // namespace

std::unique_ptr<Rung> flatRung() { return std::make_unique<FlatRung>(); }

}  // namespace ladder
