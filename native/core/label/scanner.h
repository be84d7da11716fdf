#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/label/stream_totals.h"
#include "core/label/strip.h"

namespace islets {

// Labels a stream of layers, in memory that follows the size of one layer.
//
// New layers gather in a window behind the last few old ones. The engine takes the two as strips: the old
// one's components are those still open, and linking the seam joins the new ones to them.
class Scanner {
 public:
  struct Settings {
    Shape layer;  // A row of an image, or a volume one slice deep.
    SampleType type;
    uint32_t channels;
    Criteria criteria;
    Neighbourhood neighbourhood;
    Join join;
  };
  using Report = FunctionRef<void(const StreamTotals&)>;

  explicit Scanner(Settings settings);

  const Settings& settings() const { return settings_; }

  // Reports each component that no later layer can reach, in order of last layer, then of first pixel.
  void push(const Context& context, std::span<const std::byte> bytes, Report report);
  // Reports the rest in the same order. Any part of a layer is dropped.
  void end(Report report);
  void reset();

 private:
  size_t streamAxis() const { return settings_.layer.isVolume ? 2 : 1; }
  void scanWindow(const Context& context, Report report);
  Problem windowProblem(uint32_t layers) const;
  void addParts(const Context& context, const Problem& problem, const Strip& strip);
  std::vector<uint32_t> closeComponents(uint32_t closedLayers, Report report);

  Settings settings_;
  std::vector<std::byte> window_;
  size_t layerSize_;
  uint32_t layersKept_;
  uint32_t newLayersAtOnce_ = 0;
  uint32_t oldLayers_ = 0;
  uint64_t windowStart_ = 0;           // The stream's layers before the window.
  std::vector<uint32_t> oldLabels_;    // For each run of the old layers, its place in open_.
  std::vector<StreamTotals> open_{1};  // From entry 1 on, in order of first pixel.
};

}  // namespace islets
