// setbve-worker: hosts C or C++ code.
#include "suts/languages/native/serve.h"

int main(int argc, char** argv) {
  setbve::Serve([&] { return setbve::Open(setbve::FunctionOf({argv, argv + argc})); });
}
