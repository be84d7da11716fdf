#pragma once

// Forced into every file, for the standard library of Debian's emscripten 3.1.6.

#include <bit>
#include <version>

#ifndef __cpp_lib_bit_cast
namespace std {

template <class To, class From>
constexpr To bit_cast(const From& from) noexcept {
  return __builtin_bit_cast(To, from);
}

}  // namespace std
#endif
