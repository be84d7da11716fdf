#include "core/segment/watershed.h"

#include <cmath>
#include <string>

#include "core/label/label.h"
#include "core/segment/binary_masks.h"
#include "core/segment/minima.h"
#include "core/segment/sample_values.h"
#include "core/support/sort.h"

namespace islets {
namespace {

// Opens each kind of spring in a relief.
struct SpringOpener {
  const Context& context;
  const Terrain& terrain;
  Relief& relief;
  std::span<uint32_t> workspace;  // An element for each pixel.

  Catchments operator()(const springs::Minima& minima) const {
    // The slack lets a rounded square root of 3 reach the corners.
    const double squaredRadius = minima.radius * minima.radius + 1e-9;
    // If the ball holds only neighbours, every regional minimum is a candidate, and drowns all other
    // candidates.
    const int32_t nearestStranger = terrain.connectivity <= 6 ? 2 : terrain.connectivity == 18 ? 3 : 4;
    const std::vector<uint32_t> cells = squaredRadius < nearestStranger
                                            ? regionalMinima(context, relief)
                                            : minimaWithin(context, Relief(context, terrain), squaredRadius);
    Catchments basins;
    for (const uint32_t cell : cells) relief.openSpring(cell, ++basins.count);
    return basins;
  }

  Catchments operator()(const springs::SeedMask& mask) const {
    const Scratch<uint8_t> seeds = context.scratch<uint8_t>(workspace.size());
    writeMask(context, mask.seeds, Mark::kForeground, seeds.span());
    relief.lattice().forEachPixel(context, [&](size_t pixel, uint32_t cell) {
      if (relief[cell].level == Relief::kWall) seeds[pixel] = 0;
    });
    const Problem groups{Foreground(ImageView::of(seeds.data(), terrain.image.shape)),
                         Neighbourhood::standard(terrain.connectivity)};
    const uint32_t count = label(context, groups, {.labels = workspace.data()}).count;
    relief.lattice().forEachPixel(context, [&](size_t pixel, uint32_t cell) {
      if (workspace[pixel] != 0) relief.openSpring(cell, workspace[pixel]);
    });
    return {count};
  }

  Catchments operator()(const springs::MarkerImage& markers) const {
    std::vector<double> ids;
    forEachMarker(markers.ids, [&](uint32_t, double id) {
      if (ids.empty() || ids.back() != id) ids.push_back(id);
    });
    sortUnlessCancelled(context, std::span(ids));
    ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
    ids.insert(ids.begin(), 0);

    uint32_t label = 0;
    forEachMarker(markers.ids, [&](uint32_t cell, double id) {
      if (ids[label] != id)
        label = static_cast<uint32_t>(std::lower_bound(ids.begin() + 1, ids.end(), id) - ids.begin());
      relief.openSpring(cell, label);
    });
    return {static_cast<uint32_t>(ids.size() - 1), std::move(ids)};
  }

  Catchments operator()(const springs::MarkerList& markers) const {
    Catchments basins{0, {0}};
    for (size_t place = 0; place < markers.pixels.size(); ++place) {
      if (!openAt(markers.pixels[place], basins.count + 1)) continue;
      ++basins.count;
      basins.ids.push_back(static_cast<double>(place + 1));
    }
    return basins;
  }

  Catchments operator()(const springs::Rivals& rivals) const {
    Catchments basins;
    for (const uint32_t pixel : rivals.object) {
      if (openAt(pixel, 1)) basins.count = 1;
    }
    for (const uint32_t pixel : rivals.background) openAt(pixel, 0);
    return basins;
  }

  bool openAt(uint32_t pixel, uint32_t label) const {
    require(pixel < workspace.size(), "seeds inside the image");
    return relief.openSpring(relief.lattice().cellOf(pixel), label);
  }

  // Calls visit(cell, id) for each marked pixel inside the mask, in raster order.
  void forEachMarker(const ImageView& ids, FunctionRef<void(uint32_t, double)> visit) const {
    constexpr size_t kBatch = 1024;
    double batch[kBatch];
    relief.lattice().forEachPixel(context, [&](size_t pixel, uint32_t cell) {
      if (pixel % kBatch == 0) readValues(ids, pixel, {batch, std::min(kBatch, workspace.size() - pixel)});
      const double id = batch[pixel % kBatch];
      if (id == 0) return;
      if (!std::isfinite(id) || id != std::floor(id)) {
        throw InputError("ERR_ISLETS_INVALID_VALUE", "Expected markers to hold whole numbers, but pixel " +
                                                         std::to_string(pixel) + " does not");
      }
      if (relief[cell].level != Relief::kWall) visit(cell, id);
    });
  }
};

}  // namespace

Catchments watershed(const Context& context, const Terrain& terrain, const Springs& springs,
                     std::span<uint32_t> labels, std::span<std::byte> cost) {
  if (labels.empty()) return {};
  Relief relief(context, terrain);
  Catchments basins = std::visit(SpringOpener{context, terrain, relief, labels}, springs);
  relief.floodAll();
  relief.writeLabels(labels);
  if (!cost.empty()) relief.writeLevels(cost);
  return basins;
}

}  // namespace islets
