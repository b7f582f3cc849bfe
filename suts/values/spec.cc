// The text of a signature, as `--args` and run files have it.
#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/values/items.h"
#include "suts/values/json.h"

namespace setbve::inline values {
namespace {

constexpr int kMostDecimals = 18;
constexpr size_t kMostParts = 1024;

// A name in brackets is in JSON's quotes unless it is plain.
std::string ReadName(std::string_view text) {
  text = Trim(text);
  if (text.starts_with('"')) return ReadJsonString(text);
  if (text.empty() || Printable(text) != text) {
    throw UsageError("a name is missing or unreadable; put it in double quotes");
  }
  return std::string(text);
}

std::string PrintName(std::string_view name) {
  std::string text;
  if (IsArgumentName(name)) return std::string(name);
  AppendJsonString(name, text);
  return text;
}

Argument ReadArgument(std::string_view text, size_t depth);

void RequireDistinct(std::vector<std::string> names) {
  std::ranges::sort(names);
  if (const auto twice = std::ranges::adjacent_find(names); twice != names.end()) {
    throw UsageError("%s is there twice; give it once", Quoted(*twice));
  }
}

void ReadParts(Argument& argument, std::span<const std::string_view> texts, size_t depth) {
  std::vector<std::string> names;
  for (const std::string_view text : texts) {
    Argument& part = argument.parts.emplace_back(ReadArgument(text, depth + 1));
    const bool is_named = FindOutsideBrackets(text.substr(0, FindOutsideBrackets(text, '=')),
                                              ':') != std::string_view::npos;
    if (is_named != (argument.type == Type::kRecord)) {
      throw UsageError(
          "only a record's fields have names, and each does, as in record[qty:i32,unit:str]");
    }
    if (is_named) names.push_back(part.name);
  }
  RequireDistinct(names);
  const bool is_row = argument.type == Type::kTuple || argument.type == Type::kRecord;
  if (is_row) argument.shortest = argument.longest = texts.size();
  const size_t wanted = argument.type == Type::kMap ? 2 : 1;
  if (argument.type == Type::kEither ? texts.size() < 2 || texts.size() > 255
                                     : !is_row && texts.size() != wanted) {
    throw UsageError(
        "%s cannot hold %d types; write it like list[i32], map[str,i32] or either[i32,str]",
        NameOf(argument.type), texts.size());
  }
  if (argument.type == Type::kMap) {
    argument.parts = {{.type = Type::kTuple,
                       .high = kMaxValue,
                       .parts = std::move(argument.parts),
                       .shortest = 2,
                       .longest = 2}};
  }
  // JSON has only one null.
  if (argument.type == Type::kOptional && argument.parts.front().type == Type::kOptional) {
    argument.parts = std::vector(argument.parts.front().parts);
  }
}

void ReadBrackets(Argument& argument, std::string_view inside, size_t depth) {
  const std::vector<std::string_view> texts = SplitOutsideBrackets(inside);
  if (texts.size() > kMostParts) {
    throw UsageError("over %d names or types are too many", kMostParts);
  }
  if (argument.type == Type::kChoice) {
    for (const std::string_view text : texts) argument.choices.push_back(ReadName(text));
    RequireDistinct(argument.choices);
    argument.high = std::ssize(texts) - 1;
  } else if (argument.type == Type::kDecimal) {
    argument.decimals = static_cast<int>(
        Argument{"a decimal's places", Type::kI32, 0, kMostDecimals}.Parse(inside));
  } else {
    ReadParts(argument, texts, depth);
  }
}

Argument ReadType(std::string_view text, size_t depth) {
  if (depth > kMaxNesting) {
    throw UsageError("types are nested over %d deep; flatten them", kMaxNesting);
  }
  const size_t bracket = text.find('[');
  Argument argument = Argument::Whole("", ParseType(Trim(text.substr(0, bracket))));
  const bool wants_brackets = argument.type == Type::kChoice || argument.type == Type::kDecimal ||
                              (IsStructured(argument.type) && !IsText(argument.type));
  if (wants_brackets ? bracket == std::string_view::npos || !text.ends_with(']')
                     : bracket != std::string_view::npos) {
    throw UsageError(
        "%s is malformed; write it like i32, str, list[i32], choice[kg,lb] or decimal[2]",
        Quoted(text));
  }
  if (wants_brackets) {
    ReadBrackets(argument, text.substr(bracket + 1, text.size() - bracket - 2), depth);
  }
  return argument;
}

void ReadRange(std::string_view range, Argument& argument) {
  const bool bounds_length = IsStructured(argument.type);
  if (bounds_length &&
      (argument.shortest == argument.longest || argument.type == Type::kOptional)) {
    throw UsageError(
        "%s has no range of its own; put one inside the brackets, as in optional[i32=0..9]",
        NameOf(argument.type));
  }
  const Argument whole =
      bounds_length ? Argument{"its length", Type::kI64, 0, argument.longest} : argument;
  const auto read = [&](std::string_view text) {
    return whole.Parse(whole.type == Type::kChoice ? ReadName(text) : text);
  };
  size_t dots = FindOutsideBrackets(range, '.');
  if (dots != std::string_view::npos) dots = range.find("..", dots);
  const Value low = read(range.substr(0, dots));
  const Value high = dots == std::string_view::npos ? low : read(range.substr(dots + 2));
  if (low > high) throw UsageError("the range %s is empty; write the low end first", Quoted(range));
  if (bounds_length) {
    std::tie(argument.shortest, argument.longest) = std::pair(Low(low), Low(high));
  } else {
    std::tie(argument.low, argument.high) = std::pair(low, high);
  }
}

// How many bytes the simplest value's content takes.
double LeastBytes(const Argument& argument) {
  double bytes = 0;
  for (const Argument& part : argument.parts) bytes += 20 + LeastBytes(part);
  if (argument.type == Type::kTuple || argument.type == Type::kRecord ||
      argument.type == Type::kEither) {
    return bytes;
  }
  return std::max(bytes, 1.0) * static_cast<double>(argument.shortest);
}

Argument ReadArgument(std::string_view text, size_t depth) {
  const size_t equals = FindOutsideBrackets(text, '=');
  const std::string_view head = text.substr(0, equals);
  const size_t colon = FindOutsideBrackets(head, ':');
  Argument argument = ReadType(Trim(head.substr(colon + 1)), depth);
  if (colon != std::string_view::npos) {
    argument.name = depth > 0 ? ReadName(head.substr(0, colon)) : Trim(head.substr(0, colon));
    if (depth == 0 && !IsArgumentName(argument.name)) {
      throw UsageError("%s is not a name; use letters, digits and _", Quoted(argument.name));
    }
  }
  if (equals != std::string_view::npos) ReadRange(text.substr(equals + 1), argument);
  if (LeastBytes(argument) > kMaxContentBytes ||
      (IsStructured(argument.type) && HandleFacts(Simplest(argument)).count < argument.shortest)) {
    throw UsageError("no value of %s can be made within %d KiB; lower its least length",
                     Quoted(text), kMaxContentBytes >> 10);
  }
  return argument;
}

void AppendPart(std::string* out, const Argument& part) {
  *out += (part.name.empty() ? "" : PrintName(part.name) + ":") + PrintType(part);
}

}  // namespace

size_t FindOutsideBrackets(std::string_view text, char mark) {
  int depth = 0;
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (!quoted && depth == 0 && text[i] == mark) return i;
    if (quoted && text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      quoted = !quoted;
    } else if (!quoted) {
      depth += static_cast<int>(text[i] == '[' || text[i] == '{') -
               static_cast<int>(text[i] == ']' || text[i] == '}');
    }
  }
  return std::string_view::npos;
}

