#include "core/label/scanner.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/label/emit.h"
#include "core/label/link.h"

namespace islets {
namespace {

// Enough to spread the cost of a seam, and few enough to stay in the second-level cache.
constexpr size_t kPixelsPerWindow = size_t{1} << 18;

}  // namespace

Scanner::Scanner(Settings settings)
    : settings_(std::move(settings)),
      layerSize_(settings_.layer.pixels() * settings_.channels * sampleSize(settings_.type)),
      // One at least: only the next layer tells that a component does not touch the last.
      layersKept_(std::max(windowProblem(0).layersReached(), 1U)) {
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
  closeComponents(oldLayers_, report);
  reset();
}

void Scanner::reset() {
  window_.clear();
  oldLabels_.clear();
  open_.resize(1);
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
  old.componentCount = static_cast<uint32_t>(open_.size() - 1);
  linkWithin(context, problem, fresh);
  const Renumbering renumbering = linkAcross(context, problem, strips);

  addParts(context, problem, fresh);
  gatherParts(renumbering, open_.data(),
              [](StreamTotals& whole, const StreamTotals& part) { whole.add(part); });
  open_.resize(size_t{renumbering.count} + 1);

  const uint32_t dropped = layers - std::min(layers, layersKept_);
  const std::vector<uint32_t> places = closeComponents(dropped, report);

  oldLabels_.clear();
  for (const Strip& strip : strips) {
    const uint32_t firstKept = std::clamp(dropped, strip.firstLayer(), strip.endLayer()) - strip.firstLayer();
    for (size_t run = strip.rank()[firstKept * strip.layerWords()] + 1; run <= strip.runCount(); ++run) {
      oldLabels_.push_back(places[renumbering.labels[strip.firstComponent + strip.runLabels()[run]]]);
    }
  }
  window_.erase(window_.begin(), window_.begin() + static_cast<ptrdiff_t>(dropped * layerSize_));
  windowStart_ += dropped;
  oldLayers_ = layers - dropped;
}

// Appends the strip's components to open_.
void Scanner::addParts(const Context& context, const Problem& problem, const Strip& strip) {
  const size_t count = strip.componentCount;
  const auto totals = context.scratch<Totals>(count + 1);
  sumComponents(context, strip, totals.data());
  std::array<uint64_t, 3> origin{};
  origin[streamAxis()] = windowStart_;
  for (size_t part = 1; part <= count; ++part) open_.push_back(StreamTotals::of(totals[part], origin));
  if (problem.join.kind != Join::Kind::kEqual) return;

  const auto pixels = context.scratch<uint32_t>(count + 1);
  locateComponents(context, strip, pixels.data());
  problem.join.values.visit([&](auto samples) {
    for (size_t part = 1; part <= count; ++part) {
      const auto pixel = samples.subspan(size_t{pixels[part]} * settings_.channels, settings_.channels);
      std::transform(pixel.begin(), pixel.end(), open_[strip.firstComponent + part].value.begin(),
                     [](auto sample) { return withoutNegativeZero(sample); });
    }
  });
}

// Reports and removes the components that end in the window's first layers. Returns each one's new place, or
// 0.
std::vector<uint32_t> Scanner::closeComponents(uint32_t closedLayers, Report report) {
  // A counting sort by last layer, in which all that stay open come last.
  const auto groupOf = [&](const StreamTotals& component) {
    return std::min<uint64_t>(component.max[streamAxis()] - windowStart_, closedLayers);
  };
  std::vector<uint32_t> groupStarts(size_t{closedLayers} + 2);
  for (size_t index = 1; index < open_.size(); ++index) ++groupStarts[groupOf(open_[index]) + 1];
  std::partial_sum(groupStarts.begin(), groupStarts.end(), groupStarts.begin());
  const size_t closed = groupStarts[closedLayers];
  std::vector<uint32_t> sorted(open_.size() - 1);
  for (uint32_t index = 1; index < open_.size(); ++index)
    sorted[groupStarts[groupOf(open_[index])]++] = index;

  for (const uint32_t index : std::span(sorted).first(closed)) report(open_[index]);
  std::vector<uint32_t> places(open_.size());
  uint32_t kept = 0;
  for (const uint32_t index : std::span(sorted).subspan(closed)) {
    places[index] = ++kept;
    open_[kept] = open_[index];
  }
  open_.resize(size_t{kept} + 1);
  return places;
}

}  // namespace islets
