#include "suts/languages/exec/replies.h"

#include "suts/isolation/tidy.h"

namespace setbve::exec {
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
    if (kept.size() < piece.size()) {
      if (!crc_) crc_ = Crc32(std::string_view(line_).substr(line_.find(' ') + 1));
      crc_ = Crc32(piece.substr(kept.size()), *crc_);
      dropped_ += piece.size() - kept.size();
    }
    if (piece.size() == bytes.size()) return;
    EndLine(sink);
    bytes.remove_prefix(piece.size() + 1);
  }
}

void ReplyParser::EndLine(AnswerSink sink) {
  std::string_view rest = line_;
  if (rest.ends_with('\r')) rest.remove_suffix(1);
  const auto answer = [&](std::string text, Sort sort) {
    const size_t full_size = text.size() + dropped_;
    Abridge(text, crc_);
    sink({text, sort}, full_size);
  };
  if (TakeWord(rest, "ok")) {
    answer(std::string(rest), Sort::kString);
  } else if (TakeWord(rest, "error")) {
    const std::string_view type = rest.substr(0, rest.find(' '));
    TakeWord(rest, type);
    answer(std::string(type.empty() ? "Error" : type).append("(").append(rest).append(")"),
           Sort::kError);
  } else if (chatter_.empty()) {
    chatter_ = rest;
  }
  line_.clear();
  dropped_ = 0;
  crc_.reset();
}

}  // namespace setbve::exec
