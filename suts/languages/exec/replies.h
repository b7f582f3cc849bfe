#pragma once

#include "suts/isolation/worker.h"

namespace setbve::exec {

// Reads an `exec:` program's output, in whatever pieces it comes: a line of "ok TEXT" or
// "error TYPE DETAILS" is an answer, and any other is chatter. It holds one bounded line.
class ReplyParser {
 public:
  void Feed(std::string_view bytes, AnswerSink sink);

  // The first line, or the start of one, that was no answer.
  std::string_view chatter() const { return chatter_.empty() ? line_ : chatter_; }

 private:
  void EndLine(AnswerSink sink);

  std::string line_;
  size_t dropped_ = 0;           // Of this line, for its length.
  std::optional<uint32_t> crc_;  // Of all that follows its first word, once some is dropped.
  std::string chatter_;
};

}  // namespace setbve::exec
