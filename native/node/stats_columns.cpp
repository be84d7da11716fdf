#include "node/stats_columns.h"

#include <memory>

namespace islets::binding {

void setStatsColumns(Result& result, Scratch<Totals> totals, uint32_t count, bool isVolume) {
  const auto table = std::make_shared<const Scratch<Totals>>(std::move(totals));
  const auto setColumn = [&]<class Cell>(const char* name, Cell cell) {
    using T = std::invoke_result_t<Cell, Totals>;
    result.setArray<T>(name, size_t{count} + 1, [table, cell](std::span<T> column) {
      std::transform(table->begin(), table->begin() + column.size(), column.begin(), cell);
    });
  };
  constexpr const char* kNames[3][3] = {
      {"minX", "maxX", "centroidX"}, {"minY", "maxY", "centroidY"}, {"minZ", "maxZ", "centroidZ"}};
  setColumn("area", [](const Totals& row) { return row.area; });
  for (size_t axis = 0; axis < (isVolume ? 3 : 2); ++axis) {
    setColumn(kNames[axis][0], [axis](const Totals& row) { return row.area == 0 ? 0 : row.min[axis]; });
    setColumn(kNames[axis][1], [axis](const Totals& row) { return row.max[axis]; });
    setColumn(kNames[axis][2], [axis](const Totals& row) { return row.centroid(axis); });
  }
}

}  // namespace islets::binding
