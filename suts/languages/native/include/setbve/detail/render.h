// Not part of the API. One walk over a C++ result, which gives its text or its value. Equal results
// give equal texts.
#pragma once

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <sstream>
#include <utility>

#include "setbve/detail/writer.h"

// NOLINTBEGIN(bugprone-branch-clone, *-complexity): tables of types, whose order matters.
namespace setbve::detail {

template <typename T>
inline constexpr bool kIsByte = kIsAmong<T, unsigned char, std::byte>;
template <typename T>
using Keying = typename T::key_type;
template <typename T>
using Mapping = typename T::mapped_type;

// It is declared here since <sys/mman.h> would bring names that the subject may use for itself.
extern "C" int SetbveMincore(size_t page, size_t size, unsigned char* resident) __asm__("mincore");

// A pointer that the function did not hand out itself: a field of a C struct, or a private one. It
// may never have been set, so it is followed only into memory that exists.
template <typename T>
class Link {
 public:
  Link() = default;
  explicit Link(const T* target) : target_(target) {}

  const T& operator*() const { return *target_; }
  bool operator==(std::nullptr_t) const { return target_ == nullptr; }
  explicit operator bool() const { return target_ != nullptr; }

  bool IsMapped() const {
    unsigned char resident = 0;
    // Only the start of a page is taken, and pages have 4, 16 or 64 KiB.
    for (size_t page = 1 << 12; page <= 1 << 16; page *= 4) {
      if (SetbveMincore(reinterpret_cast<size_t>(target_) & -page, 1, &resident) == 0) return true;
      if (errno != EINVAL) break;
    }
    return false;
  }

