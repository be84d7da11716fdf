#pragma once

// Attributes that have no portable spelling.

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define ISLETS_X64 1
#elif defined(__aarch64__) || defined(_M_ARM64)
#define ISLETS_ARM64 1
#endif

#if defined(__GNUC__) || defined(__clang__)
#define ISLETS_INLINE inline __attribute__((always_inline))
#define ISLETS_FLATTEN __attribute__((flatten))
#define ISLETS_TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define ISLETS_UNROLL _Pragma("GCC unroll 4")
#else
#define ISLETS_UNROLL
#define ISLETS_INLINE __forceinline
#define ISLETS_FLATTEN
#define ISLETS_TARGET_AVX2
#endif
