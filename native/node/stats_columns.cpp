#include "node/stats_columns.h"

#include <memory>

namespace islets::binding {
namespace {

// Up to here JavaScript keeps most columns on its heap, where making them costs a fraction of what it does
// here.
constexpr size_t kMostRowsInOneArray = 16;

// Calls visit(name, cell), where cell(totals) is the column's entry.
template <class Visit>
void forEachColumn(bool isVolume, Visit visit) {
  constexpr const char* kNames[3][3] = {
      {"minX", "maxX", "centroidX"}, {"minY", "maxY", "centroidY"}, {"minZ", "maxZ", "centroidZ"}};
  visit("area", [](const Totals& row) { return row.area; });
  for (size_t axis = 0; axis < (isVolume ? 3 : 2); ++axis) {
    visit(kNames[axis][0], [axis](const Totals& row) { return row.area == 0 ? 0 : row.min[axis]; });
    visit(kNames[axis][1], [axis](const Totals& row) { return row.max[axis]; });
    visit(kNames[axis][2], [axis](const Totals& row) { return row.centroid(axis); });
  }
}

}  // namespace

void setStatsColumns(Result& result, Scratch<Totals> totals, uint32_t count, bool isVolume) {
  const size_t rows = size_t{count} + 1;
  const auto table = std::make_shared<const Scratch<Totals>>(std::move(totals));
  if (rows <= kMostRowsInOneArray) {
    result.setArray<double>(isVolume ? "volumeColumns" : "imageColumns", rows * (isVolume ? 10 : 7),
                            [=](std::span<double> all) {
                              auto next = all.begin();
                              forEachColumn(isVolume, [&](const char*, auto cell) {
                                next = std::transform(table->begin(), table->begin() + rows, next, cell);
                              });
                            });
    return;
  }
  forEachColumn(isVolume, [&]<class Cell>(const char* name, Cell cell) {
    using T = std::invoke_result_t<Cell, Totals>;
    result.setArray<T>(name, rows, [table, cell](std::span<T> column) {
      std::transform(table->begin(), table->begin() + column.size(), column.begin(), cell);
    });
  });
}

}  // namespace islets::binding
