// The sources among a compiler's arguments, each as one text with all that it includes, so that a
// copy of the subject can be built from rewritten ones.
#pragma once

#include "suts/languages/native/build/compiler.h"

namespace setbve::native {

class Preprocessed {
 public:
  // `option` is one more for the preprocessor, or empty. `compiler` outlives this.
  Preprocessed(const Compiler& compiler, std::vector<std::string> arguments, std::string option,
               std::string library);

  // Whether the preprocessor has succeeded. Its output is the make rules.
  const Finished& outcome() const { return outcome_; }

  using Rewriter = absl::FunctionRef<std::string(std::string_view text, bool is_cpp)>;
  std::vector<std::string> Rewritten(Rewriter rewrite) const;

  // Builds the library from such texts, as a Compiler::Maker does.
  Finished Build(const std::vector<std::string>& texts) const;

 private:
  struct Unit {
    size_t position;  // Among the arguments.
    bool is_cpp;
    std::string text;
  };

  const Compiler& compiler_;
  std::vector<std::string> arguments_;
  std::string option_;
  std::string library_;
  std::vector<Unit> units_;
  Finished outcome_ = {.succeeded = true};
};

}  // namespace setbve::native
