#include "core/simd/kernel.h"

#include <cstring>
#include <random>
#include <vector>

#include "core/simd/run_lists.h"
#include "test/harness.h"

namespace islets::test {
namespace {

const Test kPack("packBytes sets the bits of the bytes in range, and no others", [] {
  std::mt19937 random(1);
  for (size_t count = 0; count < 200; ++count) {
    std::vector<uint8_t> bytes(count);
    for (uint8_t& byte : bytes) byte = static_cast<uint8_t>(random());
    const ByteRange range{static_cast<uint8_t>(random()), static_cast<uint8_t>(random())};
    std::vector<uint64_t> wanted(wordsFor(count));
    for (size_t x = 0; x < count; ++x)
      wanted[x / 64] |= uint64_t{(bytes[x] + 256 - range.low) % 256 <= range.span} << x % 64;
    for (const Kernel* kernel : availableKernels()) {
      std::vector<uint64_t> words(wanted.size(), kAllBits);
      kernel->packBytes(bytes.data(), count, range, words.data());
      expect(words == wanted, "the right bits for " + std::to_string(count) + " bytes");
    }
  }
});

// Few values, so that pixels are often equal and often at the ends of a range.
std::vector<uint8_t> randomBytes(std::mt19937& random, size_t count) {
  const uint8_t palette[] = {0, 0, 255, 128, static_cast<uint8_t>(random()), static_cast<uint8_t>(random())};
  const size_t used = 2 + random() % 5;
  std::vector<uint8_t> bytes(count);
  for (uint8_t& byte : bytes) byte = palette[std::size(palette) - 1 - random() % used];
  return bytes;
}

// `valueOf` gives a pixel's number, of `valueBits` bits. The range runs from that of one pixel to another's.
template <class Range, class ValueOf>
void expectPacked(std::mt19937& random, size_t size, size_t count, Range range, size_t valueBits,
                  ValueOf valueOf,
                  void (*Kernel::*pack)(const uint8_t*, size_t, size_t, const Range&, uint64_t*)) {
  const std::vector<uint8_t> bytes = randomBytes(random, 1 + count * size);
  const uint8_t* pixels = bytes.data() + 1;
  const auto low = static_cast<uint32_t>(valueOf(pixels + random() % count * size));
  const auto high = static_cast<uint32_t>(valueOf(pixels + random() % count * size));
  range.low = low;
  range.span = high - low;
  const uint32_t all = UINT32_MAX >> (32 - valueBits);
  std::vector<uint64_t> wanted(wordsFor(count));
  for (size_t x = 0; x < count; ++x) {
    const auto value = static_cast<uint32_t>(valueOf(pixels + x * size));
    wanted[x / 64] |= uint64_t{((value - low) & all) <= (range.span & all)} << x % 64;
  }
  for (const Kernel* kernel : availableKernels()) {
    std::vector<uint64_t> words(wanted.size(), kAllBits);
    (kernel->*pack)(pixels, size, count, range, words.data());
    expect(words == wanted, std::string(kernel->name) + " to pack " + std::to_string(count) + " pixels");
  }
}

const Test kPackIntegers("packIntegers keeps, flips and compares the bits of two or four bytes", [] {
  std::mt19937 random(3);
  for (size_t trial = 0; trial < 800; ++trial) {
    const size_t size = trial % 2 == 0 ? 2 : 4;
    const auto bitsOr = [&](uint32_t usual) {
      return random() % 2 == 0 ? usual : static_cast<uint32_t>(random());
    };
    const IntegerRange range{0, 0, bitsOr(UINT32_MAX), bitsOr(0)};
    const auto valueOf = [&](const uint8_t* pixel) {
      uint16_t narrow = 0;
      uint32_t wide = 0;
      std::memcpy(size == 2 ? static_cast<void*>(&narrow) : &wide, pixel, size);
      const uint32_t kept = (narrow | wide) & range.kept;
      return kept >> (8 * size - 1) != 0 ? kept ^ range.flipped : kept;
    };
    expectPacked(random, size, 1 + trial / 4, range, 8 * size, valueOf, &Kernel::packIntegers);
  }
});

const Test kPackColours("packColours scores red, green and blue, and not alpha", [] {
  std::mt19937 random(4);
  for (size_t trial = 0; trial < 800; ++trial) {
    ColourRange range{0, 0, {}, trial % 4 < 2};
    for (int16_t& weight : range.weights) weight = static_cast<int16_t>(int(random() % 64001) - 32000);
    const auto valueOf = [&](const uint8_t* pixel) {
      int score = 0;
      for (size_t c = 0; c < 3; ++c)
        score += range.weights[c] * pixel[c] + (range.addsSquares ? pixel[c] * pixel[c] : 0);
      return score;
    };
    expectPacked(random, 3 + trial % 2, 1 + trial / 4, range, 32, valueOf, &Kernel::packColours);
  }
});

const Test kKeepEqual("keepEqualPixels compares every byte of a pixel, and no other", [] {
  constexpr size_t kWords = 5;
  constexpr size_t kReach = 70;
  std::mt19937 random(5);
  for (size_t trial = 0; trial < 400; ++trial) {
    const size_t size = 1 + trial % 4;
    const std::vector<uint8_t> bytes = randomBytes(random, (kWords * 64 + 2 * kReach) * size);
    const int64_t distance = int64_t(random() % (2 * kReach + 1)) - int64_t{kReach};
    uint32_t firsts[kWords];
    uint64_t given[kWords];
    uint64_t wanted[kWords] = {};
    for (size_t word = 0; word < kWords; ++word) {
      firsts[word] = static_cast<uint32_t>(kReach + word * (64 - trial % 3));
      // Full words, empty ones and a few bits.
      given[word] = random() % 2 == 0 ? kAllBits : uint64_t{random() % 16} << random() % 64;
      for (size_t x = 0; x < 64; ++x) {
        const uint8_t* pixel = &bytes[(firsts[word] + x) * size];
        const bool isEqual = std::memcmp(pixel, pixel + distance * int64_t(size), size) == 0;
        wanted[word] |= given[word] & uint64_t{isEqual} << x;
      }
    }
    for (const Kernel* kernel : availableKernels()) {
      WordBlock bits;
      bits.fill(kWords, [&](size_t word) { return given[word]; });
      kernel->keepEqualPixels(bits, bytes.data(), size, firsts, distance);
      for (size_t word = 0; word < kWords; ++word)
        expect(bits[word] == wanted[word], "the equal pixels in trial " + std::to_string(trial));
    }
  }
});

const Test kFindEqual("findEqualPixels compares at each distance, in the wanted words alone", [] {
  constexpr size_t kWords = 5;
  constexpr size_t kReach = 200;
  std::mt19937 random(6);
  for (size_t trial = 0; trial < 200; ++trial) {
    const size_t size = 1 + trial % 4;
    const std::vector<uint8_t> bytes = randomBytes(random, (kReach + kWords * 64) * size);
    EqualPixels asked{.distanceCount = 2 + trial / 4 % 2};
    for (size_t index = 0; index < asked.distanceCount; ++index)
      asked.distances[index] = -int64_t(1 + random() % kReach);
    WordBlock words;
    words.fill(kWords, [emptyWord = trial % kWords](size_t word) { return uint64_t{word != emptyWord}; });
    uint32_t firsts[kWords];
    for (size_t word = 0; word < kWords; ++word) firsts[word] = static_cast<uint32_t>(kReach + word * 64);
    EqualPixels wanted = asked;
    for (size_t index = 0; index < asked.distanceCount; ++index) {
      for (size_t x = 0; x < kWords * 64; ++x) {
        const uint8_t* pixel = &bytes[(kReach + x) * size];
        const bool isEqual = std::memcmp(pixel, pixel + asked.distances[index] * int64_t(size), size) == 0;
        wanted.words[index][x / 64] |= uint64_t{isEqual && words[x / 64] != 0} << x % 64;
      }
    }
    for (const Kernel* kernel : availableKernels()) {
      EqualPixels found = asked;
      kernel->findEqualPixels(words, bytes.data(), size, firsts, found);
      expect(found.words == wanted.words, "the equal pixels in trial " + std::to_string(trial));
    }
  }
});

const Test kRunLists("the runs at a word's bits are listed at any density", [] {
  constexpr uint32_t kUntouched = 0xdeadbeef;
  std::mt19937 random(7);
  for (size_t trial = 0; trial < 2000; ++trial) {
    const size_t bitDensity = random() % 11;
    const size_t startDensity = random() % 11;
    const auto rank = static_cast<uint32_t>(random() / 2);
    uint64_t bits = 0;
    uint64_t starts = 0;
    std::vector<uint32_t> wanted;
    for (uint32_t x = 0, run = rank; x < 64; ++x) {
      const bool isStart = random() % 10 < startDensity;
      starts |= uint64_t{isStart} << x;
      run += isStart;
      if (random() % 10 >= bitDensity) continue;
      bits |= uint64_t{1} << x;
      wanted.push_back(run);
    }
    for (const Kernel* kernel : availableKernels()) {
      std::vector<uint32_t> out(wanted.size() + kMostRubbishRuns + 1, kUntouched);
      uint32_t* end = runWithRunLists(*kernel, [&]<class Runs>(Runs) {
        return trial % 2 == 0 ? Runs::template append<3>(bits, starts, rank, out.data())
                              : Runs::template append<10>(bits, starts, rank, out.data());
      });
      expect(std::vector(out.data(), end) == wanted && out.back() == kUntouched,
             "the runs in trial " + std::to_string(trial));
    }
  }
});

const Test kExpand("expandRuns writes exactly its rows, at any alignment, with or without the cache", [] {
  constexpr size_t kRows = 3;
  constexpr uint32_t kUntouched = 0xdeadbeef;
  std::mt19937 random(2);
  for (size_t trial = 0; trial < 1200; ++trial) {
    const size_t width = 1 + trial / 6;
    const size_t rowWords = wordsFor(width + 1);
    const size_t offset = random() % 16;
    const size_t density = random() % 11;
    const size_t abutting = trial % 2 == 0 ? 0 : random() % 11;
    std::vector<uint64_t> mask(kRows * rowWords + 1);
    std::vector<uint64_t> starts(mask.size());
    std::vector<uint32_t> labels(Kernel::kLabelsOverread + 1, kUntouched);
    std::vector<uint32_t> wanted(offset, kUntouched);
    for (size_t pixel = 0; pixel < kRows * width; ++pixel) {
      const size_t bit = pixel / width * rowWords * 64 + pixel % width;
      const bool isSet = random() % 10 < density;
      const bool isStart = isSet && (pixel % width == 0 || wanted.back() == 0 || random() % 10 < abutting);
      if (isStart) labels.push_back(static_cast<uint32_t>(random()) | 1);
      mask[bit / 64] |= uint64_t{isSet} << bit % 64;
      starts[bit / 64] |= uint64_t{isStart} << bit % 64;
      wanted.push_back(isSet ? labels.back() : 0);
    }
    wanted.push_back(kUntouched);

    for (const Kernel* kernel : availableKernels()) {
      for (const bool isLarge : {false, true}) {
        std::vector<uint32_t> out(wanted.size(), kUntouched);
        const RunRows rows{mask.data(), starts.data(), &labels[Kernel::kLabelsOverread], width, rowWords,
                           kRows,       abutting > 0};
        kernel->expandRuns(rows, isLarge, &out[offset]);
        expect(out == wanted, "the right labels in trial " + std::to_string(trial));
      }
    }
  }
});

const Test kSum("sumRuns is exact at the largest coordinates", [] {
  constexpr uint32_t kFar = 0x7fffffff - 4096;
  const uint32_t labels[] = {1, 0, 1};
  const uint16_t edges[] = {0, 3, 3, 4, 5, 4096};
  Totals wanted[2];
  for (uint32_t x = 0; x < 4096; ++x) {
    const std::array at{kFar + x, kFar + 1, kFar + 2};
    if (x != 4) wanted[x != 3].add({{at[0], at[1], at[2]}, 1, at, at});
  }
  for (const Kernel* kernel : availableKernels()) {
    Totals got[2];
    kernel->sumRuns({labels, edges, 3, kFar, kFar + 1, kFar + 2}, got);
    expect(got[0] == wanted[0] && got[1] == wanted[1], "the totals of the pixels");
  }
});

}  // namespace
}  // namespace islets::test
