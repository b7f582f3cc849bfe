// Not part of the API. What each parameter of a function is for, and the values for one call.
#pragma once

#include "setbve/detail/make.h"
#include "setbve/detail/render.h"

// NOLINTBEGIN(bugprone-branch-clone, *-complexity): tables of types, whose order matters.
namespace setbve::detail {

// A bit for each parameter whose name says that it is a length, and for each that is an output.
template <unsigned long kLengths, unsigned long kOuts>
struct Hints {
  static constexpr bool IsLength(size_t place) {
    return place < 64 && (kLengths >> place & 1) != 0;
  }
  static constexpr bool IsOut(size_t place) { return place < 64 && (kOuts >> place & 1) != 0; }
};

enum class Role : char {
  kValue = 'v',    // Explored, and passed by value or by reference.
  kPointee = 'p',  // Explored, and passed by its address.
  kRow = 'r',      // Explored: the items of an array, whose length is the next parameter.
  kLength = 'n',
  kOut = 'o',
  kBuffer = 'b',  // Room for the function to write a C string.
  kUnusable = '?',
};

struct Description {
  Role role;
  bool has_default;
  std::string type;    // Empty unless it is explored.
  std::string labels;  // As TypeName gives them.
};

template <typename T>
inline constexpr bool kIsPlainNumber = kIsNumber<Plain<T>>&& std::is_convertible_v<Plain<T>, T>;

// Takes a line such as "Unit\tkKg=0\tkLb=1" or "Order\tqty\tunit".
[[gnu::cold]] inline Names TakeNames(std::string_view& text) {
  const auto take = [](std::string_view& from, char end) {
    const std::string_view taken = from.substr(0, from.find(end));
    from.remove_prefix(std::min(from.size(), taken.size() + 1));
    return taken;
  };
  std::string_view line = take(text, '\n');
  Names names = {std::string(take(line, '\t')), {}, {}};
  while (!line.empty()) {
    std::string_view member = take(line, '\t');
    names.members.emplace_back(take(member, '='));
    if (!member.empty()) names.values.push_back(ParseInteger(member));
  }
  return names;
}

// Which parts of a type are met: in making it, in writing its text, or in writing its value.
enum class Use { kArgument, kText, kValue };

template <Use kUse, typename T>
auto ListPartsIn() {
  if constexpr (kUse == Use::kValue && ShowsMembers<T>()) {
    return decltype(ArgumentsOf(std::declval<Exposure<T>>()))();
  } else {
    return PartsOf<T>();
  }
}

// Adds `types` and those within them to `seen`. A class that prints itself is left out, unless its
// members are shown.
template <Use kUse, typename... Seen>
auto Reach(List<Seen...> seen, List<> /*types*/) {
  return seen;
}
template <Use kUse, typename... Seen, typename T, typename... Rest>
auto Reach(List<Seen...> seen, List<T, Rest...> /*types*/) {
  if constexpr (kIsAmong<T, Seen...> || !kHas<Sizing, T>) {
    return Reach<kUse>(seen, List<Rest...>());
  } else if constexpr (kUse != Use::kArgument && std::is_class_v<T> && kHas<Streaming, T> &&
                       !kIsHandle<T> && !(kUse == Use::kValue && ShowsMembers<T>())) {
    return Reach<kUse>(seen, List<Rest...>());
  } else {
    return Reach<kUse>(Reach<kUse>(List<Seen..., T>(), decltype(ListPartsIn<kUse, T>())()),
                       List<Rest...>());
  }
}

// Adds to `named` those of `types` that have Names, and that it lacks.
template <Use kUse, typename... Named>
auto AddNamed(List<Named...> named, List<> /*types*/) {
  return named;
}
template <Use kUse, typename... Named, typename T, typename... Rest>
auto AddNamed(List<Named...> named, List<T, Rest...> /*types*/) {
  if constexpr (!kIsAmong<T, Named...> && ((std::is_enum_v<T> && !kIsByte<T>) || kIsRecord<T> ||
                                           (kUse == Use::kValue && ShowsMembers<T>()))) {
    return AddNamed<kUse>(List<Named..., T>(), List<Rest...>());
  } else {
    return AddNamed<kUse>(named, List<Rest...>());
  }
}

template <typename Hints, typename... Parameters>
class ParameterPack {
 public:
  template <size_t kPlace>
  using At = std::tuple_element_t<kPlace, std::tuple<Parameters..., std::nullptr_t>>;

