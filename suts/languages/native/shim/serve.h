#pragma once

#include "absl/functional/function_ref.h"
#include "suts/languages/native/shim/library.h"

namespace setbve::native {

// A worker's whole life: it opens its function, and speaks wire.h until it is hung up on.
[[noreturn]] void Serve(absl::FunctionRef<OpenFunction()> open);

}  // namespace setbve::native
