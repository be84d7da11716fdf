#include "jobs/generated/label.h"

#include <atomic>
#include <memory>

#include "core/label/label.h"
#include "core/label/stats_writer.h"
#include "jobs/stats_columns.h"

namespace islets::jobs {
namespace {

// The context outlives the filling of a result, as it does the work.
AnyArray valuesAt(const Context& context, const ImageView& image, Scratch<uint32_t> located, uint32_t count) {
  const auto pixels = std::make_shared<const Scratch<uint32_t>>(std::move(located));
  const size_t channels = image.channels;
  const auto fill = [=, &context](std::span<std::byte> bytes) {
    image.visit([&]<class T>(std::span<const T> samples) {
      T* values = std::fill_n(reinterpret_cast<T*>(bytes.data()), channels, T{});
      for (const uint32_t pixel : pixels->span().subspan(1, count)) {
        context.throwIfCancelled();
        for (const T sample : samples.subspan(pixel * channels, channels))
          *values++ = withoutNegativeZero(sample);
      }
    });
  };
  return {image.type, (size_t{count} + 1) * channels, fill};
}

// The columns are written together: each one's filler hands over its memory, and the last does the work.
void setWaitingStats(const Context& context, LabelJob::Fields& fields, const Components& found,
                     bool isVolume) {
  struct Waiting {
    StatsColumns table;
    std::atomic<size_t> missing = 0;
  };
  const auto waiting = std::make_shared<Waiting>();
  const auto declare = [&](auto& field, auto& column) {
    ++waiting->missing;
    field.emplace(size_t{found.count} + 1,
                  [&context, &column, waiting, write = found.writeStats](auto memory) {
                    column = memory;
                    if (--waiting->missing == 0) write(context, waiting->table);
                  });
  };
  const auto declareAxis = [&](size_t axis, auto& min, auto& max, auto& centroid) {
    declare(min, waiting->table.min[axis]);
    declare(max, waiting->table.max[axis]);
    declare(centroid, waiting->table.centroid[axis]);
  };
  declare(fields.area, waiting->table.area);
  declareAxis(0, fields.minX, fields.maxX, fields.centroidX);
  declareAxis(1, fields.minY, fields.maxY, fields.centroidY);
  if (isVolume) declareAxis(2, fields.minZ, fields.maxZ, fields.centroidZ);
}

// Making an array costs as much as labelling a tiny image, so a sync caller lends one for a table that fits.
bool writeShortTable(std::span<double> table, const Components& found, bool isVolume) {
  const size_t rows = size_t{found.count} + 1;
  if (rows > table.size() / statsColumnCount(isVolume)) return false;
  packStats<LabelJob::Fields>(found.totals.span().first(rows), isVolume, table);
  return true;
}

}  // namespace

auto prepare(Call& call, LabelJob job) {
  Problem problem{std::move(job.foreground), std::move(job.neighbourhood), job.join};
  if (problem.join.comparesValues()) {
    require(job.values && job.values->shape == problem.shape(), "values for each pixel");
    problem.join.values = *job.values;
  }

  if (job.gap) {
    require(job.gap->size() == 3, "a gap for each axis");
    problem.gap = toOffsets(*job.gap).front();
  }

  LabelOutputs outputs{
      .totals = job.stats, .pixels = problem.join.kind == Join::Kind::kEqual, .totalsMayWait = true};
  const size_t pixels = problem.shape().pixels();
  std::optional<Output<uint32_t>> labels;
  if (job.out) {
    require(job.out->size() == pixels, "room for each pixel's label");
    outputs.labels = job.out->data();
  } else if (job.makesLabels) {
    outputs.labels = labels.emplace(call.output<uint32_t>(pixels)).data();
    outputs.labelsAreNew = true;
  }

  return
      [problem = std::move(problem), outputs, labels, shortTable = job.shortTable](const Context& context) {
        Components found = label(context, problem, outputs);
        LabelJob::Fields fields{.count = found.count, .labels = labels};
        const bool isVolume = problem.shape().isVolume;
        if (found.writeStats) {
          setWaitingStats(context, fields, found, isVolume);
        } else if (outputs.totals && !(shortTable && writeShortTable(*shortTable, found, isVolume))) {
          setStatsColumns(fields, std::move(found.totals), found.count, isVolume);
        }
        if (outputs.pixels)
          fields.values = valuesAt(context, problem.join.values, std::move(found.pixels), found.count);
        return fields;
      };
}

JobTable labelJobs() { return tableOf(LabelJobs{}); }

}  // namespace islets::jobs
