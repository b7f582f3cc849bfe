#include "suts/isolation/tidy.h"

#include <charconv>

#include "absl/strings/str_format.h"
#include "suts/subject/hidden_fields.h"

namespace setbve::inline isolation {
namespace {

constexpr std::array<uint32_t, 256> kCrcOfByte = [] {
  std::array<uint32_t, 256> table{};
  for (uint32_t byte = 0; byte < table.size(); ++byte) {
    uint32_t crc = byte;
    for (int bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1) * 0xedb88320);
    table[byte] = crc;
  }
  return table;
}();

// A result may well be hexadecimal, so there only "at 0x..." counts. In an error, any number
// does that lies where Linux puts heaps, libraries and stacks.
bool IsAddress(std::string_view before, uint64_t number, bool in_error, Input input) {
  if (std::ranges::count(input, Steps{number}, Magnitude) > 0) return false;
  if (before.ends_with(" at ")) return number >= 0x10000;
  return in_error && (number >> 40) >= 0x55 && (number >> 48) == 0;
}

std::string MaskAddresses(const Outcome& outcome, Input input) {
  std::string masked;
  std::string_view rest = outcome.text;
  for (size_t at = 0; (at = rest.find("0x")) != std::string_view::npos;) {
    uint64_t number = 0;
    const char* const end =
        std::from_chars(rest.data() + at + 2, rest.data() + rest.size(), number, 16).ptr;
    masked += rest.substr(0, at);
    masked += IsAddress(masked, number, outcome.IsError(), input)
                  ? kAddressMark
                  : std::string_view(&rest[at], end);
    rest.remove_prefix(end - rest.data());
  }
  return masked.append(rest);
}

}  // namespace

uint32_t Crc32(std::string_view bytes, uint32_t crc) {
  crc = ~crc;
  for (const char byte : bytes) crc = (crc >> 8) ^ kCrcOfByte[static_cast<uint8_t>(crc ^ byte)];
  return ~crc;
}

void Abridge(std::string& text, std::optional<uint32_t> crc) {
  if (text.size() <= kMaxTextBytes) return;
  const uint32_t digest = crc ? *crc : Crc32(text);
  text.resize(kMaxTextBytes);
  absl::StrAppendFormat(&text, "%08x", digest);
}

void SetTidied(Outcomes& outcomes, size_t i, const Outcome& outcome, size_t full_size,
               Input input) {
  if (IsTidy(outcome, full_size)) return outcomes.Set(i, outcome);
  if (outcome.sort == Sort::kValue) {  // A result stays exact, since it may be passed on.
    if (!outcome.text.starts_with(R"({"error")")) return outcomes.SetUncut(i, outcome);
    return outcomes.SetUncut(i, {MaskAddresses({outcome.text, Sort::kError}, input), outcome.sort});
  }
  const std::string_view start = outcome.text.substr(0, kMaxTextBytes);
  std::string text = MaskAddresses({start, outcome.sort}, input);
  if (full_size > kMaxTextBytes) {
    const bool has_addresses = text != start;  // They would make the digest vary.
    text.resize(std::min(text.size(), kMaxTextBytes - 40));
    absl::StrAppendFormat(&text, "%s%d bytes]", kCutMark, full_size);
    if (!has_addresses) text.append("#").append(outcome.text.substr(start.size()));
  }
  outcomes.Set(i, {text, outcome.sort});
}

bool LacksDigest(const Outcome& recorded) {
  return recorded.text.ends_with(" bytes]") &&
         recorded.text.rfind(kCutMark) != std::string_view::npos;
}

Outcome WithoutDigest(const Outcome& outcome) {
  const Outcome bare = {outcome.text.substr(0, outcome.text.rfind('#')), outcome.sort};
  return bare.text.size() + 1 + kDigestBytes == outcome.text.size() && LacksDigest(bare) ? bare
                                                                                         : outcome;
}

bool IsAsRecorded(const Outcome& now, const Outcome& recorded) {
  if (now == recorded || WithoutDigest(now) == recorded) return true;
  if (!HasNotes(now) || HasNotes(recorded)) return false;
  const OwnedOutcome bare = WithoutNotes(now);
  if (bare.View().IsError() != recorded.IsError()) return false;
  const size_t cut = now.text.rfind(kCutMark);
  if (cut == std::string_view::npos) return bare.text == recorded.text;
  // The notes have moved the cut, which may also have split the start of one.
  const std::string start =
      WithoutNotes({now.text.substr(0, now.text.rfind(' ', cut)), now.sort}).text;
  return recorded.text.starts_with(start.substr(0, start.rfind(" ‹")));
}

}  // namespace setbve::inline isolation
