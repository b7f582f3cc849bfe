// What a language tells of one source file, so that a diff can say which code has changed and learn
// whether it ran. Comments and layout leave no trace in it, but for the numbers of its lines.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "suts/languages/definition.h"

namespace setbve::inline languages {

struct Outline {
  // A name that some code uses.
  struct Mention {
    std::string name;
    bool is_local = false;  // It can only mean something at the top of the same file.
    std::string owner;      // The module or the class that it seems to come from, if that is known.
  };

  // A function, or one statement or declaration outside all functions.
  struct Part {
    enum class Role { kData, kFunction, kAlias };  // An import or an export is an alias.

    std::string name;  // The same in both versions. Empty for a statement that defines nothing.
    Role role = Role::kData;
    std::vector<std::string> sets;  // The names by which other code reaches it.
    std::string owner;              // Its class, if it is a member.
    bool is_private = false;        // No other file can mention it.
    std::vector<Mention> alters;    // What it may change as it runs, as in TABLE.append(1).
  };

  // Code that runs as a whole: a statement, or an operand that may be skipped, less the segments
  // that are nested in it. The first segment of a function is its heading, and runs whenever it is
  // called.
  struct Segment {
    size_t part = 0;
    std::string code;             // Equal for equal code at an equal depth.
    std::vector<uint32_t> lines;  // Those that hold its tokens, in order.
    bool runs_on_loading = false;
    bool is_default = false;  // It holds the defaults of a function's parameters.
    std::vector<Mention> mentions;
  };

  // Text that the marked copy has only if `segment` is marked, with %d for the mark; see
  // suts/isolation/marks.h. Without a segment, it is a stretch of the code itself.
  struct Piece {
    int64_t segment = -1;
    std::string text;
  };

  std::string file;
  std::string problem;  // Why it cannot be read. It then has nothing else.
  std::vector<Part> parts;
  std::vector<Segment> segments;
  // A segment that has no piece is a declaration, which always holds if it `runs_on_loading`, and
  // otherwise is code that the build leaves out.
  std::vector<Piece> pieces;
};

// Runs a script that reads `files` as one of DiscoverWith does, and prints a line of
// JSON for each Outline, whose fields may be left out. It outlines no file that `is_test`. Each of
// the others gets an outline, in order, with a problem if the script has failed or is late.
std::vector<Outline> OutlineWith(Launch script, std::span<const SourceFile> files,
                                 const Deadline& deadline);

}  // namespace setbve::inline languages