 private:
  using All = std::index_sequence_for<Parameters...>;
  static constexpr size_t kBufferWithLength = 256;
  static constexpr size_t kBufferWithoutLength = 1 << 16;

  // What it points or refers to, or else itself.
  template <size_t kPlace>
  using Referent = std::conditional_t<std::is_pointer_v<Plain<At<kPlace>>>,
                                      std::remove_pointer_t<Plain<At<kPlace>>>,
                                      std::remove_reference_t<At<kPlace>>>;
  template <size_t kPlace>
  using Element = std::conditional_t<std::is_void_v<Referent<kPlace>>, unsigned char,
                                     std::remove_cv_t<Referent<kPlace>>>;
  template <size_t kPlace>
  static constexpr bool kIsPointer = std::is_pointer_v<Plain<At<kPlace>>>;
  template <size_t kPlace>
  static constexpr bool kMayChange =
      (kIsPointer<kPlace> ||
       std::is_lvalue_reference_v<At<kPlace>>)&&!std::is_const_v<Referent<kPlace>>;

  // After a string or a struct, only its name tells a length from any other integer.
  template <size_t kPlace>
  static constexpr bool HasLength() {
    using Next = At<kPlace + 1>;
    using T = Element<kPlace>;
    const bool is_evident = kIsNumber<T> && !std::is_same_v<T, char> && !Hints::IsOut(kPlace) &&
                            (kPlace == 0 || !kMayChange<kPlace>);
    return kIsPointer<kPlace> && std::is_integral_v<Next> && !kIsAmong<Next, bool, char> &&
           (Hints::IsLength(kPlace + 1) || is_evident);
  }

  template <typename T>
  static constexpr bool CanBeOut() {
    if constexpr (kHas<Sizing, T>) {
      return std::is_default_constructible_v<T> && CanRender<Style::kFull, T>();
    }
    return false;
  }

  template <size_t kPlace>
  static constexpr Role RoleOf() {
    using T = Element<kPlace>;
    if constexpr (kPlace > 0) {
      if (HasLength<kPlace - 1>()) return Role::kLength;
    }
    constexpr bool kIsNamedOut = kMayChange<kPlace> && Hints::IsOut(kPlace);
    if constexpr (kIsPointer<kPlace> && std::is_same_v<T, char>) {
      return kIsNamedOut ? Role::kBuffer : HasLength<kPlace>() ? Role::kRow : Role::kValue;
    } else if constexpr (HasLength<kPlace>()) {
      return CanMake<T>() ? Role::kRow : Role::kUnusable;
    } else if constexpr (std::is_void_v<Referent<kPlace>> || (kIsPointer<kPlace> && kIsByte<T>) ||
                         (kIsPointer<kPlace> && kIsNumber<T> && !kMayChange<kPlace>)) {
      return Role::kUnusable;  // An array of unknown length.
    } else if constexpr (kIsNamedOut || (kMayChange<kPlace> && kPlace > 0 &&
                                         (kIsPointer<kPlace> || !CanMake<T>()))) {
      return CanBeOut<T>() ? Role::kOut : Role::kUnusable;
    } else {
      return !CanMake<T>() ? Role::kUnusable : kIsPointer<kPlace> ? Role::kPointee : Role::kValue;
    }
  }

