// The upper rungs, which are islets' engine, and the floor.
#include "core/label/label.h"
#include "rung.h"

namespace ladder {
namespace {

// Uninitialised, and on huge pages. The next takes its memory, as on the lower rungs it does through glibc.
class LabelImage {
 public:
  void renew(size_t size) {
    labels_ = {};
    labels_ = {pool_, size};
  }

  std::span<uint32_t> span() const { return labels_.span(); }

 private:
  islets::ScratchPool pool_{SIZE_MAX};
  islets::Scratch<uint32_t> labels_;
};

class EngineRung final : public Rung {
 public:
  EngineRung(const islets::Kernel& kernel, unsigned threads, bool withStats)
      : resources_(threads), context_{resources_, kernel, threads}, withStats_(withStats) {}

  void run(const Bitmap& bitmap) override {
    components_ = {};
    labels_.renew(bitmap.pixels.size());
    const auto image = islets::ImageView::of(bitmap.pixels.data(), {bitmap.width, bitmap.height});
    const islets::Problem problem{islets::Foreground(image), islets::Neighbourhood::standard(8)};
    components_ = islets::label(context_, problem, {.labels = labels_.span().data(), .totals = withStats_});
  }

  std::span<const uint32_t> labels() const override { return labels_.span(); }

  std::vector<Box> boxes() const override {
    std::vector<Box> boxes;
    for (size_t label = 0; withStats_ && label <= components_.count; ++label) {
      const islets::Totals& totals = components_.totals[label];
      boxes.push_back({totals.area, totals.min[0], totals.min[1], totals.max[0], totals.max[1]});
    }
    return boxes;
  }

 private:
  islets::Resources resources_;
  islets::Context context_;
  bool withStats_;
  LabelImage labels_;
  islets::Components components_;
};

class FloorRung final : public Rung {
 public:
  explicit FloorRung(const islets::Kernel& kernel) : kernel_(kernel) {}

  void run(const Bitmap& bitmap) override {
    if (labels().size() != bitmap.pixels.size()) labels_.renew(bitmap.pixels.size());
    islets::runOn(kernel_, [pixels = bitmap.pixels.data(), labels = labels_.span()] {
      std::copy_n(pixels, labels.size(), labels.data());
    });
  }

  std::span<const uint32_t> labels() const override { return labels_.span(); }
  std::vector<Box> boxes() const override { return {}; }

 private:
  const islets::Kernel& kernel_;
  LabelImage labels_;
};

}  // namespace

std::unique_ptr<Rung> engineRung(const islets::Kernel& kernel, unsigned threads, bool withStats) {
  return std::make_unique<EngineRung>(kernel, threads, withStats);
}

std::unique_ptr<Rung> floorRung(const islets::Kernel& kernel) { return std::make_unique<FloorRung>(kernel); }

}  // namespace ladder
