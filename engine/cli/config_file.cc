// The only file that sees toml++, whose header takes long to compile.
#include <toml++/toml.h>

#include <cmath>
#include <sstream>

#include "absl/strings/str_cat.h"
#include "engine/cli/config.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/binding/examples.h"
#include "suts/languages/language.h"
#include "suts/values/json_tree.h"

namespace setbve::cli {
namespace {

constexpr size_t kMostKeyParts = 16;

// Where the string or the comment that starts at `start` ends.
size_t EndOfQuoted(std::string_view text, size_t start) {
  const char mark = text[start];
  if (mark == '#') return std::min(text.find('\n', start), text.size());
  const bool is_long = text.substr(start, 3) == std::string(3, mark);
  const std::string closing(is_long ? 3 : 1, mark);
  size_t at = start + closing.size();
  while (at < text.size() && text.substr(at, closing.size()) != closing) {
    at += mark == '"' && text[at] == '\\' ? 2 : 1;
  }
  // A long string may end in quotes of its own.
  return std::min(is_long ? text.find_first_not_of(mark, at) : at + 1, text.size());
}

// toml++ walks its tables by recursion. It limits how deep brackets nest, but not dotted keys.
void RefuseDeepKeys(std::string_view text) {
  size_t parts = 1;
  for (size_t at = 0; at < text.size();) {
    const char next = text[at];
    at = next == '"' || next == '\'' || next == '#' ? EndOfQuoted(text, at) : at + 1;
    if (next == '\n' || next == '=' || next == ',') parts = 1;
    if (next == '.' && ++parts > kMostKeyParts) {
      throw UsageError(
          R"(line %d: a key has over %d dotted parts; name a table as in [functions."tax.py:rate"])",
          1 + std::ranges::count(text.substr(0, at), '\n'), kMostKeyParts);
    }
  }
}

[[noreturn]] void Refuse(const toml::source_region& place, const std::string& problem) {
  throw UsageError("line %d: %s", place.begin.line, problem);
}

[[noreturn]] void RefuseKey(const toml::key& key, const std::string& known) {
  Refuse(key.source(), "unknown key " + Quoted(key.str()) + "; " + known);
}

// `wanted` says what the node must be.
template <typename Type>
const auto& As(const toml::node& node, const std::string& wanted) {
  if (!node.is<Type>()) Refuse(node.source(), wanted);
  return *node.as<Type>();
}

std::string TextOf(const toml::node& node, const std::string& wanted) {
  const std::string& text = As<std::string>(node, wanted).get();
  if (text.empty() || text.find('\0') != std::string::npos) Refuse(node.source(), wanted);
  return text;
}

std::vector<std::string> TextsOf(const toml::node& node, const std::string& wanted) {
  std::vector<std::string> texts;
  for (const toml::node& each : As<toml::array>(node, wanted)) {
    texts.push_back(TextOf(each, wanted));
  }
  return texts;
}

std::vector<std::string> FlagsOf(const toml::node& node) {
  const std::string wanted =
      R"(cxxflags must be a list of words, as in ["-Iinclude", "-DNDEBUG"], or a string of them )"
      "without quotes";
  if (!node.is_string()) return TextsOf(node, wanted);
  const std::string& text = node.as_string()->get();
  if (text.find_first_of(std::string_view("'\"\\\0", 4)) != std::string::npos) {
    Refuse(node.source(), wanted);
  }
  const std::vector<std::string_view> words = Words(text);
  return {words.begin(), words.end()};
}

JsonTree JsonOf(const toml::node& node) {
  return node.visit([](const auto& value) -> JsonTree {
    using Node = decltype(value);
    if constexpr (toml::is_table<Node>) {
      JsonTree fields = JsonTree::object();
      for (const auto& [key, field] : value) fields[std::string(key.str())] = JsonOf(field);
      return fields;
    } else if constexpr (toml::is_array<Node>) {
      JsonTree items = JsonTree::array();
      for (const toml::node& item : value) items.push_back(JsonOf(item));
      return items;
    } else if constexpr (toml::is_floating_point<Node>) {
      if (std::isfinite(*value)) return *value;
      return JsonTree::object({{kFloatKey, absl::StrCat(*value)}});
    } else if constexpr (toml::is_date<Node> || toml::is_time<Node> || toml::is_date_time<Node>) {
      return (std::ostringstream() << *value).str();
    } else {
      return *value;
    }
  });
}

// TOML has no null, so an example may also be a string that holds JSON.
std::vector<std::string> ExamplesOf(const toml::node& node) {
  const std::string wanted =
      R"(examples must be a list of calls, each a list of arguments, as in [["1h 30m", 2]])";
  std::vector<std::string> examples;
  for (const toml::node& call : As<toml::array>(node, wanted)) {
    examples.push_back(call.is_string() ? call.as_string()->get()
                                        : JsonOf(As<toml::array>(call, wanted)).dump());
    try {
      SplitExample(examples.back());
    } catch (const UsageError& error) {
      Refuse(call.source(), call.is_string() || call.as_array()->empty()
                                ? wanted
                                : std::string("an example cannot be used: ") + error.what());
    }
  }
  return examples;
}

Config::Function FunctionOf(const toml::key& name, const toml::node& node) {
  const std::string wanted = R"(a function's table must be named as in [functions."tax.py:rate"])";
  Config::Function function = {std::string(name.str()), name.source().begin.line};
  const Language* const language = LanguageOf(function.subject);
  if (language == nullptr || function.subject.find(':') == std::string::npos) {
    Refuse(name.source(), wanted);
  }
  About("line " + std::to_string(function.line), [&] { Locate(*language, function.subject); });
  for (const auto& [key, value] : As<toml::table>(node, wanted)) {
    if (key == "args") {
      function.arguments = TextOf(value, R"(args must be a string, as in "qty=0..1000")");
    } else if (key == "examples") {
      function.examples = ExamplesOf(value);
    } else {
      RefuseKey(key, "a function has args and examples, and other keys stand above all tables");
    }
  }
  return function;
}

}  // namespace

Config ParseConfig(const std::string& text) {
  RefuseDeepKeys(text);
  toml::table root;
  try {
    root = toml::parse(text);
  } catch (const toml::parse_error& error) {
    Refuse(error.source(), "this is not TOML: " + Printable(error.description(), 200));
  }
  Config config;
  for (const auto& [key, value] : root) {
    if (key == "include") {
      config.include = TextsOf(value, R"(include must be a list of paths, as in ["src"])");
    } else if (key == "exclude") {
      config.exclude = TextsOf(value, R"(exclude must be a list of patterns, as in ["src/gen"])");
    } else if (key == "cxxflags") {
      config.cxxflags = FlagsOf(value);
    } else if (key == "functions") {
      for (const auto& [name, entry] :
           As<toml::table>(value, R"(functions must be tables, as in [functions."tax.py:rate"])")) {
        config.functions.push_back(FunctionOf(name, entry));
      }
    } else {
      RefuseKey(key, "the keys are include, exclude, cxxflags and functions");
    }
  }
  return config;
}

}  // namespace setbve::cli
