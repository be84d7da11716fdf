#include "core/label/stats_writer.h"

#include <cstring>

#include "core/label/emit.h"
#include "core/label/run_reader.h"

namespace islets {
namespace {

// Until `finish`, a centroid's cell holds the bits of the exact sum.
template <size_t kAxes>
class Rows {
 public:
  explicit Rows(const StatsColumns& table) : table_(table) {}

  ISLETS_INLINE Totals get(size_t row) const {
    Totals totals{.area = table_.area[row]};
    for (size_t axis = 0; axis < kAxes; ++axis) {
      std::memcpy(&totals.sum[axis], &table_.centroid[axis][row], sizeof(double));
      totals.min[axis] = table_.min[axis][row];
      totals.max[axis] = table_.max[axis][row];
    }
    return totals;
  }

  ISLETS_INLINE void set(size_t row, const Totals& totals) const {
    table_.area[row] = totals.area;
    for (size_t axis = 0; axis < kAxes; ++axis) {
      std::memcpy(&table_.centroid[axis][row], &totals.sum[axis], sizeof(double));
      table_.min[axis][row] = totals.area == 0 ? 0 : totals.min[axis];
      table_.max[axis][row] = totals.max[axis];
    }
  }

  ISLETS_INLINE void finish(size_t row, const Totals& totals) const {
    for (size_t axis = 0; axis < kAxes; ++axis) table_.centroid[axis][row] = totals.centroid(axis);
  }

 private:
  StatsColumns table_;
};

template <size_t kAxes>
void writeRows(const Context& context, std::span<const Strip> strips, const StatsColumns& table) {
  const Rows<kAxes> rows(table);
  // Labels first appear in order, so a row needs no clearing.
  uint32_t started = 0;
  const auto addRuns = [&](const RunList& runs) {
    context.throwIfCancelled();
    for (size_t run = 0; run < runs.count; ++run) {
      const uint32_t label = runs.labels[run];
      Totals totals = label > started ? Totals{} : rows.get(label);
      started = std::max(started, label);
      totals.addRun(runs.x + runs.edges[2 * run], runs.x + runs.edges[2 * run + 1] - 1, runs.y, runs.z);
      rows.set(label, totals);
    }
  };
  std::vector<Totals> bounds;
  for (const Strip& strip : strips) {
    RunReader(context, strip).forEachList(addRuns);
    bounds.push_back(boundBackground(context, strip));
  }

  Totals all;
  for (size_t row = 1; row < table.area.size(); ++row) {
    context.throwIfCancelled();
    const Totals totals = rows.get(row);
    all.add(totals);
    rows.finish(row, totals);
  }
  const Totals rest = sumBackground(strips.front().shape(), bounds, {&all, 1});
  rows.set(0, rest);
  rows.finish(0, rest);
}

}  // namespace

void writeStats(const Context& context, std::span<const Strip> strips, const StatsColumns& table) {
  strips.front().shape().isVolume ? writeRows<3>(context, strips, table)
                                  : writeRows<2>(context, strips, table);
}

}  // namespace islets
