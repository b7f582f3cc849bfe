// Not part of the API. Turns a C++ result into text, so that equal results give equal text.
#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <variant>
#include <vector>

namespace setbve::detail {

__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;

template <typename T, template <typename...> class Template>
inline constexpr bool kIsA = false;
template <template <typename...> class Template, typename... Parts>
inline constexpr bool kIsA<Template<Parts...>, Template> = true;

template <typename T>
concept Wide = std::is_same_v<T, Int128> || std::is_same_v<T, Uint128>;
template <typename T>
concept Streamable = requires(std::ostream& out, const T& value) {
  out << value;
};
template <typename T>
concept Iterable = requires(const T& value) {
  std::begin(value) != std::end(value);
};

template <typename T>
void RenderNumber(T value, std::string& text) {
  if constexpr (Wide<T>) {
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

template <typename T>
concept Text = std::is_convertible_v<T, std::string_view>;
template <typename T>
concept Handle = !Text<T> && (kIsA<T, std::optional> || requires(const T& value) {
  value == nullptr;
  *value;
});

template <typename T>
constexpr bool CanRender();

template <template <typename...> class Template, typename... Parts>
constexpr bool CanRenderParts(const Template<Parts...>* /*whole*/) {
  return (CanRender<std::remove_cvref_t<Parts>>() && ...);
}

template <typename T>
constexpr bool CanRender() {
  if constexpr (Handle<T>) {
    return CanRender<std::remove_cvref_t<decltype(*std::declval<const T&>())>>();
  } else if constexpr (Wide<T> || std::is_enum_v<T> || Streamable<T>) {
    return true;
  } else if constexpr (Iterable<T>) {
    return CanRender<std::remove_cvref_t<decltype(*std::begin(std::declval<const T&>()))>>();
  } else if constexpr (kIsA<T, std::variant> || kIsA<T, std::pair> || kIsA<T, std::tuple>) {
    return CanRenderParts(static_cast<const T*>(nullptr));
  } else {
    return false;
  }
}

template <typename T>
void Render(const T& value, std::string& text);

// A container or a tuple.
template <typename T>
void RenderParts(const T& value, std::string& text) {
  std::vector<std::string> parts;
  if constexpr (Iterable<T>) {
    for (const auto& item : value) Render(item, parts.emplace_back());
  } else {
    std::apply([&](const auto&... items) { (Render(items, parts.emplace_back()), ...); }, value);
  }
  if constexpr (requires { typename T::hasher; }) std::sort(parts.begin(), parts.end());
  text += Iterable<T> ? '[' : '(';
  for (size_t i = 0; i < parts.size(); ++i) text.append(i == 0 ? "" : ", ").append(parts[i]);
  text += Iterable<T> ? ']' : ')';
}

template <typename T>
void Render(const T& value, std::string& text) {
  if constexpr (std::is_same_v<T, bool>) {
    text += value ? "true" : "false";
  } else if constexpr ((std::is_arithmetic_v<T> && !std::is_same_v<T, char>) || Wide<T>) {
    RenderNumber(value, text);
  } else if constexpr (Text<T> && std::is_pointer_v<T>) {
    text += value == nullptr ? "nullptr" : value;
  } else if constexpr (Text<T>) {
    text += std::string_view(value);
  } else if constexpr (Handle<T>) {
    if (value) return Render(*value, text);
    text += kIsA<T, std::optional> ? "nullopt" : "nullptr";
  } else if constexpr (Streamable<T>) {
    std::ostringstream stream;
    stream << value;
    text += stream.str();
  } else if constexpr (std::is_enum_v<T>) {
    RenderNumber(static_cast<std::underlying_type_t<T>>(value), text);
  } else if constexpr (kIsA<T, std::variant>) {
    std::visit([&](const auto& held) { Render(held, text); }, value);
  } else {
    RenderParts(value, text);
  }
}

}  // namespace setbve::detail
