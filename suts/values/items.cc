#include "suts/values/items.h"

#include <utf8.h>

#include <cstring>

#include "suts/base/hash.h"
#include "suts/base/text.h"
#include "suts/values/line.h"
#include "suts/values/sampling.h"

namespace setbve::inline values {
namespace {

constexpr double kItemComplexity = 3;

struct CharacterFacts {
  unsigned kind;
  double complexity;  // Enough to prefer readable text among texts of one length.
};

constexpr CharacterFacts FactsOfCharacter(char32_t c) {
  if (c >= 0x80) return {HandleFacts::kBeyondAscii, c > 0xffff ? 2.5 : 2};
  if (c >= '0' && c <= '9') return {HandleFacts::kDigit, (c <= '1' ? '1' - c : c - '0') / 16.0};
  if (c >= 'a' && c <= 'z') return {HandleFacts::kLetter, c <= 'c' ? (c - 'a') / 16.0 : 0.25};
  if (c >= 'A' && c <= 'Z') return {HandleFacts::kLetter, c == 'A' ? 0.375 : 0.5};
  if (c == ' ') return {HandleFacts::kSpace, 0.625};
  if (c == '\n' || c == '\t') return {HandleFacts::kSpace, 1.25};
  if (c < ' ' || c == 0x7f) return {HandleFacts::kControl, 3};
  return {HandleFacts::kMark, 0.75};
}

constexpr auto kFactsOfBytes = [] {
  std::array<CharacterFacts, 256> facts{};
  for (char32_t c = 0; c < facts.size(); ++c) facts[c] = FactsOfCharacter(c);
  return facts;
}();

// What goes into a handle beside the hash; HandleFacts reads it back.
struct ContentFacts {
  void Count(unsigned item_classes, double item_complexity) {
    ++count;
    classes |= item_classes;
    complexity += item_complexity;
  }

  // Simpler values get lower handles.
  Value Store(std::string_view bytes, bool is_sequence) const {
    const double total = complexity + (is_sequence ? kItemComplexity * count : 0);
    const uint64_t facts = std::min<uint64_t>(16 * total, (1 << 25) - 1) << 38 |
                           uint64_t{classes} << 32 | count << 16 | kHandleMark;
    const auto handle = static_cast<Value>(Steps{facts} << 64 | HashText(bytes));
    StoreContent(handle, bytes);
    return handle;
  }

  uint64_t count = 0;
  unsigned classes = 0;
  double complexity = 0;
};

// A content in the making. A structured item brings its own content along, so that a content needs
// no other to stay alive.
class Packing {
 public:
  explicit Packing(std::string& bytes) : bytes_(bytes) { bytes_.clear(); }

  // Cuts or pads it to a length that fits.
  void AddText(const Argument& argument, std::span<const Value> characters) {
    const size_t count = std::clamp(characters.size(), argument.shortest, argument.longest);
    const char32_t most_in_a_byte = argument.type == Type::kBytes ? 0xff : 0x7f;
    bytes_.resize(4 * count);
    char* end = bytes_.data();
    ContentFacts facts;  // A local one can stay in registers while bytes are written.
    for (size_t i = 0; i < count; ++i) {
      char32_t c = i < characters.size() ? characters[i] : 'a';
      if (c <= most_in_a_byte) {
        *end++ = static_cast<char>(c);
        facts.Count(kFactsOfBytes[c].kind, kFactsOfBytes[c].complexity);
        continue;
      }
      if (c >= 0xd800 && c <= 0xdfff) c = 0xfffd;
      end = utf8::unchecked::append(c, end);
      facts.Count(FactsOfCharacter(c).kind, FactsOfCharacter(c).complexity);
    }
    bytes_.resize(end - bytes_.data());
    facts_ = facts;
  }

  void AddNumber(const Argument& part, Value item) {
    Put(item);
    facts_.Count(0, Complexity(part.type, item));
  }

