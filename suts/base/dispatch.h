#pragma once

#include <cstddef>
#include <type_traits>

// Compiles a hot loop, with all that it inlines, for AVX-512, AVX2 and plain x86-64. The loader
// picks one, so the program stays portable. Such a function must not throw: GCC 12 assumes so.
// Sanitizer runtimes start after the loader's choice and cannot have it.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
#define SETBVE_HOT_LOOP \
  __attribute__((flatten, target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define SETBVE_HOT_LOOP
#endif

namespace setbve::inline base {

// Calls `loop(arity)`, with a constant for the common arities so that its inner loops unroll.
template <typename Loop>
void WithArity(size_t arity, Loop loop) {
  switch (arity) {
    case 1:
      return loop(std::integral_constant<size_t, 1>());
    case 2:
      return loop(std::integral_constant<size_t, 2>());
    case 3:
      return loop(std::integral_constant<size_t, 3>());
    default:
      return loop(arity);
  }
}

}  // namespace setbve::inline base
