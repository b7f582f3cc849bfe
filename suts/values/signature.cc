#include "suts/values/signature.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/base/text.h"

namespace setbve {
namespace {

std::string PrintRange(const Argument& argument) {
  std::string text = PrintValue(argument.type, argument.low);
  if (!argument.IsFixed()) text += ".." + PrintValue(argument.type, argument.high);
  return text;
}

void ParseRange(std::string_view range, Argument& argument) {
  const size_t dots = range.find("..");
  argument.low = ParseValue(argument.type, range.substr(0, dots));
  argument.high = dots == std::string_view::npos
                      ? argument.low
                      : ParseValue(argument.type, range.substr(dots + 2));
  if (argument.low > argument.high) {
    throw UsageError("the range %s is empty; write the low end first", Quoted(range));
  }
}

Argument ParseArgument(std::string_view text) {
  const size_t equals = text.find('=');
  std::string_view type = text.substr(0, equals);
  std::string_view name;
  if (const size_t colon = type.find(':'); colon != std::string_view::npos) {
    name = Trim(type.substr(0, colon));
    type.remove_prefix(colon + 1);
    if (!IsArgumentName(name)) {
      throw UsageError("%s is not a name; use letters, digits and _", Quoted(name));
    }
  }
  Argument argument = Argument::Whole(std::string(name), ParseType(Trim(type)));
  if (equals != std::string_view::npos) ParseRange(text.substr(equals + 1), argument);
  return argument;
}

}  // namespace

Value Argument::Parse(std::string_view text) const {
  const Value value = ParseValue(type, text);
  if (!Holds(value)) {
    throw UsageError("%s is outside the range of %s, which is %s", Quoted(text), name,
                     PrintRange(*this));
  }
  return value;
}

bool IsArgumentName(std::string_view name) {
  return !name.empty() && ValidUtf8(name) == name && std::ranges::all_of(name, [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || !absl::ascii_isascii(c);
  });
}

std::string DefaultName(size_t position) { return "x" + std::to_string(position + 1); }

Signature ParseSignature(std::string_view spec) {
  const std::vector<std::string_view> parts = Split(spec, ',');
  if (parts.size() > kMaxArguments) {
    throw UsageError("%d arguments are too many; the limit is %d", parts.size(), kMaxArguments);
  }
  Signature signature;
  for (size_t i = 0; i < parts.size(); ++i) {
    Argument argument = ParseArgument(parts[i]);
    if (argument.name.empty()) argument.name = DefaultName(i);
    if (std::ranges::count(signature, argument.name, &Argument::name) > 0) {
      throw UsageError("two arguments are named %s; rename one", argument.name);
    }
    signature.push_back(std::move(argument));
  }
  return signature;
}

std::string PrintSignature(const Signature& signature) {
  return absl::StrJoin(signature, ",", [](std::string* out, const Argument& argument) {
    absl::StrAppendFormat(out, "%s:%s", argument.name, NameOf(argument.type));
    if (argument != Argument::Whole(argument.name, argument.type)) {
      *out += "=" + PrintRange(argument);
    }
  });
}

std::vector<size_t> FreeArguments(const Signature& signature) {
  std::vector<size_t> free;
  for (size_t i = 0; i < signature.size(); ++i) {
    if (!signature[i].IsFixed()) free.push_back(i);
  }
  return free;
}

std::vector<Value> ParseInput(const Signature& signature, std::span<const std::string_view> texts) {
  if (texts.size() != signature.size()) {
    throw UsageError("expected %d value(s), for %s, but got %d", signature.size(),
                     PrintSignature(signature), texts.size());
  }
  std::vector<Value> input;
  for (size_t i = 0; i < texts.size(); ++i) input.push_back(signature[i].Parse(texts[i]));
  return input;
}

std::string PrintInput(const Signature& signature, Input input, std::string_view separator) {
  std::string text;
  for (size_t i = 0; i < signature.size(); ++i) {
    if (i > 0) text += separator;
    text += PrintValue(signature[i].type, input[i]);
  }
  return text;
}

}  // namespace setbve