  void AddContent(Value handle, std::string_view content) {
    Put(handle);
    Put(static_cast<uint32_t>(content.size()));
    bytes_ += content;
    const HandleFacts facts(handle);
    facts_.Count(facts.classes, facts.complexity);
  }

  Value Finish(bool is_sequence) const { return facts_.Store(bytes_, is_sequence); }

 private:
  template <typename T>
  void Put(const T& value) {
    bytes_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }

  std::string& bytes_;
  ContentFacts facts_;
};

template <typename T>
T TakeField(std::string_view& bytes) {
  T value{};
  std::memcpy(&value, bytes.data(), sizeof value);
  bytes.remove_prefix(sizeof value);
  return value;
}

// The items of a set, or the keys of a map, are distinct and in order.
void MakeDistinct(const Argument& argument, Items& items) {
  const Argument& part = argument.parts.front();
  const auto key = [&](Value item) {
    return argument.type == Type::kMap ? ItemsOf(part, item).front() : item;
  };
  std::ranges::stable_sort(items, {}, key);
  items.erase(std::ranges::unique(items, {}, key).begin(), items.end());
}

Items Mended(const Argument& argument, std::span<const Value> given) {
  Items items(given.begin(), given.end());
  const bool distinct = argument.type == Type::kSet || argument.type == Type::kMap;
  if (distinct) MakeDistinct(argument, items);
  Random random(0);
  for (size_t tries = 0; items.size() < argument.shortest && tries < 64 * argument.shortest;
       ++tries) {
    const Argument& part = PartOf(argument, items, items.size());
    items.push_back(distinct ? SampleSmall(part, 1 + BitLength(tries), random) : Simplest(part));
    if (distinct) MakeDistinct(argument, items);
  }
  items.resize(std::min(items.size(), argument.longest));
  return items;
}

size_t ContentBytes(const Argument& argument, const Items& items) {
  size_t bytes = 0;
  for (size_t i = 0; i < items.size(); ++i) {
    const bool is_structured = IsStructured(PartOf(argument, items, i).type);
    bytes += sizeof(Value) + (is_structured ? 4 + ContentOf(items[i]).value_or("").size() : 0);
  }
  return bytes;
}

// Gives up the last items of a sequence, and otherwise the bulkiest.
void FitInBytes(const Argument& argument, Items& items) {
  for (size_t round = 0; ContentBytes(argument, items) > kMaxContentBytes && round < 2048;
       ++round) {
    if (items.size() > argument.shortest) {
      items.resize(std::max(items.size() * 3 / 4, argument.shortest));
    } else {
      const size_t bulkiest = std::ranges::max_element(items) - items.begin();
      items[bulkiest] = Simplest(PartOf(argument, items, bulkiest));
    }
  }
}

}  // namespace

const Argument& PartOf(const Argument& argument, const Items& items, size_t index) {
  static const Argument character = {"", Type::kCharacter, 0, 0x10ffff};
  static const Argument byte = {"", Type::kCharacter, 0, 0xff};
  static const Argument tag = Argument::Whole("", Type::kU8);
  switch (argument.type) {
    case Type::kStr:
      return character;
    case Type::kBytes:
      return byte;
    case Type::kTuple:
    case Type::kRecord:
      return argument.parts[index];
    case Type::kEither:
      return index == 0 ? tag : argument.parts[Low(items.front())];
    default:
      return argument.parts.front();
  }
}

Items ItemsOfText(const Argument& argument, std::string_view text) {
  Items items(text.size());
  Value* next = items.data();
  for (const char* at = text.begin(); at != text.end();) {
    const auto byte = static_cast<unsigned char>(*at);
    const size_t length =
        byte < 0x80 || argument.type == Type::kBytes ? 0 : CharacterLength({at, text.end()});
    if (length == 0) ++at;
    *next++ = length == 0 ? byte : utf8::unchecked::next(at);
  }
  items.resize(next - items.data());
  return items;
}

std::string_view TextOf(const Argument& argument, Value value) {
  const std::optional<std::string_view> bytes = ContentOf(value);
  return bytes ? *bytes : *ContentOf(Simplest(argument));
}

Items ItemsOf(const Argument& argument, Value value) {
  if (!IsStructured(argument.type)) return {};
  std::string_view bytes = TextOf(argument, value);
  if (IsText(argument.type)) return ItemsOfText(argument, bytes);
  Items items;
  while (!bytes.empty()) {
    const bool is_structured = IsStructured(PartOf(argument, items, items.size()).type);
    items.push_back(TakeField<Value>(bytes));
    if (!is_structured) continue;
    const size_t size = TakeField<uint32_t>(bytes);
    StoreContent(items.back(), bytes.substr(0, size));
    bytes.remove_prefix(size);
  }
  return items;
}

Value Pack(const Argument& argument, std::span<const Value> items) {
  thread_local std::string bytes;
  if (IsText(argument.type)) {
    Packing packing(bytes);
    packing.AddText(argument, items);
    return packing.Finish(true);
  }
  Items mended = Mended(argument, items);
  for (size_t i = 0; i < mended.size(); ++i) {
    const Argument& part = PartOf(argument, mended, i);
    if (IsStructured(part.type) && !ContentOf(mended[i])) mended[i] = Simplest(part);
  }
  FitInBytes(argument, mended);
  Packing packing(bytes);  // Nothing packs from here on, so the buffer is free.
  for (size_t i = 0; i < mended.size(); ++i) {
    const Argument& part = PartOf(argument, mended, i);
    if (IsStructured(part.type)) {
      packing.AddContent(mended[i], *ContentOf(mended[i]));
    } else {
      packing.AddNumber(part, mended[i]);
    }
  }
  return packing.Finish(argument.shortest != argument.longest);
}

Value PackText(const Argument& argument, std::string_view text) {
  ContentFacts facts;
  for (const char byte : text) {
    const CharacterFacts& character = kFactsOfBytes[static_cast<unsigned char>(byte)];
    facts.Count(character.kind, character.complexity);
  }
  const bool has_wide_characters =
      argument.type == Type::kStr && (facts.classes & HandleFacts::kBeyondAscii) != 0;
  if (has_wide_characters || text.size() < argument.shortest || text.size() > argument.longest) {
    return Pack(argument, ItemsOfText(argument, text));
  }
  return facts.Store(text, true);
}

Value Simplest(const Argument& argument) {
  return IsStructured(argument.type) ? Pack(argument, Items()) : argument.Clamp(0);
}

void Revive(const Signature& signature, std::span<Value> inputs) {
  for (size_t position = 0; position < signature.size(); ++position) {
    const Argument& argument = signature[position];
    if (!IsStructured(argument.type)) continue;
    for (size_t i = position; i < inputs.size(); i += signature.size()) {
      if (!ContentOf(inputs[i])) inputs[i] = Simplest(argument);
    }
  }
}

std::optional<Value> FromContent(const Argument& argument, std::string_view content) {
  Items items = IsText(argument.type) ? ItemsOfText(argument, std::exchange(content, "")) : Items();
  while (content.size() >= sizeof(Value) && items.size() < argument.longest) {
    const Argument& part = PartOf(argument, items, items.size());
    std::optional<Value> item = TakeField<Value>(content);
    if (IsStructured(part.type)) {
      if (content.size() < sizeof(uint32_t)) return std::nullopt;
      const size_t size = TakeField<uint32_t>(content);
      if (size > content.size()) return std::nullopt;
      item = FromContent(part, content.substr(0, size));
      content.remove_prefix(size);
    }
    const bool is_tag = argument.type == Type::kEither && items.empty();
    if (!item || !part.Holds(*item) || (is_tag && *item >= std::ssize(argument.parts))) {
      return std::nullopt;
    }
    items.push_back(*item);
  }
  if (!content.empty() || items.size() < argument.shortest || items.size() > argument.longest) {
    return std::nullopt;
  }
  return Pack(argument, items);
}

}  // namespace setbve::inline values
