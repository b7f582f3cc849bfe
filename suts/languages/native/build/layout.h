// What the layout of a project's folders suggests, where no compile_commands.json tells.
#pragma once

#include "suts/languages/native/build/compile_commands.h"

namespace setbve::native {

class Layout {
 public:
  // `own_flags` are the user's. Whoever names include paths there gets no guesses at more.
  Layout(const std::string& file, const TreeCopy& copy, const std::vector<std::string>& own_flags);

  // The folder at which the project ends.
  std::filesystem::path top() const { return folders_.empty() ? file_ : folders_.back(); }

  // An -I for each folder that `source`, or a header that it includes, is seen to need.
  std::vector<std::string> IncludeFlags(const std::filesystem::path& source) const;

  // The file itself, and then the sources beside it and in each src/ and lib/ around it. They have
  // no commands.
  std::vector<CompileCommand> Sources() const;

 private:
  std::filesystem::path file_;
  std::vector<std::filesystem::path> folders_;  // From the file's own up to the project's top.
  bool has_own_paths_;
};

}  // namespace setbve::native
