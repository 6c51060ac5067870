#pragma once

// Compiles a function for AVX2 as well, and picks the version at run time. It is only for loops
// that work element by element, which round alike at every vector width.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define EBLOW_VECTOR_CLONES [[gnu::target_clones("avx2", "default")]]
#else
#define EBLOW_VECTOR_CLONES
#endif
