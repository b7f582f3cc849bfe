#include "suts/languages/native/parameters.h"

#include "absl/strings/str_join.h"
#include "setbve/detail/parameters.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/binding/examples.h"
#include "suts/languages/native/discover.h"
#include "suts/languages/native/native.h"
#include "suts/values/json_tree.h"

namespace setbve::native {
namespace {

using detail::Role;

// The parameters that can be explored, up to the first that cannot be made.
struct Explorable {
  JsonTree facts = JsonTree::array();  // As ScriptSubject reads them.
  Signature types;
  std::vector<size_t> places;  // Of the types, among all parameters.
  size_t required = 0;
};

[[noreturn]] void ThrowUnmakeable(const Location& location, const DeclaredParameter& declared,
                                  size_t place) {
  throw UsageError(
      "no value can be made for the parameter %s%s; add a wrapper that takes numbers, "
      "strings, containers or plain structs and passes it to %s, and explore that",
      declared.name.empty() ? DefaultName(place) : declared.name,
      declared.type.empty() ? "" : ", which is " + Printable(declared.type, 200),
      location.function);
}

// Each item of the greeting has a role, 1 if there is a default, the type, and its labels.
Explorable ReadExplorable(const Location& location, std::string_view greeting,
                          const Declaration& declaration) {
  Explorable explorable;
  const std::vector<std::string_view> items = Split(greeting, '\v');
  for (size_t place = 0; place < items.size(); ++place) {
    const DeclaredParameter declared =
        declaration.size() == items.size() ? declaration[place] : DeclaredParameter();
    const bool has_default = items[place][1] == '1';
    const std::vector<std::string_view> fields = Split(items[place].substr(2), '\t');
    JsonTree facts = {{"name", declared.name}};
    if (has_default) {
      facts["default"] = JsonTree::accept(declared.default_value) ? declared.default_value : "";
    }
    if (static_cast<Role>(items[place][0]) == Role::kUnusable) {
      if (!has_default) ThrowUnmakeable(location, declared, place);
      facts["unusable"] = declared.type.empty() ? "such value" : ValidUtf8(declared.type);
      explorable.facts.push_back(facts);
      break;
    }
    if (fields.empty() || fields[0].empty()) continue;
    facts["type"] = fields[0];
    facts["labels"] = std::vector(fields.begin() + 1, fields.end());
    explorable.facts.push_back(facts);
    explorable.types.push_back(
        About("the parameter " + declared.name, [&] { return ParseArgument(fields[0]); }));
    explorable.places.push_back(place);
    explorable.required += has_default ? 0 : 1;
  }
  if (explorable.types.empty()) ThrowNeedsWrapper(location, "has only outputs for parameters");
  return explorable;
}

// Unlike a script, compiled code takes no other types than its own.
void RequireFit(const Signature& signature, const Explorable& explorable) {
  if (std::ranges::count(signature, true, &Argument::by_name) > 0) {
    throw UsageError(
        "--args: C++ cannot skip a parameter; name those before it too, or add --all-args");
  }
  Signature known = explorable.types;
  known.resize(
      std::clamp(signature.size(), std::max<size_t>(explorable.required, 1), known.size()));
  for (size_t i = 0; i < known.size(); ++i) known[i].name = explorable.facts[i]["name"];
  BindByPosition(PrintSignature(signature), Parameters::Fixed(known));
}

void AddCodes(Argument& argument, std::string_view names) {
  while (argument.type == Type::kChoice && !names.empty()) {
    const detail::Names type = detail::TakeNames(names);
    if (type.members == argument.choices) argument.codes = type.values;
  }
}

// The calls in a project's tests, without their lengths and outputs.
JsonTree KnownExamples(const SubjectSpec& spec, const Explorable& explorable) {
  JsonTree examples = JsonTree::array();
  const Discovered discovered(spec);
  for (const Example& call : discovered.calls) {
    Example example;
    for (const size_t at : explorable.places) example.push_back(at < call.size() ? call[at] : "");
    examples.push_back(example);
  }
  return examples;
}

Subject BindValues(const SubjectSpec& spec, const Location& location, std::string_view described,
                   const Declaration& declaration, std::string_view names) {
  const Explorable explorable = ReadExplorable(location, described, declaration);
  Greeting greeting = {{"parameters", explorable.facts.dump()},
                       {"examples", KnownExamples(spec, explorable).dump()},
                       {"takes_no_more", "yes"}};
  Subject subject = ScriptSubject(spec, location, greeting);
  RequireFit(subject.signature, explorable);
  for (Argument& argument : subject.signature) AddCodes(argument, names);
  return subject;
}

Subject BindNumbers(const SubjectSpec& spec, const std::string& types,
                    const Declaration& declaration) {
  Subject subject = {.signature = ResolveSignature(spec, types, NameList(declaration))};
  const Discovered discovered(spec);
  for (const Example& call : discovered.calls) {
    try {
      std::ranges::copy(ReadExample(subject.signature, call), std::back_inserter(subject.examples));
    } catch (const UsageError&) {
      continue;
    }
  }
  return subject;
}

}  // namespace

Subject BindNative(const SubjectSpec& spec, const Location& location, Greeting& greeting,
                   const Declaration& declaration, std::string_view names) {
  const std::string& numbers = greeting["types"];
  if (greeting["parameters"].empty()) {
    if (!numbers.empty()) return BindNumbers(spec, numbers, declaration);
    ThrowNeedsWrapper(location, "must take an argument, and return something printable");
  }
  try {
    return BindValues(spec, location, greeting["parameters"], declaration, names);
  } catch (const UsageError& error) {
    if (numbers.empty()) throw;
    try {
      // `--args` or an older run file may take an enum as its integer.
      return BindNumbers(spec, numbers, declaration);
    } catch (const UsageError&) {
      throw UsageError("%s", error.what());
    }
  }
}

}  // namespace setbve::native
