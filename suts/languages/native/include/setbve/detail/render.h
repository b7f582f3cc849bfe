// Not part of the API. Turns a C++ result into text, so that equal results give equal text.
// This and call.h are C++17, since they are compiled with the subject, under its flags.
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
using Plain = std::remove_cv_t<std::remove_reference_t<T>>;

// Whether Expression<T> compiles.
template <template <typename> class Expression, typename T, typename = void>
inline constexpr bool kHas = false;
template <template <typename> class Expression, typename T>
inline constexpr bool kHas<Expression, T, std::void_t<Expression<T>>> = true;

template <typename T>
using Streaming = decltype(std::declval<std::ostream&>() << std::declval<const T&>());
template <typename T>
using Iteration =
    decltype(std::begin(std::declval<const T&>()) != std::end(std::declval<const T&>()));
template <typename T>
using Pointing = decltype(void(std::declval<const T&>() == nullptr), *std::declval<const T&>());
template <typename T>
using Hashing = typename T::hasher;

template <typename T>
inline constexpr bool kIsWide = std::is_same_v<T, Int128> || std::is_same_v<T, Uint128>;
template <typename T>
inline constexpr bool kIsText = std::is_convertible_v<T, std::string_view>;
template <typename T>
inline constexpr bool kIsHandle = !kIsText<T> && (kIsA<T, std::optional> || kHas<Pointing, T>);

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

template <typename T>
constexpr bool CanRender();

template <template <typename...> class Template, typename... Parts>
constexpr bool CanRenderParts(const Template<Parts...>* /*whole*/) {
  return (CanRender<Plain<Parts>>() && ...);
}

template <typename T>
constexpr bool CanRender() {
  if constexpr (kIsHandle<T>) {
    return CanRender<Plain<decltype(*std::declval<const T&>())>>();
  } else if constexpr (kIsWide<T> || std::is_enum_v<T> || kHas<Streaming, T>) {
    return true;
  } else if constexpr (kHas<Iteration, T>) {
    return CanRender<Plain<decltype(*std::begin(std::declval<const T&>()))>>();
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
  if constexpr (kHas<Iteration, T>) {
    for (const auto& item : value) Render(item, parts.emplace_back());
  } else {
    std::apply([&](const auto&... items) { (Render(items, parts.emplace_back()), ...); }, value);
  }
  if constexpr (kHas<Hashing, T>) std::sort(parts.begin(), parts.end());
  text += kHas<Iteration, T> ? '[' : '(';
  for (size_t i = 0; i < parts.size(); ++i) text.append(i == 0 ? "" : ", ").append(parts[i]);
  text += kHas<Iteration, T> ? ']' : ')';
}

template <typename T>
void Render(const T& value, std::string& text) {
  if constexpr (std::is_same_v<T, bool>) {
    text += value ? "true" : "false";
  } else if constexpr ((std::is_arithmetic_v<T> && !std::is_same_v<T, char>) || kIsWide<T>) {
    RenderNumber(value, text);
  } else if constexpr (kIsText<T> && std::is_pointer_v<T>) {
    text += value == nullptr ? "nullptr" : value;
  } else if constexpr (kIsText<T>) {
    text += std::string_view(value);
  } else if constexpr (kIsHandle<T>) {
    if (value) return Render(*value, text);
    text += kIsA<T, std::optional> ? "nullopt" : "nullptr";
  } else if constexpr (kHas<Streaming, T>) {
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
