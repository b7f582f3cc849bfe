// setbve-watcher LIBRARY: hosts the watched copy of C or C++ code, and answers with paths.
#include "suts/languages/native/serve.h"
#include "suts/languages/native/watch/recorder.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  setbve::Serve([&] {
    setbve::OpenFunction function = setbve::Open({.library = argv[1]});
    function.call = [call = function.call](const setbve::Value* slots, std::string& answer) {
      setbve::recorder::Record([&] { call(slots, answer); }, answer);
      return setbve::Sort::kNumber;
    };
    return function;
  });
}
