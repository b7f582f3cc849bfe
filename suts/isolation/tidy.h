#pragma once

#include "suts/subject/sut.h"

namespace setbve::inline isolation {

// A text over kMaxTextBytes travels abridged: that many of its bytes, then a digest of the whole.
// The digest is the CRC-32 in hexadecimal, which every language's library has.
inline constexpr size_t kDigestBytes = 8;

// As zlib's: `crc` is that of the bytes before these.
uint32_t Crc32(std::string_view bytes, uint32_t crc = 0);

// Abridges `text` if it is over the limit. Give `crc` if `text` is only the start of the whole.
void Abridge(std::string& text, std::optional<uint32_t> crc = std::nullopt);

// Stores an answer of users' code as outcome `i`. Memory addresses are masked, since they differ
// from one process to the next. An abridged text is cut, and ends in its full size and its digest.
void SetTidied(Outcomes& outcomes, size_t i, const Outcome& outcome, size_t full_size, Input input);

// Whether SetTidied would store it as it is.
inline bool IsTidy(const Outcome& outcome, size_t full_size) {
  // Digits are common, so the search for an address starts with its x.
  return full_size <= kMaxTextBytes &&
         (outcome.sort == Sort::kNumber || outcome.text.find('x') == std::string_view::npos ||
          outcome.text.find("0x") == std::string_view::npos);
}

// What an earlier release has recorded may lack the digest of a cut text, and the notes of
// subject/hidden_fields.h. It then matches any.
bool LacksDigest(const Outcome& recorded);
Outcome WithoutDigest(const Outcome& outcome);
bool IsAsRecorded(const Outcome& now, const Outcome& recorded);

}  // namespace setbve::inline isolation
