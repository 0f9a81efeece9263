#pragma once

/// Compiles a function, with all that it calls, a second time for AVX2, to be chosen when the program loads.
/// Both give the same bytes. The sanitizers cannot start a program that chooses so early.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && \
    !defined(__SANITIZE_ADDRESS__)
#define OVERFLY_WIDE_VECTORS __attribute__((target_clones("avx2", "default"), flatten))
#else
#define OVERFLY_WIDE_VECTORS
#endif
