// Not part of the API. Calls a C++ function whose signature only the compiler knows.
#pragma once

#include <cxxabi.h>

#include <cstdlib>
#include <typeinfo>

#include "setbve/detail/parameters.h"

namespace setbve::detail {

// The numbers of setbve::Sort.
enum ResultSort : unsigned char { kString, kNumber, kBool, kNone, kOther, kError, kFault };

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
[[gnu::noinline]] inline std::string ExceptionType() {
  const char* const mangled = abi::__cxa_current_exception_type()->name();
  char* const name = abi::__cxa_demangle(mangled, nullptr, nullptr, nullptr);
  std::string type = name != nullptr ? name : mangled;
  std::free(name);
  for (const std::string_view noise : {"(anonymous namespace)::", "__cxx11::", "[abi:cxx11]"}) {
    for (size_t at = 0; (at = type.find(noise)) != std::string::npos;) type.erase(at, noise.size());
  }
  std::replace(type.begin(), type.end(), '(', '[');  // The first "(" ends an error's type.
  std::replace(type.begin(), type.end(), ')', ']');
  return type;
}

// Turns the text of an error, `Type(message)`, into its value.
[[gnu::cold]] inline void ErrorToValue(std::string& text) {
  const std::string_view whole = text;
  const size_t bracket = whole.find('(');
  std::string value = "{\"error\":{\"type\":";
  AppendJsonString({whole.data(), bracket}, value);
  value += ",\"message\":";
  AppendJsonString({whole.data() + bracket + 1, whole.size() - bracket - 2}, value);
  value += "}}";
  text.swap(value);
}

[[gnu::noinline]] inline ResultSort DescribeException(std::string& text) {
  std::string details;
  try {
    throw;
  } catch (const Unfit& unfit) {
    text = unfit.outcome;
    return kError;
  } catch (const std::bad_alloc&) {
    text = "OutOfMemory()";
    return kFault;
  } catch (const std::exception& error) {
    details = error.what();
  } catch (const char* message) {
    details = message == nullptr ? "nullptr" : message;
  } catch (const std::string& message) {
    details = message;
  } catch (int code) {
    AppendNumber(code, details);
  } catch (...) {
    // Its type is all that can be known.
  }
  text = ExceptionType();
  text.append("(").append(details).append(")");
  return kError;
}

// Leaves the outcome in `text`. `call` appends a result to it and gives its sort, or throws.
template <typename Action>
[[gnu::always_inline]] inline ResultSort Answer(const Arguments& arguments, std::string& text,
                                                Action call) {
  text.clear();
  try {
    if (arguments.wants_value) text += "{\"result\":";
    const ResultSort sort = call();
    if (arguments.wants_value) text += '}';
    return sort;
  } catch (...) {
    const ResultSort sort = DescribeException(text);
    if (arguments.wants_value) ErrorToValue(text);
    return sort;
  }
}

// Unlike typeid, it works without RTTI. The List keeps the linker from looking for T's own record.
template <typename T>
const char* MangledListOf() {
  try {
    throw List<T>();
  } catch (...) {
    return abi::__cxa_current_exception_type()->name();
  }
}

// A pointer to a function with the same result and parameters. std::function would deduce as much,
// but its header takes long to compile.
template <typename Result, typename... Parameters>
auto SignatureOf(Result (*)(Parameters...)) -> Result (*)(Parameters...);
template <typename Result, typename Class, typename... Parameters>
auto SignatureOf(Result (Class::*)(Parameters...)) -> Result (*)(Parameters...);
template <typename Result, typename Class, typename... Parameters>
auto SignatureOf(Result (Class::*)(Parameters...) const) -> Result (*)(Parameters...);
template <typename Result, typename Class, typename... Parameters>
auto SignatureOf(Result (Class::*)(Parameters...) &) -> Result (*)(Parameters...);
template <typename Result, typename Class, typename... Parameters>
auto SignatureOf(Result (Class::*)(Parameters...) const&) -> Result (*)(Parameters...);
template <typename Object>
auto SignatureOf(const Object&) -> decltype(detail::SignatureOf(&Object::operator()));

// A function, with what its type does not tell. `by_name` calls it by its name, and so may leave
// out the parameters that have defaults.
template <typename TheHints, typename Function, typename ByName = std::nullptr_t>
struct Callee {
  using Hints = TheHints;
  using Type = decltype(detail::SignatureOf(std::declval<Function>()));

