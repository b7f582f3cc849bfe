// Not part of the API. Turns a C++ result into text, so that equal results give equal text.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>

#include "setbve/detail/parts.h"

// NOLINTBEGIN(bugprone-branch-clone, *-complexity): tables of types, whose order matters.
namespace setbve::detail {

template <typename T>
void RenderNumber(T value, std::string& text) {
  if constexpr (kIsWide<T>) {
    const bool negative = std::is_same_v<T, Int128> && static_cast<Int128>(value) < 0;
    if (negative) text += '-';
    const size_t start = text.size();
    auto rest = negative ? -static_cast<Uint128>(value) : static_cast<Uint128>(value);
    do {
      text.insert(start, 1, static_cast<char>('0' + rest % 10));
    } while ((rest /= 10) != 0);
  } else {
    std::array<char, 64> digits;
    char* const limit = digits.data() + digits.size();
    if constexpr (std::is_floating_point_v<T>) {
      const T size = std::abs(value);
      const bool positional = size == 0 || (size >= 1e-4 && size < 1e16);
      const auto format = positional ? std::chars_format::fixed : std::chars_format::scientific;
      text.append(
          digits.data(),
          std::to_chars(digits.data(), limit, std::isnan(value) ? size : value, format).ptr);
    } else {
      text.append(digits.data(), std::to_chars(digits.data(), limit, +value).ptr);
    }
  }
}

// Functions of numbers keep the terse style, since baselines hold it. It has no structs, an enum is
// its number, and no text is in quotes.
enum class Style { kTerse, kFull };

template <Style kStyle, typename T, typename... Outer>
constexpr bool CanRender();

template <Style kStyle, typename... Outer, typename... Parts>
constexpr bool CanRenderAll(List<Parts...> /*parts*/) {
  return sizeof...(Parts) > 0 && (CanRender<kStyle, Parts, Outer...>() && ...);
}

template <Style kStyle, typename T, typename... Outer>
constexpr bool CanRender() {
  if constexpr (!kHas<Sizing, T>) {
    return false;
  } else if constexpr (kIsAmong<T, Outer...> || kIsWide<T> || std::is_enum_v<T> ||
                       kIsAmong<T, std::monostate, std::tuple<>> ||
                       (kHas<Streaming, T> && !kIsHandle<T>)) {
    return true;
  } else if constexpr (kStyle == Style::kTerse && kIsRecord<T> && !kIsHandle<T>) {
    return false;
  } else {
    return CanRenderAll<kStyle, T, Outer...>(PartsOf<T>());
  }
}

template <Style kStyle = Style::kTerse, typename T>
void Render(const T& value, std::string& text, bool is_part = false);

inline void RenderText(std::string_view value, std::string& text, bool in_quotes) {
  if (!in_quotes) return void(text += value);
  text += '"';
  for (const char c : value) {
    if (c == '"' || c == '\\') text += '\\';
    text += c;
  }
  text += '"';
}

// A container or a tuple.
template <Style kStyle, typename T>
void RenderParts(const T& value, std::string& text) {
  std::vector<std::string> parts;
  if constexpr (kHas<Iteration, T>) {
    for (const auto& item : value) Render<kStyle>(item, parts.emplace_back(), true);
  } else {
    std::apply(
        [&](const auto&... items) { (Render<kStyle>(items, parts.emplace_back(), true), ...); },
        value);
  }
  if constexpr (kHas<Hashing, T>) std::sort(parts.begin(), parts.end());
  text += kHas<Iteration, T> ? '[' : '(';
  for (size_t i = 0; i < parts.size(); ++i) text.append(i == 0 ? "" : ", ").append(parts[i]);
  text += kHas<Iteration, T> ? ']' : ')';
}

template <typename T>
void RenderRecord(const T& record, std::string& text) {
  const Names& names = names_of<T>;
  size_t place = 0;
  const auto render = [&](const auto& field) {
    if (place > 0) text += ", ";
    if (place < names.members.size()) text.append(".").append(names.members[place]).append(" = ");
    Render<Style::kFull>(field, text, true);
    ++place;
  };
  text.append(names.label) += '{';
  std::apply([&](const auto&... fields) { (render(fields), ...); }, FieldsOf(record));
  text += '}';
}

template <Style kStyle, typename T>
void RenderEnum(T value, std::string& text) {
  const auto number = static_cast<std::underlying_type_t<T>>(value);
  if constexpr (kStyle == Style::kFull) {
    const Names& names = names_of<T>;
    for (size_t i = 0; i < names.values.size(); ++i) {
      if (names.values[i] == static_cast<Int128>(number)) return void(text += names.members[i]);
    }
  }
  RenderNumber(number, text);
}

template <Style kStyle, typename T>
void Render(const T& value, std::string& text, bool is_part) {
  [[maybe_unused]] const bool in_quotes = is_part && kStyle == Style::kFull;
  if constexpr (std::is_same_v<T, bool>) {
    text += value ? "true" : "false";
  } else if constexpr ((std::is_arithmetic_v<T> && !std::is_same_v<T, char>) || kIsWide<T>) {
    RenderNumber(value, text);
  } else if constexpr (kIsText<T> && std::is_pointer_v<T>) {
    RenderText(value == nullptr ? "nullptr" : value, text, in_quotes && value != nullptr);
  } else if constexpr (kIsText<T> && std::is_array_v<T>) {
    const std::string_view all(value, sizeof value);
    RenderText(all.substr(0, all.find('\0')), text, in_quotes);
  } else if constexpr (kIsText<T>) {
    RenderText(value, text, in_quotes);
  } else if constexpr (std::is_array_v<T>) {
    RenderParts<kStyle>(value, text);
  } else if constexpr (kIsHandle<T>) {
    if (value) return Render<kStyle>(*value, text, is_part);
    text += kIsA<T, std::optional> ? "nullopt" : "nullptr";
  } else if constexpr (std::is_enum_v<T> && (kStyle == Style::kFull || !kHas<Streaming, T>)) {
    RenderEnum<kStyle>(value, text);
  } else if constexpr (kHas<Streaming, T>) {
    std::ostringstream stream;
    stream << value;
    text += stream.str();
  } else if constexpr (std::is_same_v<T, std::monostate>) {
    text += "monostate";
  } else if constexpr (kIsA<T, std::variant>) {
    std::visit([&](const auto& held) { Render<kStyle>(held, text, is_part); }, value);
  } else if constexpr (kIsRecord<T>) {
    RenderRecord(value, text);
  } else {
    RenderParts<kStyle>(value, text);
  }
}

}  // namespace setbve::detail
// NOLINTEND(bugprone-branch-clone, *-complexity)
