// Not part of the API. Makes C++ values from a Reader, and names their types as `--args` does.
// Containers are known by what they can do, so those of other libraries work too.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "setbve/detail/reader.h"
#include "setbve/detail/render.h"

// NOLINTBEGIN(bugprone-branch-clone, *-complexity): tables of types, whose order matters.
namespace setbve::detail {

// A pointer with its length.
template <typename T>
struct Row {
  using value_type = T;  // NOLINT(readability-identifier-naming)

  Row() = default;
  Row(T* items, size_t length) : first(items), count(length) {}
  T* begin() const { return first; }
  T* end() const { return first + count; }
  T* data() const { return first; }

  T* first = nullptr;
  size_t count = 0;
};

template <typename T>
using Item = std::remove_cv_t<typename T::value_type>;
template <typename T>
using Viewing = std::enable_if_t<std::is_trivially_destructible_v<T>,
                                 decltype(T(std::declval<Item<T>*>(), size_t()).data())>;
template <typename T>
using Spelling = std::enable_if_t<std::is_same_v<Item<T>, char>, decltype(T("", 0).substr(0))>;
template <typename T>
using Inserting =
    decltype(std::declval<T&>().insert(std::declval<T&>().end(), std::declval<Item<T>>()));

template <typename T>
inline constexpr bool kIsNumber = std::is_arithmetic_v<T> || std::is_enum_v<T> || kIsWide<T>;
// How many items an array has, and 0 for any other type.
template <typename T>
inline constexpr size_t kExtent = std::extent_v<T>;
template <typename T, size_t kSize>
inline constexpr size_t kExtent<std::array<T, kSize>> = kSize;

enum class Shape {
  kUnknown,
  kNumber,
  kCString,
  kText,
  kBytes,
  kArray,
  kList,
  kTuple,
  kRecord,
  kOptional,
  kVariant,
  kMonostate
};

template <typename T>
constexpr Shape ShapeOf() {
  if constexpr (kIsNumber<T>) {
    return Shape::kNumber;
  } else if constexpr (!kHas<Sizing, T>) {
    return Shape::kUnknown;
  } else if constexpr (kIsText<T> && (std::is_pointer_v<T> || std::is_array_v<T>)) {
    return Shape::kCString;
  } else if constexpr (kHas<Spelling, T> || std::is_same_v<T, Row<char>>) {
    return Shape::kText;
  } else if constexpr (kExtent<T> > 0) {
    return Shape::kArray;
  } else if constexpr (!std::is_default_constructible_v<T>) {
    return Shape::kUnknown;
  } else if constexpr (kHas<Viewing, T> || kHas<Inserting, T>) {
    return kIsByte<Item<T>> && !kHas<Keying, T> ? Shape::kBytes : Shape::kList;
  } else if constexpr (kIsA<T, std::variant>) {
    return std::variant_size_v<T> > 1 ? Shape::kVariant : Shape::kUnknown;
  } else {
    return kIsA<T, std::optional>              ? Shape::kOptional
           : std::is_same_v<T, std::monostate> ? Shape::kMonostate
           : kIsTuple<T>                       ? Shape::kTuple
           : kIsRecord<T>                      ? Shape::kRecord
                                               : Shape::kUnknown;
  }
}

template <typename T, typename... Outer>
constexpr bool CanMake();

template <typename... Outer, typename... Parts>
constexpr bool CanMakeAll(List<Parts...> /*parts*/) {
  return sizeof...(Parts) > 0 && (CanMake<Parts, Outer...>() && ...);
}

// A type that holds itself cannot be made.
template <typename T, typename... Outer>
constexpr bool CanMake() {
  if constexpr (kIsAmong<T, Outer...> || ShapeOf<T>() == Shape::kUnknown) {
    return false;
  } else if constexpr (ShapeOf<T>() <= Shape::kBytes || ShapeOf<T>() == Shape::kMonostate) {
    return true;
  } else {
    return CanMakeAll<T, Outer...>(PartsOf<T>());
  }
}

template <typename T>
std::string NumberName() {
  if constexpr (std::is_enum_v<T>) {
    return NumberName<std::underlying_type_t<T>>();
  } else if constexpr (std::is_same_v<T, bool>) {
    return "bool";
  } else if constexpr (std::is_floating_point_v<T>) {
    return sizeof(T) == 4 ? "f32" : "f64";
  } else if constexpr (kIsWide<T>) {
    return std::is_same_v<T, Int128> ? "i128" : "i128=0..170141183460469231731687303715884105727";
  } else {
    return (std::is_signed_v<T> ? "i" : "u") + std::to_string(8 * sizeof(T));
  }
}

// `labels` gets those of its records and choices, each after a tab.
template <typename T>
[[gnu::cold]] std::string TypeName(std::string& labels);

template <typename... Parts>
[[gnu::cold]] std::string PartNames(List<Parts...> /*parts*/, std::string& labels,
                                    const std::vector<std::string>& fields = {}) {
  std::string text;
  size_t place = 0;
  for (const std::string& part : {TypeName<Parts>(labels)...}) {
    text += place == 0 ? '[' : ',';
    if (place < fields.size()) text.append(fields[place]) += ':';
    text += part;
    ++place;
  }
  return text + ']';
}

template <typename T>
std::string TypeName(std::string& labels) {
  constexpr Shape kShape = ShapeOf<T>();
  if constexpr (std::is_enum_v<T>) {
    if (names_of<T>.members.empty()) return NumberName<T>();
    labels.append("\t").append(names_of<T>.label);
    std::string text;
    for (const std::string& name : names_of<T>.members) text.append(",").append(name);
    return "choice[" + text.substr(1) + ']';
  } else if constexpr (kShape == Shape::kNumber) {
    return NumberName<T>();
  } else if constexpr (kShape == Shape::kCString && std::is_array_v<T>) {
    return "str=0.." + std::to_string(std::min<size_t>(sizeof(T) - 1, 4096));
  } else if constexpr (kShape <= Shape::kBytes) {
    return kShape == Shape::kBytes ? "bytes" : "str";
  } else if constexpr (kShape == Shape::kArray) {
    return "list" + PartNames(PartsOf<T>(), labels) + '=' + std::to_string(kExtent<T>);
  } else if constexpr (kShape == Shape::kList && kHas<Mapping, T>) {
    return "map" + PartNames(PartsOf<Item<T>>(), labels);
  } else if constexpr (kShape == Shape::kRecord) {
    if (names_of<T>.members.empty()) return "tuple" + PartNames(PartsOf<T>(), labels);
    labels.append("\t").append(names_of<T>.label);
    return "record" + PartNames(PartsOf<T>(), labels, names_of<T>.members);
  } else if constexpr (kShape == Shape::kMonostate) {
    labels += "\tstd";
    return "choice[monostate]";
  } else {
    return (kShape == Shape::kOptional  ? "optional"
            : kShape == Shape::kVariant ? "either"
            : kShape == Shape::kTuple   ? "tuple"
            : kHas<Keying, T>           ? "set"
                                        : "list") +
           PartNames(PartsOf<T>(), labels);
  }
}

template <typename T>
void Make(Reader& reader, T& value);

template <typename T>
void MakeEnum(Reader& reader, T& value) {
  if (!reader.IsAtText()) return void(value = reader.Number<T>());
  const Names& names = names_of<T>;
  const auto found = std::find(names.members.begin(), names.members.end(), reader.Text());
  if (found == names.members.end()) throw Unfit{kMisfit};
  value = static_cast<T>(names.values[found - names.members.begin()]);
}

template <typename T>
void MakeCString(Reader& reader, T& value) {
  const std::string_view text = reader.Text();
  if (text.find('\0') != std::string_view::npos) throw Unfit{kZeroByte};
  if constexpr (std::is_array_v<T>) {
    value[text.copy(value, sizeof value - 1)] = '\0';
  } else {
    char* const copy = reader.Allocate<char>(text.size() + 1);
    text.copy(copy, text.size());
    value = copy;
  }
}

template <typename T>
void MakeText(Reader& reader, std::string_view text, T& value) {
  const auto* const items = reinterpret_cast<const Item<T>*>(text.data());
  if constexpr (kHas<Viewing, T>) {
    auto* const copy = reader.Allocate<Item<T>>(text.size());
    std::copy_n(items, text.size(), copy);
    value = T(copy, text.size());
  } else {
    value = T(items, items + text.size());
  }
}

template <typename T>
void MakeList(Reader& reader, T& value) {
  if constexpr (kHas<Viewing, T>) {
    std::vector<Item<T>> items;
    MakeList(reader, items);
    auto* const copy = reader.Allocate<Item<T>>(items.size());
    std::move(items.begin(), items.end(), copy);
    value = T(copy, items.size());
  } else {
    value = T();
    for (reader.Open(); reader.HasMore();) {
      Item<T> item{};
      Make(reader, item);
      value.insert(value.end(), std::move(item));
    }
    reader.Close();
    if constexpr (kIsA<T, std::vector>) value.shrink_to_fit();
  }
}

template <typename Fields>
void MakeFields(Reader& reader, Fields&& fields) {
  const bool has_keys = reader.Open();
  const auto make = [&](auto& field) {
    if (has_keys) reader.Text();
    Make(reader, const_cast<Plain<decltype(field)>&>(field));
  };
  std::apply([&](auto&... each) { (make(each), ...); }, fields);
  reader.Close();
}

template <typename T, size_t... kIndex>
void MakeVariant(Reader& reader, T& value, std::index_sequence<kIndex...> /*all*/) {
  reader.Open();
  const Int128 index = ParseInteger(reader.Text());
  ((index == kIndex ? Make(reader, value.template emplace<kIndex>()) : void()), ...);
  reader.Close();
}

template <typename T>
void Make(Reader& reader, T& value) {
  constexpr Shape kShape = ShapeOf<T>();
  if constexpr (std::is_enum_v<T>) {
    MakeEnum(reader, value);
  } else if constexpr (kShape == Shape::kNumber) {
    value = reader.Number<T>();
  } else if constexpr (kShape == Shape::kCString) {
    MakeCString(reader, value);
  } else if constexpr (kShape == Shape::kText || kShape == Shape::kBytes) {
    MakeText(reader, kShape == Shape::kText ? reader.Text() : reader.Bytes(), value);
  } else if constexpr (kShape == Shape::kArray) {
    reader.Open();
    for (auto& item : value) Make(reader, item);
    reader.Close();
  } else if constexpr (kShape == Shape::kList) {
    MakeList(reader, value);
  } else if constexpr (kShape == Shape::kTuple) {
    MakeFields(reader, value);
  } else if constexpr (kShape == Shape::kRecord) {
    MakeFields(reader, FieldsOf(value));
  } else if constexpr (kShape == Shape::kOptional) {
    value.reset();
    if (!reader.TakeNull()) Make(reader, value.emplace());
  } else if constexpr (kShape == Shape::kVariant) {
    MakeVariant(reader, value, std::make_index_sequence<std::variant_size_v<T>>());
  } else {
    reader.Text();
  }
}

}  // namespace setbve::detail
// NOLINTEND(bugprone-branch-clone, *-complexity)
