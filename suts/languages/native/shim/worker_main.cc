// setbve-worker: hosts C or C++ code.
#include "suts/languages/native/shim/serve.h"

int main(int argc, char** argv) {
  setbve::native::Serve({argv, argv + argc}, setbve::native::Open);
}
