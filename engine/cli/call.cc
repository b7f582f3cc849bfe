#include <iostream>

#include "absl/strings/str_replace.h"
#include "engine/cli/commands.h"
#include "engine/cli/output.h"

namespace setbve {
namespace {

constexpr size_t kMaxLineBytes = 1 << 16;

// Values may be separated by spaces, tabs, commas or semicolons.
std::vector<Value> ParseLine(const Signature& signature, std::string line) {
  if (line.starts_with("\xef\xbb\xbf")) line.erase(0, 3);
  if (line.find('\0') != std::string::npos) {
    throw UsageError("it holds a zero byte; send UTF-8, not UTF-16");
  }
  std::ranges::replace_if(
      line, [](char c) { return c == ',' || c == ';'; }, ' ');
  const std::vector<std::string_view> words = Words(line);
  return words.empty() ? std::vector<Value>() : ParseInput(signature, words);
}

void CallEachLine(const Subject& subject, Sut& sut) {
  const bool terminal = GoesToTerminal();
  std::string buffer(kMaxLineBytes + 1, '\0');
  size_t number = 1;
  // std::cin flushes Out() before it reads, so a program can converse with this one.
  for (; std::cin.getline(buffer.data(), std::ssize(buffer)); ++number) {
    const std::vector<Value> input = About("line " + std::to_string(number), [&] {
      return ParseLine(subject.signature,
                       buffer.substr(0, std::cin.gcount() - (std::cin.eof() ? 0 : 1)));
    });
    if (input.empty()) continue;
    const std::string text = Answers(sut, input, input.size()).front().text;
    Out() << (terminal ? Printable(text)
                       : absl::StrReplaceAll(text, {{"\n", "\\n"}, {"\r", "\\r"}}))
          << '\n';
  }
  if (!std::cin.eof()) {
    throw UsageError("line %d is over %d bytes; give one input a line", number, kMaxLineBytes);
  }
}

}  // namespace

int CallCommand(const CallOptions& options) {
  const Subject subject = LoadSubject(options.subject);
  const std::unique_ptr<Sut> sut = subject.instantiate(Purpose::kAnswers);
  if (options.values.empty()) {
    CallEachLine(subject, *sut);
    return 0;
  }
  const std::vector<std::string_view> words(options.values.begin(), options.values.end());
  const std::vector<Value> input = ParseInput(subject.signature, words);
  const std::string text = Answers(*sut, input, input.size()).front().text;
  Out() << (GoesToTerminal() ? Printable(text) : text) << '\n';
  return 0;
}

}  // namespace setbve
