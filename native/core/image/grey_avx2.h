#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/simd/kernel.h"

namespace islets {

// Writes the rounded luma of all but the last few pixels of 3 or 4 bytes, and returns how many it wrote:
// none, unless the kernel has AVX2. Compilers part the channels well for NEON, but not for x64.
size_t writeLumaWithAvx2(const Kernel& kernel, const uint8_t* pixels, size_t channels,
                         std::span<uint8_t> greys);

}  // namespace islets
