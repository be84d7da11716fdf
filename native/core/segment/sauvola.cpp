#include "core/segment/sauvola.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/segment/sample_values.h"
#include "core/simd/kernel.h"

namespace islets {
namespace {

constexpr size_t kPixelsPerRange = size_t{1} << 16;

struct Moments {
  double sum;
  double squares;

  Moments operator+(const Moments& other) const { return {sum + other.sum, squares + other.squares}; }
  Moments operator*(double times) const { return {sum * times, squares * times}; }
};

// Sums a window along one axis, for several neighbouring lines at once.
//
// Cut into blocks as long as the window, a line has each window as the tail of one block and the head of the
// next (van Herk, 1992). So the cost does not depend on the window and, unlike a running sum, nothing is ever
// subtracted: rounding from one huge float cannot reach windows that do not hold it.
class WindowSums {
 public:
  static constexpr size_t kMostLanes = 16;

  WindowSums(const Context& context, size_t length, size_t stride, uint32_t window)
      : context_(context),
        length_(length),
        stride_(stride),
        period_(std::max<size_t>(2 * length - 2, 1)),
        wholePeriods_((window - 1) / period_),
        block_(window - wholePeriods_ * period_),
        sources_(context.scratch<uint32_t>(length + block_ - 1)),
        sums_(context.scratch<Moments>(length * std::min(stride, kMostLanes))) {
    size_t phase = (period_ - window / 2 % period_) % period_;
    for (uint32_t& source : sources_) {
      source = static_cast<uint32_t>(mirrored(phase));
      if (++phase == period_) phase = 0;
    }
  }

  template <size_t kLanes>
  void replace(Moments* lines) const {
    using Lanes = std::array<Moments, kLanes>;
    const auto add = [&](Lanes& total, size_t position) {
      for (size_t lane = 0; lane < kLanes; ++lane)
        total[lane] = total[lane] + lines[position * stride_ + lane];
    };
    Lanes periods{};
    if (wholePeriods_ > 0) {
      for (size_t phase = 0; phase < period_; ++phase) add(periods, mirrored(phase));
      for (Moments& lane : periods) lane = lane * static_cast<double>(wholePeriods_);
    }
    for (size_t first = 0; first < length_; first += block_) {
      context_.throwIfCancelled();
      Lanes tail = periods;
      for (size_t at = first + block_; at-- > first;) {
        add(tail, sources_[at]);
        if (at < length_) std::copy(tail.begin(), tail.end(), &sums_[at * kLanes]);
      }
      Lanes head{};
      for (size_t at = first + 1; at < std::min(first + block_, length_); ++at) {
        add(head, sources_[at + block_ - 1]);
        for (size_t lane = 0; lane < kLanes; ++lane)
          sums_[at * kLanes + lane] = sums_[at * kLanes + lane] + head[lane];
      }
    }
    for (size_t at = 0; at < length_; ++at) std::copy_n(&sums_[at * kLanes], kLanes, lines + at * stride_);
  }

 private:
  size_t mirrored(size_t phase) const { return phase < length_ ? phase : period_ - phase; }

  const Context& context_;
  size_t length_;
  size_t stride_;
  size_t period_;  // The mirrored line repeats, so a long window is some whole periods and one block.
  size_t wholePeriods_;
  size_t block_;
  Scratch<uint32_t> sources_;  // Where each position of the mirrored line lies in the real one.
  Scratch<Moments> sums_;
};

void sumAlongAxis(const Context& context, std::span<Moments> moments, size_t length, size_t stride,
                  uint32_t window) {
  constexpr size_t kLanes = WindowSums::kMostLanes;
  const size_t grain = (kPixelsPerRange / length / kLanes + 1) * kLanes;
  context.parallelRanges(moments.size() / length, grain, [&](size_t line, size_t end) {
    const WindowSums sums(context, length, stride, window);
    while (line < end) {
      Moments* first = &moments[line / stride * stride * length + line % stride];
      const bool isWide = std::min(end - line, stride - line % stride) >= kLanes;
      isWide ? sums.replace<kLanes>(first) : sums.replace<1>(first);
      line += isWide ? kLanes : 1;
    }
  });
}

void forEachBatch(const Context& context, const ImageView& image,
                  FunctionRef<void(size_t first, std::span<const double>)> visit) {
  context.parallelRanges(image.shape.pixels(), kPixelsPerRange, [&](size_t begin, size_t end) {
    forEachBatchOfValues(context, image, 0, begin, end, visit);
  });
}

}  // namespace

void sauvola(const Context& context, const ImageView& image, const SauvolaSettings& settings,
             std::span<uint8_t> out) {
  require(image.channels == 1 && out.size() == image.shape.pixels(), "a grey image");
  require(settings.window % 2 == 1 && settings.range > 0, "an odd window and a positive range");
  if (out.empty()) return;
  refuseBeyondFloat(image);
  const auto moments = context.scratch<Moments>(out.size());
  forEachBatch(context, image, [&](size_t pixel, std::span<const double> values) {
    for (const double value : values) moments[pixel++] = {value, value * value};
  });

  const std::array sides{image.shape.width, image.shape.height, image.shape.depth};
  double count = 1;
  for (size_t axis = 0, stride = 1; axis < (image.shape.isVolume ? 3U : 2U); stride *= sides[axis++]) {
    sumAlongAxis(context, moments.span(), sides[axis], stride, settings.window);
    count *= settings.window;
  }

  forEachBatch(context, image, [&](size_t first, std::span<const double> values) {
    runOn(context.kernel, [values, count, settings, windows = &moments[first], flags = &out[first]] {
      for (size_t i = 0; i < values.size(); ++i) {
        const double mean = windows[i].sum / count;
        // Rounding can leave a flat window's variance just below 0.
        const double deviation = std::sqrt(std::abs(windows[i].squares / count - mean * mean));
        flags[i] = values[i] > mean * (1 + settings.k * (deviation / settings.range - 1));
      }
    });
  });
}

}  // namespace islets
