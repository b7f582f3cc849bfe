// Not part of the API. What a C++ type is made of.
// These headers are C++17, since they are compiled with the subject, under its flags.
#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <variant>
#include <vector>

// NOLINTBEGIN(bugprone-branch-clone, *-complexity): tables of types, whose order matters.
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
using Sizing = decltype(sizeof(T));

template <typename T>
inline constexpr bool kIsWide = std::is_same_v<T, Int128> || std::is_same_v<T, Uint128>;
template <typename T>
inline constexpr bool kIsText = std::is_convertible_v<T, std::string_view>;
template <typename T>
inline constexpr bool kIsHandle = !kIsText<T> && !std::is_void_v<std::remove_pointer_t<T>> &&
                                  (kIsA<T, std::optional> || kHas<Pointing, T>);

template <typename T>
inline constexpr bool kIsTuple = kIsA<T, std::pair> || kIsA<T, std::tuple>;
template <typename T, typename... Others>
inline constexpr bool kIsAmong = (std::is_same_v<T, Others> || ...);

template <typename... Types>
struct List {};

// A struct has as many fields as it takes empty braces. The language can say neither that nor a
// structured binding for any number, so each number is spelled out.
template <size_t kCount>
struct Arity;

// clang-format off
#define SETBVE_1(m) m(1)
#define SETBVE_2(m) SETBVE_1(m), m(2)
#define SETBVE_3(m) SETBVE_2(m), m(3)
#define SETBVE_4(m) SETBVE_3(m), m(4)
#define SETBVE_5(m) SETBVE_4(m), m(5)
#define SETBVE_6(m) SETBVE_5(m), m(6)
#define SETBVE_7(m) SETBVE_6(m), m(7)
#define SETBVE_8(m) SETBVE_7(m), m(8)
#define SETBVE_9(m) SETBVE_8(m), m(9)
#define SETBVE_10(m) SETBVE_9(m), m(10)
#define SETBVE_11(m) SETBVE_10(m), m(11)
#define SETBVE_12(m) SETBVE_11(m), m(12)
#define SETBVE_13(m) SETBVE_12(m), m(13)
#define SETBVE_14(m) SETBVE_13(m), m(14)
#define SETBVE_15(m) SETBVE_14(m), m(15)
#define SETBVE_16(m) SETBVE_15(m), m(16)
#define SETBVE_17(m) SETBVE_16(m), m(17)
#define SETBVE_18(m) SETBVE_17(m), m(18)
#define SETBVE_19(m) SETBVE_18(m), m(19)
#define SETBVE_20(m) SETBVE_19(m), m(20)
#define SETBVE_21(m) SETBVE_20(m), m(21)
#define SETBVE_22(m) SETBVE_21(m), m(22)
#define SETBVE_23(m) SETBVE_22(m), m(23)
#define SETBVE_24(m) SETBVE_23(m), m(24)
#define SETBVE_25(m) SETBVE_24(m), m(25)
#define SETBVE_26(m) SETBVE_25(m), m(26)
#define SETBVE_27(m) SETBVE_26(m), m(27)
#define SETBVE_28(m) SETBVE_27(m), m(28)
#define SETBVE_29(m) SETBVE_28(m), m(29)
#define SETBVE_30(m) SETBVE_29(m), m(30)
#define SETBVE_31(m) SETBVE_30(m), m(31)
#define SETBVE_32(m) SETBVE_31(m), m(32)
#define SETBVE_33(m) SETBVE_32(m), m(33)
#define SETBVE_BRACES(i) {}
#define SETBVE_FIELD(i) field##i
#define SETBVE_ARITY(n) template <> struct Arity<n> { \
  template <typename T> using Fitting = decltype(T{SETBVE_##n(SETBVE_BRACES)}); \
  template <typename T> static auto Tie(T& whole) { \
    auto& [SETBVE_##n(SETBVE_FIELD)] = whole; \
    return std::tie(SETBVE_##n(SETBVE_FIELD)); } };
SETBVE_ARITY(1) SETBVE_ARITY(2) SETBVE_ARITY(3) SETBVE_ARITY(4) SETBVE_ARITY(5)
SETBVE_ARITY(6) SETBVE_ARITY(7) SETBVE_ARITY(8) SETBVE_ARITY(9) SETBVE_ARITY(10)
SETBVE_ARITY(11) SETBVE_ARITY(12) SETBVE_ARITY(13) SETBVE_ARITY(14) SETBVE_ARITY(15)
SETBVE_ARITY(16) SETBVE_ARITY(17) SETBVE_ARITY(18) SETBVE_ARITY(19) SETBVE_ARITY(20)
SETBVE_ARITY(21) SETBVE_ARITY(22) SETBVE_ARITY(23) SETBVE_ARITY(24) SETBVE_ARITY(25)
SETBVE_ARITY(26) SETBVE_ARITY(27) SETBVE_ARITY(28) SETBVE_ARITY(29) SETBVE_ARITY(30)
SETBVE_ARITY(31) SETBVE_ARITY(32) SETBVE_ARITY(33)
inline constexpr size_t kMostFields = 32;
// clang-format on

template <typename T>
struct AnyBase {
  template <typename Base,
            typename = std::enable_if_t<std::is_base_of_v<Base, T> && !std::is_same_v<Base, T>>>
  operator Base() const;  // NOLINT(google-explicit-constructor)
};
template <typename T>
using Inheriting = decltype(T{AnyBase<T>()});

// Zero unless it is a plain struct.
template <typename T, size_t kSoFar = 0>
constexpr size_t CountFields() {
  if constexpr (!std::is_class_v<T> || !kHas<Sizing, T> || kSoFar > kMostFields) {
    return 0;
  } else if constexpr (!std::is_aggregate_v<T> || kHas<Iteration, T> || kHas<Inheriting, T>) {
    return 0;
  } else if constexpr (kHas<Arity<kSoFar + 1>::template Fitting, T>) {
    return CountFields<T, kSoFar + 1>();
  } else {
    return kSoFar;
  }
}

template <typename T>
inline constexpr bool kIsRecord = CountFields<T>() > 0;

template <typename T>
auto FieldsOf(T& record) {
  return Arity<CountFields<Plain<T>>()>::Tie(record);
}

template <template <typename...> class Template, typename... Parts>
List<Plain<Parts>...> ArgumentsOf(const Template<Parts...>& whole);

// The List of a container's element, a handle's value, the fields or the alternatives.
template <typename T>
auto ListParts() {
  if constexpr (!kHas<Sizing, T>) {
    return List<>();
  } else if constexpr (kIsHandle<T> && !std::is_array_v<T>) {
    return List<Plain<decltype(*std::declval<const T&>())>>();
  } else if constexpr (kHas<Iteration, T>) {
    return List<Plain<decltype(*std::begin(std::declval<const T&>()))>>();
  } else if constexpr (kIsTuple<T> || kIsA<T, std::variant>) {
    return decltype(ArgumentsOf(std::declval<T>()))();
  } else if constexpr (kIsRecord<T>) {
    return decltype(ArgumentsOf(FieldsOf(std::declval<T&>())))();
  } else {
    return List<>();
  }
}
template <typename T>
using PartsOf = decltype(ListParts<T>());

// A template cannot know these, so they are filled in at run time, if at all.
struct Names {
  std::string label;
  std::vector<std::string> members;  // The fields or the enumerators.
  std::vector<Int128> values;        // Of the enumerators.
};
template <typename T>
inline Names names_of;

}  // namespace setbve::detail
// NOLINTEND(bugprone-branch-clone, *-complexity)