 private:
  const T* target_;
};

// For a class whose members a shim has opened up (see shim.cc), Exposed<T>::Tie gives them all.
template <typename T, typename = void>
struct Exposed {};
template <typename T>
using Exposure = decltype(Exposed<T>::Tie(std::declval<const T&>()));

// A smart pointer to an array or to void, which would print its address.
template <typename T>
using Owning = std::enable_if_t<!std::is_same_v<typename T::element_type, char>,
                                decltype(static_cast<const void*>(std::declval<const T&>().get()))>;

// Functions of numbers keep the terse style, since baselines hold it. It has no structs, an enum is
// its number, and no text is in quotes. Only CanRender takes kWithClasses: kFull, or else exposed.
enum class Style { kTerse, kFull, kWithClasses };

template <Style kStyle, typename T, typename... Outer>
constexpr bool CanRender();

template <Style kStyle, typename... Outer, typename... Parts>
constexpr bool CanRenderAll(List<Parts...> /*parts*/) {
  return sizeof...(Parts) > 0 && (CanRender<kStyle, Parts, Outer...>() && ...);
}

// Whether all of it shows. What lies behind a Link or within an exposed class may be opaque.
template <Style kStyle, typename T, typename... Outer>
constexpr bool CanRender() {
  if constexpr (!kHas<Sizing, T>) {
    return false;
  } else if constexpr (kIsAmong<T, Outer...> || kIsWide<T> || std::is_enum_v<T> || kIsA<T, Link> ||
                       kIsAmong<T, std::monostate, std::tuple<>> ||
                       (kHas<Streaming, T> && !kIsHandle<T>)) {
    return true;
  } else if constexpr (kStyle == Style::kWithClasses && kHas<Exposure, T>) {
    return true;
  } else if constexpr (kStyle == Style::kTerse && kIsRecord<T> && !kIsHandle<T>) {
    return false;
  } else {
    return CanRenderAll<kStyle, T, Outer...>(PartsOf<T>());
  }
}

// Whether its value is made of its exposed members. Its text is too, unless it prints itself.
template <typename T>
constexpr bool ShowsMembers() {
  if constexpr (!kHas<Exposure, T>) {
    return false;
  } else if constexpr (kIsText<T> || kIsHandle<T>) {
    return false;
  } else if constexpr (kHas<Streaming, T>) {
    return true;
  } else {
    return !kHas<Iteration, T> && !kIsRecord<T>;
  }
}

template <typename T>
std::string_view SpellingOf() {
  const std::string_view whole = __PRETTY_FUNCTION__;
  const std::string_view rest = whole.substr(whole.find("T = ") + 4);
  return rest.substr(0, std::min(rest.find(';'), rest.size() - 1));
}

template <Style kStyle = Style::kTerse, typename T>
void Render(const T& value, Writer& out, bool is_part = false);

template <Style kStyle, typename T>
void RenderItems(const T& items, Writer& out) {
  if constexpr (kIsByte<Plain<decltype(*std::begin(items))>> && !kHas<Keying, T>) {
    if (out.as_value()) return out.BytesAsValue(items);
  }
  std::string& text = out.text();
  out.Put("[", kHas<Mapping, T> ? "{\"map\":[" : kHas<Keying, T> ? "{\"set\":[" : "[");
  const char* separator = "";
  if constexpr (kHas<Hashing, T>) {
    const size_t start = text.size();
    std::vector<std::string> parts;
    for (const auto& item : items) {
      Render<kStyle>(item, out, true);
      parts.push_back(text.substr(start));
      text.resize(start);
    }
    std::sort(parts.begin(), parts.end());
    for (const std::string& part : parts) text.append(std::exchange(separator, ", ")) += part;
  } else {
    for (const auto& item : items) {
      text += std::exchange(separator, ", ");
      Render<kStyle>(item, out, true);
    }
  }
  out.Put("]", kHas<Keying, T> ? "]}" : "]");
}

template <Style kStyle, typename T>
void RenderTuple(const T& tuple, Writer& out) {
  const char* separator = "";
  const auto render = [&](const auto& item) {
    out.text() += std::exchange(separator, ", ");
    Render<kStyle>(item, out, true);
  };
  out.Put("(", "[");
  std::apply([&](const auto&... items) { (render(items), ...); }, tuple);
  out.Put(")", "]");
}

[[gnu::noinline]] inline void OpenField(const Names& names, size_t place, Writer& out) {
  if (place > 0) out.Put(", ", "],");
  const char* const name = place < names.members.size() ? names.members[place].c_str() : "";
  if (out.as_value()) {
    out.text().append("[\"").append(name).append("\",");
  } else if (*name != '\0') {
    out.text().append(".").append(name).append(" = ");
  }
}

// REQUIRES: there is at least one field.
template <typename Fields>
void RenderFields(const Names& names, const Fields& fields, Writer& out) {
  size_t place = 0;
  const auto render = [&](const auto& field) {
    OpenField(names, place++, out);
    Render<Style::kFull>(field, out, true);
  };
  out.Put("", "{\"class\":");
  out.Text(names.label, false);
  out.Put("{", ",\"fields\":[");
  std::apply([&](const auto&... each) { (render(each), ...); }, fields);
  out.Put("}", "]]}");
}

template <Style kStyle, typename T>
void RenderEnum(T value, Writer& out) {
  const auto number = static_cast<std::underlying_type_t<T>>(value);
  if constexpr (kStyle == Style::kFull) {
    const Names& names = names_of<T>;
    for (size_t i = 0; i < names.values.size(); ++i) {
      if (names.values[i] == static_cast<Int128>(number)) return out.Text(names.members[i], false);
    }
  }
  out.Number(number);
}

inline void RenderAddress(const void* pointer, Writer& out) {
  if (pointer == nullptr) return out.Put("0", "null");
  if (!out.Offset(pointer, 0)) out.Address();
}

// A pointer of any kind, or an optional. REQUIRES: it is not empty.
template <Style kStyle, typename T>
void RenderTarget(const T& handle, Writer& out, bool is_part) {
  using Target = Plain<decltype(*handle)>;
  if constexpr (!kHas<Sizing, Target> || std::is_function_v<Target>) {
    out.Address();
  } else if constexpr (kIsA<T, std::optional> || !std::is_lvalue_reference_v<decltype(*handle)>) {
    Render<kStyle>(*handle, out, is_part);
  } else {
    if constexpr (kIsA<T, Link>) {
      if (!handle.IsMapped()) return out.Address();
    }
    const auto* const address = const_cast<const Target*>(__builtin_addressof(*handle));
    if (out.Offset(address, sizeof(Target))) return;
    // Only through a class can pointers lead in a circle.
    if (std::is_class_v<Target> && !out.Enter(address, sizeof(Target))) return;
    Render<kStyle>(*handle, out, is_part);
    if (std::is_class_v<Target>) out.Leave();
  }
}

template <Style kStyle, typename T>
void Render(const T& value, Writer& out, bool is_part) {
  [[maybe_unused]] const bool in_quotes = is_part && kStyle == Style::kFull;
  if constexpr (std::is_same_v<T, bool>) {
    out.text() += value ? "true" : "false";
  } else if constexpr (std::is_same_v<T, char>) {
    out.Text({&value, 1}, false);
  } else if constexpr (std::is_arithmetic_v<T> || kIsWide<T>) {
    out.Number(value);
  } else if constexpr (kIsText<T> && std::is_pointer_v<T>) {
    if (value == nullptr) return out.Put("nullptr", "null");
    if (!out.Offset(value, Writer::kUpToZero)) out.Text(value, in_quotes);
  } else if constexpr (kIsText<T> && std::is_array_v<T>) {
    const std::string_view all(value, sizeof value);
    out.Text(all.substr(0, all.find('\0')), in_quotes);
  } else if constexpr (kIsText<T>) {
    out.Text(value, in_quotes);
  } else if constexpr (std::is_array_v<T>) {
    RenderItems<kStyle>(value, out);
  } else if constexpr (kIsHandle<T>) {
    if (value) return RenderTarget<kStyle>(value, out, is_part);
    out.Put(kIsA<T, std::optional> ? "nullopt" : kIsA<T, Link> ? "0" : "nullptr", "null");
  } else if constexpr (kIsAmong<T, void*, const void*>) {
    RenderAddress(value, out);
  } else if constexpr (kHas<Owning, T>) {
    RenderAddress(value.get(), out);
  } else if constexpr (std::is_enum_v<T> && (kStyle == Style::kFull || !kHas<Streaming, T>)) {
    RenderEnum<kStyle>(value, out);
  } else if constexpr (kHas<Streaming, T>) {
    if constexpr (ShowsMembers<T>()) {
      if (out.as_value()) return RenderFields(names_of<T>, Exposed<T>::Tie(value), out);
    } else if constexpr (std::is_enum_v<T>) {
      if (out.as_value()) return RenderEnum<kStyle>(value, out);
    }
    std::ostringstream stream;
    stream << value;
    out.Text(stream.str(), false);
  } else if constexpr (std::is_same_v<T, std::monostate>) {
    out.Put("monostate", "null");
  } else if constexpr (kIsA<T, std::variant>) {
    std::visit([&](const auto& held) { Render<kStyle>(held, out, is_part); }, value);
  } else if constexpr (kIsRecord<T>) {
    RenderFields(names_of<T>, FieldsOf(value), out);
  } else if constexpr (kHas<Iteration, T>) {
    RenderItems<kStyle>(value, out);
  } else if constexpr (kIsTuple<T>) {
    RenderTuple<kStyle>(value, out);
  } else if constexpr (ShowsMembers<T>()) {
    RenderFields(names_of<T>, Exposed<T>::Tie(value), out);
  } else {
    out.Opaque("…", SpellingOf<T>());
  }
}

}  // namespace setbve::detail
// NOLINTEND(bugprone-branch-clone, *-complexity)
