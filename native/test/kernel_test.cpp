#include "core/simd/kernel.h"

#include <random>
#include <vector>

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

const Test kExpand("expandRuns writes exactly its rows, at any alignment, with or without the cache", [] {
  constexpr size_t kRows = 3;
  constexpr uint32_t kUntouched = 0xdeadbeef;
  std::mt19937 random(2);
  for (size_t trial = 0; trial < 1200; ++trial) {
    const size_t width = 1 + trial / 6;
    const size_t rowWords = wordsFor(width + 1);
    const size_t offset = random() % 8;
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
