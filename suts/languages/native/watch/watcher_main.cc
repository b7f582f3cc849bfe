// setbve-watcher: hosts the watched copy of C or C++ code, and answers with paths.
#include "suts/languages/native/shim/serve.h"
#include "suts/languages/native/watch/recorder.h"

int main(int argc, char** argv) {
  setbve::native::Serve({argv, argv + argc}, [](const setbve::native::LibraryFunction& named) {
    setbve::native::OpenFunction function = setbve::native::Open(named);
    function.call = [call = function.call](const setbve::NativeArguments& arguments,
                                           std::string& answer) {
      setbve::native::recorder::Record([&] { call(arguments, answer); }, answer);
      return setbve::Sort::kNumber;
    };
    return function;
  });
}
