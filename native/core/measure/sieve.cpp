#include "core/measure/sieve.h"

#include <array>
#include <numeric>

#include "core/grid/offsets.h"
#include "core/label/recount.h"
#include "core/label/selection.h"
#include "core/measure/row_flags.h"
#include "core/support/bits.h"
#include "core/support/union_find.h"

namespace islets::measure {
namespace {

// The steps to the neighbours that a raster scan has passed, in the order in which GDAL tries them.
std::vector<Offset> earlierOffsets(const Shape& shape, uint32_t connectivity) {
  std::vector<Offset> offsets = offsetsOf(shape, connectivity);
  offsets.resize(offsets.size() / 2);
  const auto above = std::find(offsets.begin(), offsets.end(), Offset{0, -1, 0});
  if (above != offsets.end()) std::rotate(offsets.begin(), above, above + 1);
  return offsets;
}

// Flags the pixels that start a run, and those that meet the start of another label's run in `other`. Any
// other pixel makes the same pair as the one before it. Leaves out the first two and the last, whose
// neighbours may lie beyond the row.
void flagNewPairs(const uint32_t* row, const uint32_t* other, ptrdiff_t shift, size_t width, uint8_t* flags) {
  for (size_t x = 2; x + 1 < width; ++x) {
    const uint32_t* neighbour = other + x + shift;
    const int meetsStart = int{neighbour[0] != neighbour[-1]} & int{row[x] != neighbour[0]};
    flags[x] |= static_cast<uint8_t>(int{row[x] != row[x - 1]} | meetsStart);
  }
}

struct Region {
  uint32_t area;
  // While the image is read, the lower label that this one last met. Then the label whose value it has.
  uint32_t source;
};

struct Contact {
  uint32_t a;
  uint32_t b;
};

// Reads the image once, for each label's area and the contacts between labels in raster order.
class ContactScanner {
 public:
  ContactScanner(const Context& context, const LabelImage& image, std::span<Region> regions)
      : context_(context), image_(image), regions_(regions) {}

  void scan(uint32_t connectivity) {
    const Shape& shape = image_.shape;
    const std::vector<Offset> offsets = earlierOffsets(shape, connectivity);
    std::fill(regions_.begin(), regions_.end(), Region{});
    if (shape.pixels() == 0) return;
    const size_t width = shape.width;
    const RowFlags flags(context_, width);
    std::vector<Neighbour> neighbours;
    for (size_t index = 0; index < shape.rows(); ++index) {
      const uint32_t* row = &image_.labels[index * width];
      neighbours.clear();
      for (const Offset& offset : offsets) {
        const uint32_t y = static_cast<uint32_t>(index % shape.height) + offset.y;
        const uint32_t z = static_cast<uint32_t>(index / shape.height) + offset.z;
        if (y < shape.height && z < shape.depth)
          neighbours.push_back({&image_.labels[shape.index(0, y, z)], offset.x});
      }
      std::fill_n(flags.data(), width, uint8_t{0});
      flags.data()[0] = flags.data()[std::min<size_t>(1, width - 1)] = flags.data()[width - 1] = 1;
      for (const Neighbour& other : neighbours) {
        // The pass over any other row finds the starts of this one's runs too.
        if (other.row == row && neighbours.size() > 1) continue;
        runOn(context_.kernel, [&] { flagNewPairs(row, other.row, other.shift, width, flags.data()); });
      }
      // The commonest count is worth a loop of fixed length.
      if (neighbours.size() == 2) {
        runOn(context_.kernel, [&] { scanRow(row, flags, std::array{neighbours[0], neighbours[1]}); });
      } else {
        scanRow(row, flags, std::span(neighbours));
      }
    }
  }

  Scratch<Contact> contacts;
  size_t contactCount = 0;

 private:
  struct Neighbour {
    const uint32_t* row;
    ptrdiff_t shift;
  };

