// Compiles a function once more for wider vector instructions, and lets the loader choose. Nothing is fused or
// reordered, so both versions round alike.
#pragma once

#include <climits>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define ATOMOPT_VECTOR_CLONES __attribute__((target_clones("avx2", "default")))
/// For code that calls std::fma, which is slow but no different without the instruction.
#define ATOMOPT_FUSED_CLONES __attribute__((target_clones("fma", "default")))
#else
#define ATOMOPT_VECTOR_CLONES
#define ATOMOPT_FUSED_CLONES
#endif
