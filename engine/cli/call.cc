#include <iostream>
#include <map>

#include "absl/strings/str_replace.h"
#include "engine/cli/commands.h"
#include "engine/cli/config.h"
#include "engine/cli/output.h"
#include "suts/binding/examples.h"
#include "suts/loading/load_subject.h"
#include "suts/subject/result.h"
#include "suts/values/contents.h"
#include "suts/values/json_tree.h"

namespace setbve::cli {
namespace {

constexpr size_t kMaxLineBytes = 1 << 16;

class Callee {
 public:
  explicit Callee(const SubjectSpec& spec)
      : subject_(LoadSubject(spec)), sut_(subject_.instantiate(Purpose::kAnswers)) {}

  const Signature& signature() const { return subject_.signature; }

  std::string Answer(const std::vector<Value>& input, bool as_json) {
    if (as_json) return AsJson(ValuesOf(*sut_, input, input.size()).front());
    return Answers(*sut_, input, input.size()).front().text;
  }

 private:
  Subject subject_;
  std::unique_ptr<Sut> sut_;
};

std::vector<Value> ParseWords(const Signature& signature, const std::vector<std::string>& words) {
  return ParseInput(signature, std::vector<std::string_view>(words.begin(), words.end()));
}

// Answers lines of standard input, each of which may pass more or fewer of the parameters.
class Conversation {
 public:
  Conversation(SubjectSpec spec, bool as_json)
      : spec_(std::move(spec)), as_json_(as_json), usual_(spec_) {}

  // Nothing for a blank line.
  std::optional<std::string> Answer(std::string line) {
    if (line.starts_with("\xef\xbb\xbf")) line.erase(0, 3);
    if (line.find('\0') != std::string::npos) {
      throw UsageError("it holds a zero byte; send UTF-8, not UTF-16");
    }
    line.erase(line.find_last_not_of('\r') + 1);
    if (Trim(line).empty()) return std::nullopt;
    const Signature& usual = usual_.signature();
    const bool is_one_text = usual.size() == 1 && usual.front().Has(IsText);
    const bool is_json =
        Trim(line).find_first_of("[{") == 0 && (!is_one_text || JsonTree::accept(line));
    if (is_json && Trim(line).starts_with('{')) {
      return Call(usual_, [&] { return ReadJsonLine(usual, line); });
    }
    std::vector<std::string> values = is_json ? SplitExample(line) : std::vector{line};
    if (!is_json && !is_one_text) values = SplitWords(line);
    if (values.empty()) return std::nullopt;
    Callee& callee = CalleeFor(values);
    return Call(callee, [&] {
      return is_json ? ReadExample(callee.signature(), values)
                     : ParseWords(callee.signature(), values);
    });
  }

 private:
  // At spaces, tabs, commas or semicolons.
  static std::vector<std::string> SplitWords(std::string line) {
    std::ranges::replace_if(
        line, [](char c) { return c == ',' || c == ';'; }, ' ');
    const std::vector<std::string_view> words = Words(line);
    return {words.begin(), words.end()};
  }

  Callee& CalleeFor(const std::vector<std::string>& values) {
    if (values.size() == usual_.signature().size() || spec_.arguments) return usual_;
    spec_.call = values;
    return others_.try_emplace(values.size(), spec_).first->second;
  }

  std::string Call(Callee& callee, const auto& read) {
    nursery_.Sweep();
    const Nursery::Scope scope(nursery_);
    return callee.Answer(read(), as_json_);
  }

  SubjectSpec spec_;
  bool as_json_;
  Callee usual_;
  std::map<size_t, Callee> others_;  // By the number of values.
  Nursery nursery_;
};

void CallEachLine(const SubjectSpec& spec, bool as_json) {
  Conversation conversation(spec, as_json);
  const bool terminal = GoesToTerminal();
  std::string buffer(kMaxLineBytes + 1, '\0');
  size_t number = 1;
  // std::cin flushes Out() before it reads, so a program can converse with this one.
  for (; std::cin.getline(buffer.data(), std::ssize(buffer)); ++number) {
    const std::optional<std::string> text = About("line " + std::to_string(number), [&] {
      return conversation.Answer(buffer.substr(0, std::cin.gcount() - (std::cin.eof() ? 0 : 1)));
    });
    if (!text) continue;
    Out() << (terminal ? Printable(*text)
                       : absl::StrReplaceAll(*text, {{"\n", "\\n"}, {"\r", "\\r"}}))
          << '\n';
  }
  if (!std::cin.eof()) {
    throw UsageError("line %d is over %d bytes; give one input a line", number, kMaxLineBytes);
  }
}

}  // namespace

int CallCommand(const CallOptions& options) {
  SubjectSpec spec = Config::Find().WithFlags(options.subject);
  if (options.values.empty()) {
    CallEachLine(spec, options.json);
    return 0;
  }
  spec.call = options.values;
  Callee callee(spec);
  const std::string text =
      callee.Answer(ParseWords(callee.signature(), options.values), options.json);
  Out() << (GoesToTerminal() ? Printable(text) : text) << '\n';
  return 0;
}

}  // namespace setbve::cli
