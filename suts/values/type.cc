#include "suts/values/type.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>

#include "absl/strings/ascii.h"
#include "suts/base/decimal.h"
#include "suts/base/error.h"
#include "suts/base/text.h"
#include "suts/values/notation.h"

namespace setbve::inline values {
namespace {

struct TypeFacts {
  std::string_view name;
  int width;
  Value lowest;
  Value highest;
};

template <typename Integer>
constexpr TypeFacts IntegerFacts(std::string_view name) {
  return {name, sizeof(Integer) * 8, std::numeric_limits<Integer>::min(),
          std::numeric_limits<Integer>::max()};
}

constexpr TypeFacts FloatFacts(std::string_view name, int width, Value infinity) {
  return {name, width, ~infinity, infinity + 1};
}

constexpr TypeFacts HandleType(std::string_view name) { return {name, 128, 0, kMaxValue}; }

// From 0001-01-01 to 9999-12-31, which every language's dates can hold.
constexpr Value kFirstDay = -719'162;
constexpr Value kLastDay = 2'932'896;
constexpr Value kMostUnits = 999'999'999'999'999'999;

// In the order of Type.
constexpr std::array kTypes = {
    TypeFacts{"bool", 1, 0, 1},
    IntegerFacts<int8_t>("i8"),
    IntegerFacts<uint8_t>("u8"),
    IntegerFacts<int16_t>("i16"),
    IntegerFacts<uint16_t>("u16"),
    IntegerFacts<int32_t>("i32"),
    IntegerFacts<uint32_t>("u32"),
    IntegerFacts<int64_t>("i64"),
    IntegerFacts<uint64_t>("u64"),
    IntegerFacts<Value>("i128"),
    FloatFacts("f32", 32, 0x7f800000),
    FloatFacts("f64", 64, 0x7ff0000000000000),
    TypeFacts{"choice", 16, 0, 0xffff},
    TypeFacts{"date", 32, kFirstDay, kLastDay},
    TypeFacts{"datetime", 64, kFirstDay* kSecondsPerDay, (kLastDay + 1) * kSecondsPerDay - 1},
    TypeFacts{"decimal", 64, -kMostUnits, kMostUnits},
    TypeFacts{"<character>", 32, 0, 0x10ffff},
    HandleType("str"),
    HandleType("bytes"),
    HandleType("list"),
    HandleType("set"),
    HandleType("map"),
    HandleType("tuple"),
    HandleType("record"),
    HandleType("optional"),
    HandleType("either")};

const TypeFacts& FactsOf(Type type) { return kTypes[static_cast<size_t>(type)]; }

template <typename Float>
std::string PrintFloat(Float number) {
  // Positional in the range where people write numbers so, as Python does.
  const bool positional = number == 0 || (std::abs(number) >= 1e-4 && std::abs(number) < 1e16);
  std::array<char, kDecimalRoom> buffer{};
  const auto format = positional ? std::chars_format::fixed : std::chars_format::scientific;
  std::string text(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), number, format).ptr);
  if (positional && text.find('.') == std::string::npos) text += ".0";
  return text;
}

template <typename Number>
std::optional<Number> ReadWhole(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::optional<Value> ReadFloat(Type type, std::string_view text) {
  std::optional<double> number;
  if (type == Type::kF32) {
    number = ReadWhole<float>(text);
  } else {
    number = ReadWhole<double>(text);
  }
  if (!number) return std::nullopt;
  return FromFloat(type, *number);
}

std::optional<Value> ReadInteger(std::string_view text) {
  if (text == "true") return 1;
  if (text == "false") return 0;
  // Spreadsheets write 12 as 12.0 or 12.00. But 12.000 may be twelve thousand.
  if (text.ends_with(".0") || text.ends_with(".00")) text = text.substr(0, text.rfind('.'));
  return ReadWhole<Value>(text);
}

}  // namespace

std::string_view NameOf(Type type) { return FactsOf(type).name; }
int WidthOf(Type type) { return FactsOf(type).width; }

std::string CTypeOf(Type type) {
  if (type == Type::kBool) return "bool";
  if (type == Type::kI128) return "__int128";
  if (IsFloat(type)) return type == Type::kF32 ? "float" : "double";
  return absl::StrFormat("%sint%d_t", LowestOf(type) == 0 ? "u" : "", WidthOf(type));
}

Value LowestOf(Type type) { return FactsOf(type).lowest; }
Value HighestOf(Type type) { return FactsOf(type).highest; }

double ToFloat(Type type, Value value) {
  if (value == HighestOf(type)) return std::numeric_limits<double>::quiet_NaN();
  const auto bits = static_cast<uint64_t>(value < 0 ? ~value : value);
  const double size = type == Type::kF32 ? std::bit_cast<float>(static_cast<uint32_t>(bits))
                                         : std::bit_cast<double>(bits);
  return value < 0 ? -size : size;
}

Value FromFloat(Type type, double number) {
  if (std::isnan(number)) return HighestOf(type);
  const double size = std::abs(number);
  const Value bits = type == Type::kF32 ? std::bit_cast<uint32_t>(static_cast<float>(size))
                                        : std::bit_cast<uint64_t>(size);
  return std::signbit(number) ? ~bits : bits;
}

std::string PrintValue(Type type, Value value) {
  if (type == Type::kF32) return PrintFloat(static_cast<float>(ToFloat(type, value)));
  if (type == Type::kF64) return PrintFloat(ToFloat(type, value));
  return Decimal(value);
}

int PrintedLength(Type type, Value value) {
  return IsFloat(type) ? static_cast<int>(PrintValue(type, value).size()) : DecimalLength(value);
}

bool IsTypeName(std::string_view name) {
  return std::ranges::count(kTypes, name, &TypeFacts::name) > 0;
}

Type ParseType(std::string_view name) {
  const auto* found = std::ranges::find(kTypes, name, &TypeFacts::name);
  if (found == kTypes.end() || name == NameOf(Type::kCharacter)) {
    throw UsageError(
        "%s is not a type; use bool, i8, i16, i32, i64, i128, u8, u16, u32, u64, "
        "f32, f64, str, bytes, date, datetime, decimal[2], choice[a,b], list[T], set[T], map[K,V], "
        "tuple[A,B], record[name:T], optional[T] or either[A,B]",
        Quoted(name));
  }
  return static_cast<Type>(found - kTypes.begin());
}

Value ParseValue(Type type, std::string_view text) {
  std::string plain = absl::AsciiStrToLower(std::string(Trim(text)));
  if (plain.starts_with('+') && !plain.starts_with("+-")) plain.erase(0, 1);
  const std::optional<Value> value = IsFloat(type) ? ReadFloat(type, plain) : ReadInteger(plain);
  if (value && *value >= LowestOf(type) && *value <= HighestOf(type)) return *value;
  if (IsFloat(type)) {
    throw UsageError("%s is not an %s; write a number such as 1.5, -2e10, inf or nan", Quoted(text),
                     NameOf(type));
  }
  throw UsageError("%s is not of type %s; write a whole number from %s to %s, in digits alone",
                   Quoted(text), NameOf(type), Decimal(LowestOf(type)), Decimal(HighestOf(type)));
}

}  // namespace setbve::inline values
