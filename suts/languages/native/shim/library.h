// A function in a shared library, loaded into this process: a worker, or with `--isolation none`
// the program itself.
#pragma once

#include "suts/isolation/in_process.h"

namespace setbve::native {

// Without a symbol, the library is a shim (see shim.h).
struct LibraryFunction {
  std::string library;
  std::string symbol;
  // For a call through libffi.
  std::string types;    // A comma list, as in `--args`.
  std::string returns;  // One such type, or "void".
  // For a C function that takes more than numbers: the C++ shim that calls it.
  std::string caller;
  std::string names;  // What detail::Caller::Learn takes.
  std::string entry;  // How the names of its symbols end, in a shim for several functions.
};

// A worker's command line, and the way back. That throws UsageError.
std::vector<std::string> CommandFor(const std::string& program, const LibraryFunction& function);
LibraryFunction FunctionOf(const std::vector<std::string>& command);

struct OpenFunction {
  NativeFunction call;
  // Lines for wire.h. There are `types` if it takes only numbers, `parameters` if it may take more,
  // `named` with the mangled types that want their names, and `preload` if a sanitizer has come in
  // with it.
  std::string greeting;
};

// Throws UsageError. The library stays loaded for good.
OpenFunction Open(const LibraryFunction& function);

}  // namespace setbve::native
