#include "suts/languages/exec/replies.h"

namespace setbve {
namespace {

constexpr size_t kMaxLineBytes = kMaxTextBytes + 16;

// Takes `word`, and the space after it, off the front of `line`.
bool TakeWord(std::string_view& line, std::string_view word) {
  if (line.substr(0, line.find(' ')) != word) return false;
  line.remove_prefix(std::min(line.size(), word.size() + 1));
  return true;
}

}  // namespace

void ReplyParser::Feed(std::string_view bytes, AnswerSink sink) {
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, bytes.find('\n'));
    const std::string_view kept = piece.substr(0, kMaxLineBytes - line_.size());
    line_ += kept;
    dropped_ += piece.size() - kept.size();
    if (piece.size() == bytes.size()) return;
    EndLine(sink);
    bytes.remove_prefix(piece.size() + 1);
  }
}

void ReplyParser::EndLine(AnswerSink sink) {
  std::string_view rest = line_;
  if (rest.ends_with('\r')) rest.remove_suffix(1);
  if (TakeWord(rest, "ok")) {
    sink({rest, Sort::kString}, rest.size() + dropped_);
  } else if (TakeWord(rest, "error")) {
    const std::string_view type = rest.substr(0, rest.find(' '));
    TakeWord(rest, type);
    const std::string text =
        std::string(type.empty() ? "Error" : type).append("(").append(rest).append(")");
    sink({text, Sort::kError}, text.size() + dropped_);
  } else if (chatter_.empty()) {
    chatter_ = rest;
  }
  line_.clear();
  dropped_ = 0;
}

}  // namespace setbve
