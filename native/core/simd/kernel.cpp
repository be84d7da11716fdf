#include "core/simd/kernel.h"

#include <array>

#include "core/simd/families.h"

#if defined(ISLETS_X64) && defined(_MSC_VER)
#include <intrin.h>
#elif defined(ISLETS_X64)
#include <cpuid.h>
#endif

namespace islets {
namespace {

#ifdef ISLETS_X64
struct Registers {
  unsigned eax, ebx, ecx, edx;
};

Registers cpuid(unsigned leaf) {
#ifdef _MSC_VER
  int values[4];
  __cpuidex(values, static_cast<int>(leaf), 0);
  return {unsigned(values[0]), unsigned(values[1]), unsigned(values[2]), unsigned(values[3])};
#else
  Registers registers{};
  __cpuid_count(leaf, 0, registers.eax, registers.ebx, registers.ecx, registers.edx);
  return registers;
#endif
}

unsigned stateSavedBySystem() {
#if defined(_MSC_VER) && !defined(__clang__)
  return static_cast<unsigned>(_xgetbv(0));
#else
  unsigned low = 0;
  unsigned high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
#endif
}

bool hasAll(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

bool cpuRunsAvx2() {
  constexpr unsigned kPopcntOsxsaveAvx = 1U << 23 | 1U << 27 | 1U << 28;
  constexpr unsigned kXmmYmmState = 1U << 1 | 1U << 2;
  constexpr unsigned kBmi1Avx2Bmi2 = 1U << 3 | 1U << 5 | 1U << 8;
  return cpuid(0).eax >= 7 && hasAll(cpuid(1).ecx, kPopcntOsxsaveAvx) &&
         hasAll(stateSavedBySystem(), kXmmYmmState) && hasAll(cpuid(7).ebx, kBmi1Avx2Bmi2);
}
#endif

#ifdef ISLETS_HAS_AVX512
// Ice Lake, Zen 4 and later. The earlier CPUs with AVX-512, which it slows down, lack the byte instructions.
bool cpuRunsAvx512() {
  constexpr unsigned kMaskAndZmmState = 1U << 5 | 1U << 6 | 1U << 7;
  constexpr unsigned kFoundationDqBwVl = 1U << 16 | 1U << 17 | 1U << 30 | 1U << 31;
  constexpr unsigned kVbmiVbmi2BitalgPopcnt = 1U << 1 | 1U << 6 | 1U << 12 | 1U << 14;
  return cpuRunsAvx2() && hasAll(stateSavedBySystem(), kMaskAndZmmState) &&
         hasAll(cpuid(7).ebx, kFoundationDqBwVl) && hasAll(cpuid(7).ecx, kVbmiVbmi2BitalgPopcnt);
}
#endif

}  // namespace

std::span<const Kernel* const> availableKernels() {
#if defined(ISLETS_HAS_AVX512)
  static const std::array kernels{&kAvx512Kernel, &kAvx2Kernel, &kPortableKernel};
  static const size_t unsupported = cpuRunsAvx512() ? 0 : cpuRunsAvx2() ? 1 : 2;
  return std::span(kernels).subspan(unsupported);
#elif defined(ISLETS_X64)
  static const std::array kernels{&kAvx2Kernel, &kPortableKernel};
  static const size_t unsupported = cpuRunsAvx2() ? 0 : 1;
  return std::span(kernels).subspan(unsupported);
#elif defined(ISLETS_ARM64)
  static const std::array kernels{&kNeonKernel, &kPortableKernel};
  return kernels;
#elif defined(__wasm_simd128__)
  static const std::array kernels{&kSimd128Kernel, &kPortableKernel};
  return kernels;
#else
  static const std::array kernels{&kPortableKernel};
  return kernels;
#endif
}

}  // namespace islets