std::vector<std::string_view> SplitOutsideBrackets(std::string_view text) {
  std::vector<std::string_view> parts;
  for (size_t comma = 0; comma != std::string_view::npos; text.remove_prefix(comma + 1)) {
    comma = FindOutsideBrackets(text, ',');
    parts.push_back(text.substr(0, comma));
  }
  return parts;
}

Argument ParseArgument(std::string_view text) { return ReadArgument(text, 0); }

std::string PrintRange(const Argument& argument) {
  const auto print = [&](Value value) {
    return argument.type == Type::kChoice ? PrintName(argument.Print(value))
                                          : argument.Print(value);
  };
  if (IsStructured(argument.type)) {
    return absl::StrFormat("%d..%d", argument.shortest, argument.longest);
  }
  return print(argument.low) + (argument.IsFixed() ? "" : ".." + print(argument.high));
}

std::string PrintType(const Argument& argument) {
  std::string text(NameOf(argument.type));
  Argument whole = Argument::Whole("", argument.type);
  if (argument.type == Type::kChoice) {
    whole.high = std::ssize(argument.choices) - 1;
    text +=
        '[' +
        absl::StrJoin(argument.choices, ",",
                      [](std::string* out, const std::string& name) { *out += PrintName(name); }) +
        ']';
  } else if (argument.type == Type::kDecimal) {
    absl::StrAppendFormat(&text, "[%d]", argument.decimals);
  } else if (!argument.parts.empty()) {
    const Argument& holder = argument.type == Type::kMap ? argument.parts.front() : argument;
    text += '[' + absl::StrJoin(holder.parts, ",", AppendPart) + ']';
  }
  const bool is_whole = argument.low == whole.low && argument.high == whole.high &&
                        (whole.shortest == whole.longest || (argument.shortest == whole.shortest &&
                                                             argument.longest == whole.longest));
  return is_whole ? text : text + "=" + PrintRange(argument);
}

}  // namespace setbve::inline values
