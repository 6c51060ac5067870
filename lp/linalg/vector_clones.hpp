#pragma once

// Compiles a function for AVX2 as well, and picks the version at run time. It is only for code
// whose order of operations does not depend on the vector width, so that results do not either.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define EBLOW_VECTOR_CLONES [[gnu::target_clones("avx2", "default")]]
#else
#define EBLOW_VECTOR_CLONES
#endif
