#pragma once

// Attributes that have no portable spelling.

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define ISLETS_X64 1
#elif defined(__aarch64__) || defined(_M_ARM64)
#define ISLETS_ARM64 1
#endif

// Whether single functions can be compiled for a newer x64 CPU than the rest.
#if defined(ISLETS_X64) && (defined(__GNUC__) || defined(__clang__))
#define ISLETS_HAS_TARGETS 1
#endif

// GCC cannot align the stack for such vectors on Windows (its bug 54412).
#if defined(ISLETS_HAS_TARGETS) && !defined(_WIN32)
#define ISLETS_HAS_AVX512 1
#define ISLETS_TARGET_AVX512                                                                   \
  __attribute__((                                                                              \
      target("avx2,bmi,bmi2,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vbmi2," \
             "avx512vpopcntdq,avx512bitalg")))
#endif

// No turn of the next loop reads what another writes, so GCC need not test its pointers at run time.
#if defined(__GNUC__) && !defined(__clang__)
#define ISLETS_INDEPENDENT _Pragma("GCC ivdep")
#else
#define ISLETS_INDEPENDENT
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
