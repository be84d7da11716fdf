// Cut into blocks as long as the window, a line has each window as the tail of one block and the head of the
// next (van Herk, 1992). So the cost does not depend on the window and, unlike a running sum, nothing is ever
// subtracted: rounding from one huge float cannot reach windows that do not hold it.

#include "core/masks/sauvola.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/image/convert.h"
#include "core/image/samples.h"
#include "core/image/value_range.h"
#include "core/masks/row_cache.h"

namespace islets {
namespace {

constexpr size_t kLeastPixelsEach = size_t{1} << 16;

struct Moments {
  double sum;
  double squares;

  Moments operator+(const Moments& other) const { return {sum + other.sum, squares + other.squares}; }
  Moments operator*(double times) const { return {sum * times, squares * times}; }
};

// The windows along one axis. The mirrored line repeats, so a long window is some whole periods and one
// block.
struct Windows {
  Windows(size_t side, uint32_t window)
      : length(side),
        period(std::max<size_t>(2 * length - 2, 1)),
        wholePeriods((window - 1) / period),
        block(window - wholePeriods * period),
        firstPhase((period - window / 2 % period) % period) {}

  size_t blocks() const { return (length - 1) / block + 1; }
  size_t mirrored(size_t phase) const { return phase < length ? phase : period - phase; }
  // The window of pixel `at` covers the positions from `at` on. This gives the pixel that one of them shows.
  size_t sourceOf(size_t position) const { return mirrored((firstPhase + position) % period); }

  size_t length;
  size_t period;
  size_t wholePeriods;
  size_t block;
  size_t firstPhase;
};

// Sums the windows along x, in one row of the image at a time.
class RowSums {
 public:
  RowSums(const Context& context, const ImageView& image, uint32_t window)
      : context_(context),
        image_(image),
        windows_(image.shape.width, window),
        values_(context.scratch<double>(windows_.length)),
        positions_(context.scratch<Moments>(windows_.length + windows_.block - 1)) {}

  void sum(size_t row, std::span<Moments> out) const {
    convertSamples(context_.kernel, image_, row * windows_.length, values_.span());
    layOut();
    Moments periods{};
    if (windows_.wholePeriods > 0) {
      for (size_t phase = 0; phase < windows_.period; ++phase)
        periods = periods + momentsOf(values_[windows_.mirrored(phase)]);
      periods = periods * static_cast<double>(windows_.wholePeriods);
    }
    const Moments* positions = positions_.data();
    for (size_t first = 0, block = windows_.block; first < out.size(); first += block) {
      context_.throwIfCancelled();
      const size_t end = std::min(first + block, out.size());
      Moments tail = periods;
      for (size_t at = first + block; at-- > end;) tail = tail + positions[at];
      for (size_t at = end; at-- > first;) out[at] = tail = tail + positions[at];
      Moments head{};
      for (size_t at = first + 1; at < end; ++at) {
        head = head + positions[at + block - 1];
        out[at] = out[at] + head;
      }
    }
  }

 private:
  static Moments momentsOf(double value) { return {value, value * value}; }

  // The mirrored line, a stretch in one direction at a time.
  void layOut() const {
    runOn(context_.kernel, [windows = windows_, values = values_.data(), positions = positions_.span()] {
      size_t phase = windows.firstPhase;
      for (size_t done = 0; done < positions.size();) {
        const bool isForward = phase < windows.length;
        const size_t count =
            std::min((isForward ? windows.length : windows.period) - phase, positions.size() - done);
        const double* from = values + windows.mirrored(phase);
        Moments* to = &positions[done];
        if (isForward) {
          for (size_t i = 0; i < count; ++i) to[i] = momentsOf(from[i]);
        } else {
          for (size_t i = 0; i < count; ++i) to[i] = momentsOf(*(from - i));
        }
        done += count;
        phase = (phase + count) % windows.period;
      }
    });
  }

  const Context& context_;
  const ImageView& image_;
  Windows windows_;
  Scratch<double> values_;
  Scratch<Moments> positions_;
};

// Sums the windows along y or z, for a line of `width` neighbouring pixels at once.
class LineSums {
 public:
  using LineAt = FunctionRef<const Moments*(size_t at)>;
  using Receiver = FunctionRef<void(size_t at, const Moments* sums)>;

  LineSums(const Context& context, Windows windows, size_t width)
      : context_(context),
        windows_(windows),
        width_(width),
        periods_(context.scratch<Moments>(width)),
        running_(context.scratch<Moments>(width)),
        tails_(context.scratch<Moments>(std::min(windows.block, windows.length) * width)) {}

  // For the pixels of the blocks from `begin` to `end`.
  void sum(size_t begin, size_t end, LineAt lineAt, Receiver receive) const {
    sumPeriods(lineAt);
    const size_t block = windows_.block;
    for (size_t first = begin * block; first < end * block; first += block) {
      const size_t count = std::min(block, windows_.length - first);
      const Moments* tail = periods_.data();
      for (size_t step = block; step-- > 0;)
        tail =
            add(tail, lineAt(windows_.sourceOf(first + step)), step < count ? tailAt(step) : running_.data());
      receive(first, tail);
      std::fill(running_.begin(), running_.end(), Moments{});
      for (size_t step = 1; step < count; ++step) {
        const Moments* head =
            add(running_.data(), lineAt(windows_.sourceOf(first + step + block - 1)), running_.data());
        receive(first + step, add(tailAt(step), head, tailAt(step)));
      }
    }
  }

