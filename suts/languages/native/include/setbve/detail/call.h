// Not part of the API. Calls a C++ function whose signature only the compiler knows.
#pragma once

#include <cxxabi.h>

#include <cstdlib>
#include <cstring>
#include <functional>
#include <memory>
#include <typeinfo>

#include "setbve/detail/render.h"

namespace setbve::detail {

// An argument in transit: an integer, or in the low half a double.
using Slot = Int128;

// The numbers of setbve::Sort.
enum ResultSort : unsigned char { kString, kNumber, kBool, kNone, kOther, kError, kFault };

template <typename T>
std::string TypeName() {
  if constexpr (std::is_enum_v<T>) {
    return TypeName<std::underlying_type_t<T>>();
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

template <typename T>
T FromSlot(const Slot& slot) {
  if constexpr (std::is_floating_point_v<T>) {
    double number = 0;
    std::memcpy(&number, &slot, sizeof number);
    return static_cast<T>(number);
  } else {
    return static_cast<T>(slot);
  }
}

template <typename T>
ResultSort SortOf(const T& value) {
  if constexpr (kIsHandle<T>) {
    return value ? SortOf(*value) : kNone;
  } else if constexpr (std::is_same_v<T, bool>) {
    return kBool;
  } else if constexpr (kIsText<T> && std::is_pointer_v<T>) {
    return value == nullptr ? kNone : kString;
  } else if constexpr (kIsText<T> || std::is_same_v<T, char>) {
    return kString;
  } else {
    return std::is_arithmetic_v<T> || kIsWide<T> ? kNumber : kOther;
  }
}

// The type of the exception in flight, without the wrappers that only its thrower knows of.
inline std::string ExceptionType() {
  const char* const mangled = abi::__cxa_current_exception_type()->name();
  const std::unique_ptr<char, void (*)(void*)> name(
      abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr), std::free);
  std::string type = name ? name.get() : mangled;
  for (const std::string_view noise : {"(anonymous namespace)::", "__cxx11::", "[abi:cxx11]"}) {
    for (size_t at = 0; (at = type.find(noise)) != std::string::npos;) type.erase(at, noise.size());
  }
  std::replace(type.begin(), type.end(), '(', '[');  // The first "(" ends an error's type.
  std::replace(type.begin(), type.end(), ')', ']');
  return type;
}

inline ResultSort DescribeException(std::string& text) {
  std::string details;
  try {
    throw;
  } catch (const std::bad_alloc&) {
    text = "OutOfMemory()";
    return kFault;
  } catch (const std::exception& error) {
    details = error.what();
  } catch (const char* message) {
    Render(message, details);
  } catch (const std::string& message) {
    details = message;
  } catch (int code) {
    Render(code, details);
  } catch (...) {
    // Its type is all that can be known.
  }
  text = ExceptionType() + '(' + details + ')';
  return kError;
}

template <typename Wrapper>
struct Caller;

template <typename Result, typename... Parameters>
struct Caller<std::function<Result(Parameters...)>> {
  template <typename T>
  static constexpr bool kCanPass = (std::is_arithmetic_v<Plain<T>> || std::is_enum_v<Plain<T>> ||
                                    kIsWide<Plain<T>>)&&std::is_convertible_v<Plain<T>, T>;
  static constexpr bool kCanPrint = std::is_void_v<Result> || CanRender<Plain<Result>>();
  static constexpr bool kSupported = sizeof...(Parameters) > 0 &&
                                     (kCanPass<Parameters> && ...) && kCanPrint;

  // As `--args` has them, or nothing for a signature that is not supported.
  static std::string Types() {
    std::string types;
    if constexpr (kSupported) {
      (types.append(types.empty() ? "" : ",").append(TypeName<Plain<Parameters>>()), ...);
    }
    return types;
  }

  template <typename Function>
  static ResultSort Call(Function& function, const Slot* slots, std::string& text) {
    text.clear();
    try {
      if constexpr (kSupported) {
        return Invoke(function, slots, text, std::index_sequence_for<Parameters...>());
      }
      return kNone;
    } catch (...) {
      return DescribeException(text);
    }
  }

  template <typename Function, size_t... kIndex>
  static ResultSort Invoke(Function& function, const Slot* slots, std::string& text,
                           std::index_sequence<kIndex...> /*all*/) {
    if constexpr (std::is_void_v<Result>) {
      function(FromSlot<Plain<Parameters>>(slots[kIndex])...);
      text = "void";
      return kNone;
    } else {
      // By value, since a reference may be to an argument.
      const auto result = function(FromSlot<Plain<Parameters>>(slots[kIndex])...);
      Render(result, text);
      return SortOf(result);
    }
  }
};

template <typename Function>
using CallerOf = Caller<decltype(std::function(std::declval<Function>()))>;

}  // namespace setbve::detail
