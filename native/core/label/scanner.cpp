#include "core/label/scanner.h"

#include <algorithm>
#include <utility>

#include "core/label/emit.h"
#include "core/label/link.h"

namespace islets {
namespace {

// Enough to spread the cost of a seam, and few enough to stay in the second-level cache.
constexpr size_t kPixelsPerWindow = size_t{1} << 17;

}  // namespace

Scanner::Scanner(Settings settings)
    : settings_(std::move(settings)),
      layerSize_(settings_.layer.pixels() * settings_.channels * sampleSize(settings_.type)),
      layersKept_(windowProblem(0).layersReached()) {
  const Shape& layer = settings_.layer;
  const Neighbourhood& near = settings_.neighbourhood;
  require(layerSize_ > 0 && settings_.channels <= Criteria::kMostChannels, "a layer of one to four channels");
  require(layer.isVolume ? layer.depth == 1 : layer.height == 1 && near.reach().z == 0, "a single layer");
  require(!near.wrap().z && (layer.isVolume || !near.wrap().y), "no wrap along the stream");
  newLayersAtOnce_ = static_cast<uint32_t>(std::max<size_t>(kPixelsPerWindow / layer.pixels(), 1));
  require((uint64_t{layersKept_} + newLayersAtOnce_) * layer.pixels() <= kMaxPixels, "smaller layers");
}

void Scanner::push(const Context& context, std::span<const std::byte> bytes, Report report) {
  while (!bytes.empty()) {
    const size_t room = (size_t{oldLayers_} + newLayersAtOnce_) * layerSize_ - window_.size();
    const std::span<const std::byte> taken = bytes.first(std::min(room, bytes.size()));
    window_.insert(window_.end(), taken.begin(), taken.end());
    bytes = bytes.subspan(taken.size());
    try {
      if (window_.size() / layerSize_ > oldLayers_) scanWindow(context, report);
    } catch (...) {
      reset();  // Half a scan leaves labels that point at nothing.
      throw;
    }
  }
}

void Scanner::end(Report report) {
  std::vector<uint32_t> openNumbers;
  closeComponents(UINT64_MAX, report, openNumbers);
  reset();
}

void Scanner::reset() {
  window_.clear();
  oldLabels_.clear();
  open_.clear();
  oldLayers_ = 0;
  windowStart_ = 0;
}

Problem Scanner::windowProblem(uint32_t layers) const {
  ImageView window{window_.data(), settings_.type, settings_.layer, settings_.channels};
  (window.shape.isVolume ? window.shape.depth : window.shape.height) = layers;
  Join join = settings_.join;
  join.values = window;
  return {Foreground(window, settings_.criteria), settings_.neighbourhood, join};
}

void Scanner::scanWindow(const Context& context, Report report) {
  const auto layers = static_cast<uint32_t>(window_.size() / layerSize_);
  const Problem problem = windowProblem(layers);
  std::array strips{Strip(context, problem, 0, oldLayers_),
                    Strip(context, problem, oldLayers_, layers - oldLayers_)};
  auto& [old, fresh] = strips;
  std::copy(oldLabels_.begin(), oldLabels_.end(), old.runLabels() + 1);
  old.componentCount = static_cast<uint32_t>(open_.size());
  linkWithin(context, problem, fresh);
  const Renumbering renumbering = linkAcross(context, problem, strips);

  uint32_t merged = 0;
  for (uint32_t part = 0; part < old.componentCount; ++part) {
    const uint32_t whole = renumbering.labels[part + 1] - 1;
    if (whole == merged) {
      open_[merged++] = open_[part];
    } else {
      open_[whole].add(open_[part]);
    }
  }
  open_.resize(merged);
  open_.resize(renumbering.count);
  addParts(context, problem, fresh, renumbering.labels.data() + fresh.firstComponent);

  const uint32_t dropped = layers - std::min(layers, layersKept_);
  std::vector<uint32_t> openNumbers;
  closeComponents(windowStart_ + dropped, report, openNumbers);

  oldLabels_.clear();
  for (const Strip& strip : strips) {
    const uint32_t firstKept = std::clamp(dropped, strip.firstLayer(), strip.endLayer()) - strip.firstLayer();
    for (size_t run = strip.rank()[firstKept * strip.layerWords()] + 1; run <= strip.runCount(); ++run) {
      oldLabels_.push_back(
          openNumbers[renumbering.labels[strip.firstComponent + strip.runLabels()[run]] - 1]);
    }
  }
  window_.erase(window_.begin(), window_.begin() + static_cast<ptrdiff_t>(dropped * layerSize_));
  windowStart_ += dropped;
  oldLayers_ = layers - dropped;
}

// Adds each of the strip's components to open_[labels[component] - 1].
void Scanner::addParts(const Context& context, const Problem& problem, const Strip& strip,
                       const uint32_t* labels) {
  const size_t count = strip.componentCount;
  const auto totals = context.scratch<Totals>(count + 1);
  sumComponents(context, strip, totals.data());
  std::array<uint64_t, 3> origin{};
  origin[streamAxis()] = windowStart_;
  for (size_t part = 1; part <= count; ++part) open_[labels[part] - 1].add(totals[part], origin);
  if (problem.join.kind != Join::Kind::kEqual) return;

  const auto pixels = context.scratch<uint32_t>(count + 1);
  locateComponents(context, strip, pixels.data());
  problem.join.values.visit([&](auto samples) {
    for (size_t part = 1; part <= count; ++part) {
      const auto pixel = samples.subspan(size_t{pixels[part]} * settings_.channels, settings_.channels);
      std::transform(pixel.begin(), pixel.end(), open_[labels[part] - 1].value.begin(),
                     [](auto sample) { return withoutNegativeZero(sample); });
    }
  });
}

// Reports and removes the components that end before a layer. `openNumbers` gets the others' new places,
// from 1.
void Scanner::closeComponents(uint64_t firstOpenLayer, Report report, std::vector<uint32_t>& openNumbers) {
  std::vector<std::pair<uint64_t, size_t>> closed;
  for (size_t index = 0; index < open_.size(); ++index) {
    const uint64_t lastLayer = open_[index].max[streamAxis()];
    if (lastLayer < firstOpenLayer) closed.emplace_back(lastLayer, index);
  }
  std::sort(closed.begin(), closed.end());
  for (const auto& [lastLayer, index] : closed) report(open_[index]);

  openNumbers.resize(open_.size());
  uint32_t kept = 0;
  for (size_t index = 0; index < open_.size(); ++index) {
    if (open_[index].max[streamAxis()] < firstOpenLayer) continue;
    open_[kept] = open_[index];
    openNumbers[index] = ++kept;
  }
  open_.resize(kept);
}

}  // namespace islets