  Function function;
  ByName by_name{};
};

template <unsigned long kLengths, unsigned long kOuts, typename Function,
          typename ByName = std::nullptr_t>
Callee<Hints<kLengths, kOuts>, Function, ByName> Hinted(Function function, ByName by_name = {}) {
  return {std::move(function), by_name};
}

// A silent one renders nothing, so none of the code that prints a result is run.
template <typename Target, bool kSilent = false, typename Type = typename Target::Type>
class Caller;

template <typename Target, bool kSilent, typename Result, typename... Parameters>
class Caller<Target, kSilent, Result (*)(Parameters...)> {
  using Pack = ParameterPack<typename Target::Hints, Parameters...>;
  using All = std::index_sequence_for<Parameters...>;
  static constexpr size_t kCount = sizeof...(Parameters);

  template <Style kStyle>
  static constexpr bool kCanRender = std::is_void_v<Result> || CanRender<kStyle, Plain<Result>>();

  template <size_t... kIndex>
  static constexpr bool CanCallWith(std::index_sequence<kIndex...> /*first*/) {
    return sizeof...(kIndex) == kCount ||
           std::is_invocable_v<decltype(Target::by_name), typename Pack::template At<kIndex>...>;
  }

  template <size_t kFirst = kCount>
  static constexpr size_t CountRequired() {
    if constexpr (kFirst > 0) {
      if constexpr (CanCallWith(std::make_index_sequence<kFirst - 1>())) {
        return CountRequired<kFirst - 1>();
      }
    }
    return kFirst;
  }

  static constexpr bool TakesNumbers() {
    if constexpr (kCount > 0 && (kIsPlainNumber<Parameters> && ...)) {
      return kCanRender<Style::kTerse>;
    }
    return false;
  }

 public:
  // Each parameter is a number or an enum, and the terse style can render the result.
  static constexpr bool kTakesNumbers = TakesNumbers();
  // Then nothing more is compiled, and every parameter is passed, even one that has a default.
#ifdef SETBVE_KEEPS_DEFAULTS
  static constexpr bool kIsSimple = false;
#else
  static constexpr bool kIsSimple = kTakesNumbers && !(std::is_enum_v<Plain<Parameters>> || ...);
#endif

  static constexpr bool IsSupported() {
    if constexpr (kTakesNumbers) {
      return true;
    } else {
      return kCanRender<Style::kWithClasses> && Pack::CountUsable() >= CountRequired();
    }
  }

  // The List of the enums and classes that need their Names. Run files hold the names in this
  // order, so those that only values and exposed classes need come last.
  static auto NamedTypes() {
    using Shown = std::conditional_t<std::is_void_v<Result>, bool, Plain<Result>>;
    const auto of_value = Reach<Use::kValue>(List<>(), List<Shown>());
    if constexpr (kIsSimple) {
      return AddNamed<Use::kValue>(List<>(), of_value);
    } else {
      return AddNamed<Use::kValue>(
          Pack::template NamedTypes<std::conditional_t<kTakesNumbers, bool, Shown>>(), of_value);
    }
  }

  // As `--args` has them, or nothing unless it takes numbers.
  static std::string Types() {
    std::string types;
    if constexpr (kTakesNumbers) {
      (types.append(types.empty() ? "" : ",").append(NumberName<Plain<Parameters>>()), ...);
    }
    return types;
  }

  // The first line has the parameters' names, and each other those of one of NamedTypes.
  [[gnu::cold]] static void Learn(std::string_view names) { Learn(names, NamedTypes()); }