 private:
  Moments* tailAt(size_t step) const { return &tails_[step * width_]; }

  void sumPeriods(LineAt lineAt) const {
    std::fill(periods_.begin(), periods_.end(), Moments{});
    if (windows_.wholePeriods == 0) return;
    for (size_t phase = 0; phase < windows_.period; ++phase)
      add(periods_.data(), lineAt(windows_.mirrored(phase)), periods_.data());
    for (Moments& moments : periods_) moments = moments * static_cast<double>(windows_.wholePeriods);
  }

  const Moments* add(const Moments* a, const Moments* b, Moments* out) const {
    context_.throwIfCancelled();
    runOn(context_.kernel, [=, width = width_] {
      if (a == out) {
        for (size_t x = 0; x < width; ++x) out[x] = out[x] + b[x];
      } else {
        for (size_t x = 0; x < width; ++x) out[x] = a[x] + b[x];
      }
    });
    return out;
  }

  const Context& context_;
  Windows windows_;
  size_t width_;
  Scratch<Moments> periods_, running_, tails_;
};

// Gives the sums over the squares around each row's pixels. Rows are numbered through all slices.
void sumWithinSlices(const Context& context, const ImageView& image, uint32_t window,
                     LineSums::Receiver receive) {
  const Shape shape = image.shape;
  const Windows windows(shape.height, window);
  const size_t perSlice = windows.blocks();
  const size_t blocks = perSlice * shape.depth;
  // Each thread gets one range, because the rows around a range are summed again for it.
  const size_t grain = (blocks - 1) / context.threadsFor(shape.pixels(), kLeastPixelsEach) + 1;
  context.parallelRanges(blocks, grain, [&](size_t begin, size_t end) {
    const RowSums alongX(context, image, window);
    RowCache<Moments> rows(context, std::min(windows.block, windows.length), shape.width);
    const LineSums alongY(context, windows, shape.width);
    for (size_t z = begin / perSlice; z * perSlice < end; ++z) {
      const size_t top = z * shape.height;
      alongY.sum(
          std::max(begin, z * perSlice) - z * perSlice, std::min(end - z * perSlice, perSlice),
          [&](size_t y) {
            return rows.get(top + y, [&](std::span<Moments> out) { alongX.sum(top + y, out); });
          },
          [&](size_t y, const Moments* sums) { receive(top + y, sums); });
    }
  });
}

// Thresholds the pixels from `first` on, given the sums over their windows of `count` pixels.
void mark(const Context& context, const ImageView& image, const SauvolaSettings& settings, double count,
          size_t first, const Moments* sums, std::span<uint8_t> out) {
  for (size_t done = 0; done < out.size(); done += kPixelBatch) {
    const size_t length = std::min(kPixelBatch, out.size() - done);
    std::array<double, kPixelBatch> values;
    convertSamples(context.kernel, image, first + done, std::span(values.data(), length));
    runOn(context.kernel, [=, &values, windows = sums + done, flags = &out[done]] {
      std::array<double, kPixelBatch> levels;
      for (size_t i = 0; i < length; ++i) {
        const double mean = windows[i].sum / count;
        // Rounding can leave a flat window's variance just below 0.
        const double deviation = std::sqrt(std::abs(windows[i].squares / count - mean * mean));
        levels[i] = mean * (1 + settings.k * (deviation / settings.range - 1));
      }
      std::transform(values.data(), values.data() + length, levels.data(), flags,
                     [](double value, double level) { return value > level; });
    });
  }
}

}  // namespace

void sauvola(const Context& context, const ImageView& image, const SauvolaSettings& settings,
             std::span<uint8_t> out) {
  require(image.channels == 1 && out.size() == image.shape.pixels(), "a grey image");
  require(settings.window % 2 == 1 && settings.range > 0, "an odd window and a positive range");
  if (out.empty()) return;
  refuseBeyondFloat(image);
  const size_t width = image.shape.width;
  const double side = settings.window;
  if (image.shape.depth == 1) {
    return sumWithinSlices(context, image, settings.window, [&](size_t row, const Moments* sums) {
      mark(context, image, settings, side * side, row * width, sums, out.subspan(row * width, width));
    });
  }

  const auto squares = context.scratch<Moments>(out.size());
  sumWithinSlices(context, image, settings.window,
                  [&](size_t row, const Moments* sums) { std::copy_n(sums, width, &squares[row * width]); });
  const Windows windows(image.shape.depth, settings.window);
  const size_t area = width * image.shape.height;
  context.parallelRanges(area, kPixelBatch, [&](size_t begin, size_t end) {
    LineSums(context, windows, end - begin)
        .sum(
            0, windows.blocks(), [&](size_t z) -> const Moments* { return &squares[z * area + begin]; },
            [&](size_t z, const Moments* sums) {
              const size_t first = z * area + begin;
              mark(context, image, settings, side * side * side, first, sums,
                   out.subspan(first, end - begin));
            });
  });
}

}  // namespace islets