  // Every run's first pixel is flagged, so a label is checked before it is anyone's neighbour.
  template <class Neighbours>
  void scanRow(const uint32_t* row, const RowFlags& flags, const Neighbours neighbours) {
    const size_t width = image_.shape.width;
    const uint32_t mostLabel = image_.count;
    Region* const regions = regions_.data();
    Contact* next = contacts.data() + contactCount;
    uint32_t previous = 0;
    size_t previousX = 0;
    flags.forEachSet([&](size_t x) {
      const uint32_t label = row[x];
      if (label > mostLabel) throwUnknownLabel(label, mostLabel);
      regions[std::exchange(previous, label)].area += static_cast<uint32_t>(x - std::exchange(previousX, x));
      if (static_cast<size_t>(contacts.end() - next) < neighbours.size()) next = grow(next);
      for (const Neighbour& neighbour : neighbours) {
        if (x + neighbour.shift >= width) continue;
        const uint32_t other = neighbour.row[x + neighbour.shift];
        const uint32_t lower = std::min(label, other);
        const uint32_t higher = label ^ other ^ lower;  // With std::max too, g++ branches.
        // Most contacts repeat the last one of the higher label, as all but one of a speck's do.
        uint32_t& lastMet = regions[higher].source;
        const bool isNew = (int{lower != 0} & int{lower != higher} & int{lower != lastMet}) != 0;
        replaceIf(isNew, lastMet, lower);
        *next = {lower, higher};
        next += isNew;
      }
    });
    regions[previous].area += static_cast<uint32_t>(width - previousX);
    contactCount = static_cast<size_t>(next - contacts.data());
  }

  Contact* grow(Contact* end) {
    auto larger = context_.scratch<Contact>(2 * contacts.size() + 3 * regions_.size() + kBlockOffsets.size());
    end = std::copy(contacts.data(), end, larger.data());
    contacts = std::move(larger);
    return end;
  }

  const Context& context_;
  const LabelImage& image_;
  std::span<Region> regions_;
};

// The components that remain, numbered from 1, and their contacts. Each merging drops those that can lead to
// no other.
class RegionGraph {
 public:
  RegionGraph(const Context& context, const LabelImage& image, const std::optional<Column>& values,
              SieveSettings settings)
      : context_(context),
        minArea_(settings.minArea),
        count_(image.count),
        regions_(context.scratch<Region>(size_t{count_} + 1)),
        regionOfLabel_(context.scratch<uint32_t>(regions_.size())),
        parents_(context.scratch<uint32_t>(regions_.size())) {
    ContactScanner scanner(context, image, regions_.span());
    scanner.scan(settings.connectivity);
    contacts_ = std::move(scanner.contacts);
    contactCount_ = scanner.contactCount;
    for (uint32_t label = 0; label <= count_; ++label) {
      if (label > 0 && regions_[label].area == 0) throwMissingLabel(label);
      regions_[label].source = label;
    }
    std::iota(regionOfLabel_.begin(), regionOfLabel_.end(), 0U);
    if (!values) return;
    channels_ = values->length / regions_.size();
    require(channels_ > 0 && values->length % regions_.size() == 0, "as many values for each label");
    values_ = context.scratch<double>(values->length);
    readSamples(*values, 0, values_.span());
  }

  void mergeAll() {
    do {
      mergeEqual();
    } while (mergeSmall());
  }

  std::span<const uint32_t> regionOfLabel() const { return regionOfLabel_.span(); }

  std::vector<uint32_t> sources() const {
    std::vector<uint32_t> labels(size_t{count_} + 1);
    for (size_t region = 0; region < labels.size(); ++region) labels[region] = regions_[region].source;
    return labels;
  }

 private:
  bool isSmall(uint32_t region) const { return regions_[region].area < minArea_; }

  bool areEqual(uint32_t a, uint32_t b) const {
    if (channels_ == 0) return false;
    const double* first = &values_[regions_[a].source * channels_];
    const double* second = &values_[regions_[b].source * channels_];
    return channels_ == 1 ? *first == *second : std::equal(first, first + channels_, second);
  }

  // A region that is large enough keeps its value for good.
  bool mayMerge(uint32_t a, uint32_t b) const {
    return (int{isSmall(a)} | int{isSmall(b)} | int{areEqual(a, b)}) != 0;
  }

