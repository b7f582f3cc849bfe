#include "suts/languages/native/build/preprocessed.h"

#include <algorithm>
#include <deque>
#include <fstream>

namespace setbve::native {

Preprocessed::Preprocessed(const Compiler& compiler, std::vector<std::string> arguments,
                           std::string option, std::string library)
    : compiler_(compiler),
      arguments_(std::move(arguments)),
      option_(std::move(option)),
      library_(std::move(library)) {
  std::vector<std::string> options;
  std::ranges::remove_copy_if(arguments_, std::back_inserter(options), IsSourceFile);
  if (!option_.empty()) options.push_back(option_);
  for (size_t i = 0; i < arguments_.size(); ++i) {
    if (!IsSourceFile(arguments_[i])) continue;
    const Draft text(library_);
    std::vector<std::string> command = options;
    const bool is_cpp =
        arguments_[i - 1] != "-xc" && (compiler.is_cpp() || !arguments_[i].ends_with(".c"));
    command.insert(command.end(), {"-E", is_cpp ? "-xc++" : "-xc", arguments_[i], "-MD", "-MF", "-",
                                   "-o", text.name()});
    const Finished finished = compiler.Run(command);
    if (!finished.succeeded) {
      outcome_ = finished;
      return;
    }
    outcome_.output += finished.output;
    units_.push_back({i, is_cpp, ReadFile(text.name(), 1 << 30)});
  }
}

std::vector<std::string> Preprocessed::Rewritten(Rewriter rewrite) const {
  std::vector<std::string> texts;
  texts.reserve(units_.size());
  for (const Unit& unit : units_) texts.push_back(rewrite(unit.text, unit.is_cpp));
  return texts;
}

Finished Preprocessed::Build(const std::vector<std::string>& texts) const {
  // Clang's inlined text is ordinary source, which has yet to be preprocessed.
  const bool is_source = option_ == "-frewrite-includes";
  const char* const c = is_source ? "-xc" : "-xcpp-output";
  const char* const cpp = is_source ? "-xc++" : "-xc++-cpp-output";
  std::deque<Draft> drafts;
  std::vector<std::string> command = arguments_;
  for (size_t i = units_.size(); i-- > 0;) {
    const std::string& name = drafts.emplace_back(library_).name();
    std::ofstream(name) << texts[i];
    const auto at = command.erase(command.begin() + static_cast<ptrdiff_t>(units_[i].position));
    command.insert(at, {units_[i].is_cpp ? cpp : c, name, "-xnone"});
  }
  if (!option_.empty() && !is_source) command.push_back(option_);
  command.insert(command.end(), {"-o", library_});
  Finished finished = compiler_.Run(command);
  finished.output = outcome_.output;
  return finished;
}

}  // namespace setbve::native
