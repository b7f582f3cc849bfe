// setbve-worker LIBRARY SYMBOL TYPES RETURNS: hosts C or C++ code.
#include "suts/languages/native/serve.h"

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  setbve::Serve([&] { return setbve::Open({argv[1], argv[2], argv[3], argv[4]}); });
}
