#include <memory>

#include "core/label/label.h"
#include "core/label/selection.h"
#include "node/job.h"
#include "node/label_arguments.h"
#include "node/stats_columns.h"

namespace islets::binding {
namespace {

enum class LabelsGoTo : uint8_t { kNowhere, kNewArray, kCallersArray };

void setValues(Result& result, const ImageView& image, Scratch<uint32_t> located, uint32_t count) {
  const auto pixels = std::make_shared<const Scratch<uint32_t>>(std::move(located));
  const size_t channels = image.channels;
  result.setBytes("values", image.type, (size_t{count} + 1) * channels, [=](std::span<std::byte> bytes) {
    image.visit([&]<class T>(std::span<const T> samples) {
      T* values = std::fill_n(reinterpret_cast<T*>(bytes.data()), channels, T{});
      for (const uint32_t pixel : pixels->span().subspan(1, count)) {
        for (const T sample : samples.subspan(pixel * channels, channels))
          *values++ = withoutNegativeZero(sample);
      }
    });
  });
}

Work prepareLabel(Call& call) {
  Foreground foreground = readForeground(call);
  Neighbourhood neighbourhood = readNeighbourhood(call);
  Problem problem{std::move(foreground), std::move(neighbourhood), readJoin(call)};
  if (problem.join.comparesValues()) {
    problem.join.values = call.image();
    require(problem.join.values.shape == problem.shape(), "values for each pixel");
  }

  LabelOutputs outputs{.totals = call.flag(), .pixels = problem.join.kind == Join::Kind::kEqual};
  const size_t pixels = problem.shape().pixels();
  const auto destination = call.choice(LabelsGoTo::kCallersArray);
  if (destination == LabelsGoTo::kNewArray) {
    outputs.labels = call.output<uint32_t>("labels", pixels, Fill::kNothing).data();
  } else if (destination == LabelsGoTo::kCallersArray) {
    const std::span<uint32_t> out = call.writableArray<uint32_t>();
    require(out.size() == pixels, "room for each pixel's label");
    outputs.labels = out.data();
  }

  return [problem = std::move(problem), outputs](const Context& context, Result& result) {
    Components found = label(context, problem, outputs);
    result.setNumber("count", found.count);
    if (outputs.totals)
      setStatsColumns(result, std::move(found.totals), found.count, problem.shape().isVolume);
    if (outputs.pixels) setValues(result, problem.join.values, std::move(found.pixels), found.count);
  };
}

Work prepareTabulate(Call& call) {
  const ImageView labels = call.image();
  const uint32_t count = call.integer(kMaxPixels);
  return [=](const Context& context, Result& result) {
    setStatsColumns(result, tabulate(context, labels.samples<uint32_t>(), labels.shape, count), count,
                    labels.shape.isVolume);
  };
}

Work prepareRelabel(Call& call) {
  const auto labels = call.array<uint32_t>();
  const auto newLabels = call.array<uint32_t>();
  const auto out = call.output<uint32_t>("labels", labels.size(), Fill::kNothing);
  return [=](const Context& context, Result&) { relabel(context, labels, newLabels, out); };
}

Work prepareMaskOfLabels(Call& call) {
  const auto labels = call.array<uint32_t>();
  const auto out = call.output<uint8_t>("data", labels.size(), Fill::kNothing);
  return [=](const Context&, Result&) { maskOfLabels(labels, out); };
}

// A cut-out costs only its box, so it must not start with a copy of the whole image.
ImageView borrowForCutout(Call& call) {
  require(!call.isAsync(), "a sync call");
  return call.borrowImage();
}

Cutout readCutout(Call& call) {
  const ImageView labels = borrowForCutout(call);
  const uint32_t label = call.integer();
  const std::array corner{call.integer(), call.integer(), call.integer()};
  return {labels, label, corner, call.shape()};
}

Work preparePixelsOf(Call& call) {
  return [cutout = readCutout(call)](const Context&, Result& result) {
    result.setArray("data", cutout.indices());
  };
}

Work prepareMaskOf(Call& call) {
  const Cutout cutout = readCutout(call);
  const auto out = call.output<uint8_t>("data", cutout.boxPixels());
  return [=](const Context&, Result&) { cutout.mask(out); };
}

Work prepareCrop(Call& call) {
  const Cutout cutout = readCutout(call);
  const ImageView image = borrowForCutout(call);
  const auto out = call.output("data", image.type, cutout.boxPixels() * image.channels);
  return [=](const Context&, Result&) { cutout.crop(image, out); };
}

constexpr JobType kJobs[] = {
    {"label", prepareLabel},       {"tabulate", prepareTabulate},
    {"relabel", prepareRelabel},   {"maskOfLabels", prepareMaskOfLabels},
    {"pixelsOf", preparePixelsOf}, {"maskOf", prepareMaskOf},
    {"crop", prepareCrop},
};

}  // namespace

std::span<const JobType> labelJobs() { return kJobs; }

}  // namespace islets::binding
