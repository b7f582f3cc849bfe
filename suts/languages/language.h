// All that setbve knows of a language is in that language's folder, behind one Language.
#pragma once

#include <iosfwd>

#include "suts/isolation/own_worker.h"
#include "suts/isolation/supervisor.h"
#include "suts/languages/definition.h"
#include "suts/languages/outline.h"
#include "suts/subject/subject_spec.h"

namespace setbve::inline languages {

struct TestFile;

// Where a function is: a file, a library, a module or a command, and its name there.
struct Location {
  std::string container;
  std::string function;
  bool is_module = false;  // It was named after the language's prefix, and so is no file.
};

// The functions throw UsageError.
struct Language {
  std::string_view prefix;      // Such as "py:", before a module's name.
  std::string_view extensions;  // Of its files, with spaces between.
  // Reads what follows the prefix, or else the whole of a subject's name.
  Location (*locate)(std::string_view name, bool has_prefix);
  Subject (*load)(const SubjectSpec& spec, const Location& location);
  // Whether the source, read without running it, shows that the function takes only numbers. Null
  // if the language has no declarations, so that `--args` is the whole signature.
  bool (*declares_numbers)(const SubjectSpec& spec, const Location& location) = nullptr;
  bool can_run_in_process = false;

  std::string_view test_format;  // As `export --format` has it.
  void (*write_test)(const TestFile& file, std::ostream& out);
  // A value as its source would have it, for people to read. Null for Argument::Print.
  std::string (*literal)(const Argument& argument, Value value) = nullptr;
  // What a call has before an argument that is passed by name. Null for the name and a `=`.
  std::string (*lead_in)(const Argument& argument) = nullptr;
  // The definitions in all of a project's files of this language, and those that they use in other
  // files. Null if a scan cannot find its functions.
  std::vector<Definition> (*discover)(const SubjectSpec& spec, std::span<const SourceFile> files,
                                      const Deadline& deadline) = nullptr;
  // As OutlineWith. Null if `discover` is.
  std::vector<Outline> (*outline)(const SubjectSpec& spec, std::span<const SourceFile> files,
                                  const Deadline& deadline) = nullptr;
  // Tries its interpreter or its compiler. Null if it needs neither.
  void (*require_tools)(const SubjectSpec& spec) = nullptr;
};

// The language of a subject's name, or null for a built-in or unknown one.
const Language* LanguageOf(std::string_view name);
Location Locate(const Language& language, std::string_view name);

// What the languages share.

// Splits CONTAINER:FUNCTION at `colon`. Beside letters, digits and _, the function's name may
// hold only `marks`, since it is pasted into code and into the run file's name.
Location SplitName(std::string_view name, size_t colon, bool is_module, std::string_view marks);
void RequireFunction(const Location& location);
void RequireFile(const Location& location);

// `--args` narrows a signature that is `known`, and otherwise declares one. The comma list `names`
// holds the names of the function's parameters, if they are known.
Signature ResolveSignature(const SubjectSpec& spec, const std::string& known,
                           std::string_view names = "");

// A subject, as yet without instances, for a function that a worker has described. The greeting
// has `parameters`, a JSON array with an object for each. Its fields are those of Parameter in
// values/binding.h, and may be left out: `name`, `type` as in `--args`, its `labels`, `certainty`,
// `unusable`, `keyword_only`, and `default`, which is a string that holds JSON or nothing. The
// greeting may also have `examples`, a JSON array of Example, and `takes_no_more` if it is
// certain that there are no further parameters.
Subject ScriptSubject(const SubjectSpec& spec, const Location& location, Greeting& greeting);

}  // namespace setbve::inline languages