  template <size_t kPlace>
  static constexpr Role kRole = RoleOf<kPlace>();
  template <size_t kPlace>
  static constexpr bool kIsExplored =
      kRole<kPlace> == Role::kValue || kRole<kPlace> == Role::kPointee ||
      kRole<kPlace> == Role::kRow;

  template <size_t kPlace>
  static auto ListStored() {
    if constexpr (kRole<kPlace> == Role::kUnusable) {
      return std::tuple<bool>();
    } else if constexpr (kRole<kPlace> == Role::kRow || kRole<kPlace> == Role::kBuffer) {
      return std::tuple<Row<Element<kPlace>>>();
    } else if constexpr (kRole<kPlace> == Role::kValue) {
      return std::tuple<Plain<At<kPlace>>>();
    } else {
      return std::tuple<Element<kPlace>>();
    }
  }
  template <size_t kPlace>
  using Stored = std::tuple_element_t<0, decltype(ListStored<kPlace>())>;
  template <size_t... kPlace>
  static std::tuple<Stored<kPlace>...> StoreAll(std::index_sequence<kPlace...> all);

 public:
  explicit ParameterPack(const Arguments& arguments)
      : reader_(arguments), as_value_(arguments.wants_value) {
    ForEach([this](auto place) {
      if (size_ == place && Fill<place>()) blocks_[size_++] = BlockOf<place>();
    });
    if (reader_.HasMore()) throw Unfit{kMisfit};
  }

  // How many of the first parameters have values.
  size_t size() const { return size_; }

  // One that knows where the arguments lie.
  Writer WriterTo(std::string& text) const { return {text, as_value_, blocks_.data(), size_}; }

  static constexpr size_t CountUsable() { return CountUsable(All()); }

  template <typename Result>
  static auto NamedTypes() {
    return NamedTypes<Result>(All());
  }

  [[gnu::cold]] static std::vector<Description> Describe(size_t required) {
    std::vector<Description> all;
    ForEach([&](auto place) {
      Description& next = all.emplace_back(Description{kRole<place>, place >= required, {}, {}});
      if constexpr (kIsExplored<place>) next.type = TypeName<Stored<place>>(next.labels);
    });
    return all;
  }

  template <size_t kPlace>
  decltype(auto) Pass() {
    auto& value = std::get<kPlace>(values_);
    if constexpr (kRole<kPlace> == Role::kRow || kRole<kPlace> == Role::kBuffer) {
      return value.data();
    } else if constexpr (kIsPointer<kPlace> && kRole<kPlace> != Role::kValue) {
      return &value;
    } else if constexpr (std::is_lvalue_reference_v<At<kPlace>>) {
      return (value);
    } else {
      return std::move(value);
    }
  }

  // Notes how the arguments look before the call.
  void Remember() {
    ForEach([this](auto place) {
      if constexpr (kIsExplored<place> && IsShown<place>()) {
        if (place < size_) Show<place>(before_[place]);
      }
    });
  }

  // Adds the outputs and the arguments that have changed, if there are any: "; out becomes 7" to a
  // text, and `,"changed":[["out",7]]` to a value.
  bool AppendChanges(std::string& text) {
    const size_t start = text.size();
    ForEach([&](auto place) {
      if constexpr (IsShown<place>()) {
        if (place >= size_) return;
        std::string after;
        Show<place>(after);
        if (kIsExplored<place> && after == before_[place]) return;
        const char* const opening = text.size() == start ? ",\"changed\":[[\"" : "],[\"";
        text.append(as_value_ ? opening : "; ").append(NameAt<place>());
        text.append(as_value_ ? "\"," : " becomes ").append(after);
      }
    });
    if (as_value_ && text.size() > start) text += "]]";
    return text.size() > start;
  }

 private:
  template <typename Action, size_t... kPlace>
  static void ForEach([[maybe_unused]] Action action, std::index_sequence<kPlace...> /*all*/) {
    (action(std::integral_constant<size_t, kPlace>()), ...);
  }
  template <typename Action>
  static void ForEach(Action action) {
    ForEach(action, All());
  }