  template <class Visit>
  void visitContacts(Visit visit) const {
    for (size_t first = 0; first < contactCount_; first += kRunsBetweenChecks) {
      context_.throwIfCancelled();
      const size_t end = std::min(contactCount_, first + kRunsBetweenChecks);
      for (size_t index = first; index < end; ++index) visit(contacts_[index].a, contacts_[index].b);
    }
  }

  UnionFind separateSets() const {
    std::iota(parents_.begin(), parents_.begin() + count_ + 1, 0U);
    return UnionFind(parents_.data());
  }

  void mergeEqual() {
    const UnionFind sets = separateSets();
    visitContacts([&](uint32_t a, uint32_t b) {
      if (areEqual(a, b)) sets.unite(a, b);
    });
    contract(sets);
  }

  // Each small region points at one other, so no set gets two large ones.
  bool mergeSmall() {
    // Each one's largest neighbour: its area in the high half and its number in the low, to be chosen as one.
    const auto largest = context_.scratch<uint64_t>(size_t{count_} + 1);
    std::fill(largest.begin(), largest.end(), 0);
    const auto offer = [best = largest.data(), regions = regions_.data()](uint32_t to, uint32_t other) {
      const uint64_t area = uint64_t{regions[other].area} << 32;
      replaceIf(area > best[to], best[to], area | other);
    };
    visitContacts([&](uint32_t a, uint32_t b) {
      offer(a, b);
      offer(b, a);
    });
    const UnionFind sets = separateSets();
    for (uint32_t region = 1; region <= count_; ++region) {
      context_.throwIfCancelled();
      if (isSmall(region) && largest[region] > 0) sets.unite(region, static_cast<uint32_t>(largest[region]));
    }
    return contract(sets);
  }

  // Makes each set one region, with the value of its largest member. False if there was nothing to merge.
  bool contract(UnionFind sets) {
    const uint32_t count = sets.flatten(count_);
    if (count == count_) return false;
    const uint32_t* numberOf = parents_.data();
    const auto largest = context_.scratch<uint32_t>(size_t{count} + 1);
    // A set's number is at most that of its first member, so the table can shrink in place.
    for (uint32_t member = 1, filled = 0; member <= count_; ++member) {
      context_.throwIfCancelled();
      const Region old = regions_[member];
      const uint32_t number = numberOf[member];
      Region& merged = regions_[number];
      const bool isFirst = number > filled;
      filled += isFirst;
      merged.area = old.area + (isFirst ? 0 : merged.area);
      if (!isFirst && old.area <= largest[number]) continue;
      largest[number] = old.area;
      merged.source = old.source;
    }
    count_ = count;
    for (uint32_t& region : regionOfLabel_) region = numberOf[region];
    size_t kept = 0;
    visitContacts([&](uint32_t a, uint32_t b) {
      const Contact contact = contacts_[kept] = {numberOf[a], numberOf[b]};
      kept += size_t{contact.a != contact.b} & size_t{mayMerge(contact.a, contact.b)};
    });
    contactCount_ = kept;
    return true;
  }

  const Context& context_;
  uint32_t minArea_;
  uint32_t count_;
  Scratch<Region> regions_;
  Scratch<uint32_t> regionOfLabel_;
  Scratch<uint32_t> parents_;
  Scratch<double> values_;
  size_t channels_ = 0;
  Scratch<Contact> contacts_;
  size_t contactCount_ = 0;
};

}  // namespace

Sieved sieve(const Context& context, const LabelImage& image, const std::optional<Column>& values,
             SieveSettings settings, std::span<uint32_t> out) {
  RegionGraph graph(context, image, values, settings);
  graph.mergeAll();
  std::vector<uint32_t> sources = graph.sources();
  const auto count = static_cast<uint32_t>(sources.size() - 1);
  const ImageView labels = ImageView::of(image.labels.data(), image.shape);
  return {std::move(sources), renumber(context, labels, graph.regionOfLabel(), count, out)};
}

}  // namespace islets::measure