  // Nothing if it is simple, or if its result cannot be rendered.
  static std::vector<Description> Describe() {
    if constexpr (!kIsSimple) {
      if constexpr (kCanRender<Style::kWithClasses>) return Pack::Describe(CountRequired());
    }
    return {};
  }

  // The lines that OpenFunction in library.h describes.
  [[gnu::cold]] static std::string Greeting() {
    std::string text = "types " + Types();
    if constexpr (!kIsSimple) {
      const char* separator = "\nparameters ";
      for (const Description& parameter : Describe()) {
        text.append(std::exchange(separator, "\v")) += static_cast<char>(parameter.role);
        text.append(parameter.has_default ? "1" : "0")
            .append(parameter.type)
            .append(parameter.labels);
      }
    }
    AppendNamed(NamedTypes(), text);
    return text;
  }

  static ResultSort Call(Target& target, const Arguments& arguments, std::string& text) {
    return Answer(arguments, text, [&] {
      if constexpr (kIsSimple) {
        return CallWithSlots(target, arguments.slots, {text, arguments.wants_value}, All());
      } else if constexpr (IsSupported()) {
        return CallWithValues(target, arguments, text);
      } else {
        return kNone;
      }
    });
  }

 private:
  template <typename... Named>
  static void Learn([[maybe_unused]] std::string_view names, List<Named...> /*types*/) {
    if constexpr (!kIsSimple || sizeof...(Named) > 0) {
      names_of<Pack> = TakeNames(names);
      ((names_of<Named> = TakeNames(names)), ...);
    }
  }

  template <typename... Named>
  static void AppendNamed(List<Named...> /*types*/, std::string& text) {
    if (sizeof...(Named) > 0) text += "\nnamed";
    (text.append(" ").append(MangledListOf<Named>()), ...);
  }

  template <typename Function, typename... Values>
  static ResultSort Invoke(Function& function, Writer&& out, Values&&... values) {
    if constexpr (kSilent || std::is_void_v<Result>) {
      (void)function(std::forward<Values>(values)...);
      out.Put("void", "null");
      return kNone;
    } else {
      const auto& result = function(std::forward<Values>(values)...);
      Render<kTakesNumbers ? Style::kTerse : Style::kFull>(result, out);
      return SortOf(result);
    }
  }

  template <size_t... kIndex>
  static ResultSort CallWithSlots(Target& target, const Slot* slots, Writer&& out,
                                  std::index_sequence<kIndex...> /*all*/) {
    return Invoke(target.function, std::move(out), FromSlot<Plain<Parameters>>(slots[kIndex])...);
  }

  static ResultSort CallWithValues(Target& target, const Arguments& arguments, std::string& text) {
    Pack pack(arguments);
    if constexpr (!kSilent) pack.Remember();
    const ResultSort sort =
        CallWithFirst(target, pack, text, std::make_index_sequence<CountRequired()>());
    if constexpr (!kSilent) {
      if (pack.AppendChanges(text)) return kOther;
    }
    return sort;
  }

  // Or with more, if the pack has more.
  template <size_t... kIndex>
  static ResultSort CallWithFirst(Target& target, Pack& pack, std::string& text,
                                  std::index_sequence<kIndex...> /*first*/) {
    constexpr size_t kFirst = sizeof...(kIndex);
    if (pack.size() < kFirst) throw Unfit{kMisfit};
    if constexpr (kFirst < Pack::CountUsable()) {
      if (pack.size() > kFirst) {
        return CallWithFirst(target, pack, text, std::make_index_sequence<kFirst + 1>());
      }
    }
    if constexpr (kFirst == kCount) {
      return Invoke(target.function, pack.WriterTo(text), pack.template Pass<kIndex>()...);
    } else {
      return Invoke(target.by_name, pack.WriterTo(text), pack.template Pass<kIndex>()...);
    }
  }
};

}  // namespace setbve::detail