  template <size_t... kPlace>
  static constexpr size_t CountUsable(std::index_sequence<kPlace...> /*all*/) {
    size_t count = 0;
    (void)((kRole<kPlace> != Role::kUnusable && ++count > 0) && ...);
    return count;
  }

  template <typename Result, size_t... kPlace>
  static auto NamedTypes(std::index_sequence<kPlace...> /*all*/) {
    const auto explored = Reach<Use::kArgument>(
        List<>(), List<std::conditional_t<kIsExplored<kPlace>, Stored<kPlace>, bool>...>());
    return AddNamed<Use::kText>(List<>(),
                                Reach<Use::kText>(explored, List<Result, Stored<kPlace>...>()));
  }

  template <size_t kPlace>
  static const char* NameAt() {
    constexpr size_t kNumber = kPlace + 1;
    static constexpr std::array<char, 4> kUnnamed = {
        'x', '0' + (kNumber < 10 ? kNumber : kNumber / 10), kNumber < 10 ? 0 : '0' + kNumber % 10};
    const std::vector<std::string>& names = names_of<ParameterPack>.members;
    return kPlace < names.size() ? names[kPlace].c_str() : kUnnamed.data();
  }

  template <size_t kPlace>
  Block BlockOf() const {
    [[maybe_unused]] const auto& value = std::get<kPlace>(values_);
    if constexpr (kIsAmong<Stored<kPlace>, char*, const char*> && kIsExplored<kPlace>) {
      return {value, std::strlen(value) + 1, NameAt<kPlace>()};
    } else if constexpr (kHas<Viewing, Stored<kPlace>>) {
      return {reinterpret_cast<const char*>(value.data()),
              static_cast<size_t>(value.end() - value.begin()) * sizeof(*value.data()),
              NameAt<kPlace>()};
    } else {
      return {};
    }
  }

  template <size_t kPlace>
  static constexpr bool IsShown() {
    // A span of what is not const can be written through.
    if constexpr (kHas<Viewing, Plain<At<kPlace>>>) {
      return !std::is_const_v<std::remove_pointer_t<Viewing<Plain<At<kPlace>>>>>;
    }
    return kMayChange<kPlace> && kRole<kPlace> != Role::kUnusable;
  }

  template <size_t kPlace>
  void Show(std::string& text) {
    const auto& value = std::get<kPlace>(values_);
    Writer out = WriterTo(text);
    if constexpr (std::is_same_v<Stored<kPlace>, Row<char>>) {
      const std::string_view all(value.first, value.count);
      out.Text(kRole<kPlace> == Role::kBuffer ? all.substr(0, all.find('\0')) : all, true);
    } else {
      Render<Style::kFull>(value, out, true);
    }
  }

  template <size_t kPlace>
  bool Fill() {
    [[maybe_unused]] auto& value = std::get<kPlace>(values_);
    if constexpr (kIsExplored<kPlace>) {
      if (!reader_.HasMore()) return false;
      Make(reader_, value);
    } else if constexpr (kRole<kPlace> == Role::kLength) {
      value = static_cast<Stored<kPlace>>(std::get<kPlace - 1>(values_).count);
    } else if constexpr (kRole<kPlace> == Role::kBuffer) {
      const size_t room = HasLength<kPlace>() ? kBufferWithLength : kBufferWithoutLength;
      value = {reader_.Allocate<char>(room), room};
    }
    return kRole<kPlace> != Role::kUnusable;
  }

  Reader reader_;  // It owns what the values point to.
  bool as_value_;
  decltype(StoreAll(All())) values_;
  std::array<Block, sizeof...(Parameters)> blocks_;
  std::array<std::string, sizeof...(Parameters)> before_;
  size_t size_ = 0;
};

}  // namespace setbve::detail
// NOLINTEND(bugprone-branch-clone, *-complexity)
