// setbve-watcher: hosts the watched copy of C or C++ code, and answers with paths.
#include "suts/languages/native/serve.h"
#include "suts/languages/native/watch/recorder.h"

int main(int argc, char** argv) {
  setbve::Serve([&] {
    setbve::OpenFunction function = setbve::Open(setbve::FunctionOf({argv, argv + argc}));
    function.call = [call = function.call](const setbve::NativeArguments& arguments,
                                           std::string& answer) {
      setbve::recorder::Record([&] { call(arguments, answer); }, answer);
      return setbve::Sort::kNumber;
    };
    return function;
  });
}
