#include "suts/languages/native/describe/debug_types.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>

#include <map>
#include <memory>
#include <optional>
#include <set>

#include "absl/strings/str_join.h"
#include "suts/base/error.h"
#include "suts/base/file.h"
#include "suts/base/text.h"
#include "suts/values/signature.h"

namespace setbve::native {
namespace {

constexpr size_t kMostEnumerators = 1024;
constexpr std::string_view kOnlyCppKeywords =
    "and bool catch class concept delete explicit export false friend mutable namespace new not "
    "operator or private protected public requires template this throw true try typename using "
    "virtual xor";

// An entry of the debugging information, or else `void`.
class Entry {
 public:
  Entry() = default;
  explicit Entry(const Dwarf_Die& die) : die_(die) {}

  int tag() const { return die_.addr == nullptr ? 0 : dwarf_tag(&die_); }
  const void* identity() const { return die_.addr; }

  std::string name() const {
    const char* const name = tag() == 0 ? nullptr : dwarf_diename(&die_);
    return name == nullptr ? "" : name;
  }

  bool Has(unsigned attribute) const { return dwarf_hasattr(&die_, attribute) != 0; }

  uint64_t Number(unsigned attribute) const {
    Dwarf_Attribute found;
    Dwarf_Word number = 0;
    dwarf_formudata(dwarf_attr_integrate(&die_, attribute, &found), &number);
    return number;
  }

  Entry type() const {
    Dwarf_Attribute found;
    Dwarf_Die type;
    const bool exists =
        tag() != 0 &&
        dwarf_formref_die(dwarf_attr_integrate(&die_, DW_AT_type, &found), &type) != nullptr;
    return exists ? Entry(type) : Entry();
  }

  // Without typedefs and qualifiers.
  Entry Peeled() const {
    Dwarf_Die peeled;
    return tag() != 0 && dwarf_peel_type(&die_, &peeled) == 0 ? Entry(peeled) : Entry();
  }

  std::vector<Entry> Children(int tag) const {
    std::vector<Entry> children;
    Dwarf_Die child;
    for (int end = die_.addr == nullptr ? 1 : dwarf_child(&die_, &child); end == 0;
         end = dwarf_siblingof(&child, &child)) {
      if (dwarf_tag(&child) == tag) children.emplace_back(child);
    }
    return children;
  }

 private:
  mutable Dwarf_Die die_{};  // libdw keeps a cache in it.
};

class DebugInfo {
 public:
  explicit DebugInfo(const std::string& library)
      : file_(open(library.c_str(), O_RDONLY | O_CLOEXEC)),
        dwarf_(dwarf_begin(file_.get(), DWARF_C_READ), dwarf_end) {}

  // Those at the top level.
  std::vector<Entry> Find(int tag, std::string_view name) const {
    std::vector<Entry> found;
    Dwarf_Die top;
    for (Dwarf_CU* unit = nullptr;
         dwarf_get_units(dwarf_.get(), unit, &unit, nullptr, nullptr, &top, nullptr) == 0;) {
      std::ranges::copy_if(Entry(top).Children(tag), std::back_inserter(found),
                           [&](const Entry& entry) { return entry.name() == name; });
    }
    return found;
  }

  // The type of the function that a variable points to.
  Entry FunctionAt(std::string_view variable) const {
    const std::vector<Entry> found = Find(DW_TAG_variable, variable);
    return found.empty() ? Entry() : found[0].type().Peeled().type().Peeled();
  }

 private:
  FileDescriptor file_;
  std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf_;
};

// As `--args` has it. Empty for anything but a number or an enum.
std::string NumberName(Entry type) {
  type = type.Peeled();
  if (type.tag() == DW_TAG_enumeration_type) return NumberName(type.type());
  if (type.tag() != DW_TAG_base_type) return "";
  const std::string bits = std::to_string(8 * type.Number(DW_AT_byte_size));
  const uint64_t encoding = type.Number(DW_AT_encoding);
  if (encoding == DW_ATE_boolean) return "bool";
  if (encoding == DW_ATE_float) return bits == "32" || bits == "64" ? "f" + bits : "";
  if (encoding == DW_ATE_complex_float || bits == "128") return "";
  return (encoding == DW_ATE_signed || encoding == DW_ATE_signed_char ? "i" : "u") + bits;
}

// The first name of each value, as in "kLb=1".
std::vector<std::string> Enumerators(const Entry& type) {
  const bool is_signed = NumberName(type).starts_with('i');
  std::vector<std::string> enumerators;
  std::set<uint64_t> seen;
  for (const Entry& enumerator : type.Children(DW_TAG_enumerator)) {
    const uint64_t bits = enumerator.Number(DW_AT_const_value);
    if (!seen.insert(bits).second) continue;
    enumerators.push_back(
        enumerator.name() + '=' +
        (is_signed ? std::to_string(static_cast<int64_t>(bits)) : std::to_string(bits)));
  }
  return enumerators;
}

bool IsPlainChar(const Entry& type) { return type.Peeled().name() == "char"; }

// Writes C's types in C++. What cannot be taken apart becomes a class of the same size.
class Mirror {
 public:
  std::string Declare(const Entry& function) && {
    std::vector<std::string> parameters;
    for (const Entry& parameter : function.Children(DW_TAG_formal_parameter)) {
      parameters.push_back(Spell(parameter.type(), false));
    }
    if (!function.Children(DW_TAG_unspecified_parameters).empty()) parameters.emplace_back("void*");
    const std::string result = Spell(function.type(), false);
    return absl::StrFormat(
        "#include <cstdint>\nnamespace setbve_c {\n"
        "template <typename T, int kSize> using Array = T[kSize];\n%sstatic %s "
        "(*function)(%s);\n}\n",
        declarations_, result, absl::StrJoin(parameters, ", "));
  }

 private:
  static std::string Identifier(const std::string& name) {
    return std::ranges::count(Words(kOnlyCppKeywords), name) > 0 ? name + '_' : name;
  }

  // A char is a number, unless it is in a row.
  std::string SpellItem(const Entry& type, bool is_field) {
    if (!IsPlainChar(type)) return Spell(type, is_field);
    return type.tag() == DW_TAG_base_type ? "char"
                                          : SpellItem(type.type(), is_field) +
                                                (type.tag() == DW_TAG_const_type ? " const" : "");
  }

  std::string Spell(const Entry& type, bool is_field, const std::string& alias = "") {
    switch (type.tag()) {
      case 0:
        return "void";
      case DW_TAG_typedef:
        return Spell(type.type(), is_field, type.name());
      case DW_TAG_const_type: {
        const std::string plain = Spell(type.type(), is_field, alias);
        return is_field || plain.ends_with(" const") ? plain : plain + " const";
      }
      case DW_TAG_volatile_type:
      case DW_TAG_restrict_type:
        return Spell(type.type(), is_field, alias);
      case DW_TAG_pointer_type:  // What a field points to may be anything, even its own struct.
        return is_field && !IsPlainChar(type.type()) ? "void*"
                                                     : SpellItem(type.type(), false) + '*';
      case DW_TAG_array_type:
        return SpellArray(type);
      default:
        if (type.tag() == DW_TAG_base_type && !NumberName(type).empty()) {
          return CTypeOf(ParseType(NumberName(type)));
        }
        return type.name() == "long double" ? type.name() : SpellDeclared(type, alias);
    }
  }

  static uint64_t LengthOf(const Entry& range) {
    return range.Has(DW_AT_upper_bound) ? range.Number(DW_AT_upper_bound) + 1
                                        : range.Number(DW_AT_count);
  }

  std::string SpellArray(const Entry& type) {
    std::string text = SpellItem(type.type(), true);
    for (auto ranges = type.Children(DW_TAG_subrange_type); !ranges.empty(); ranges.pop_back()) {
      text = absl::StrFormat("Array<%s, %d>", text, LengthOf(ranges.back()));
    }
    return text;
  }

  static bool IsPlainField(const Entry& field) {
    const auto ranges = field.type().Peeled().Children(DW_TAG_subrange_type);
    return !field.name().empty() && !field.Has(DW_AT_bit_size) &&
           std::ranges::count(ranges, 0, LengthOf) == 0;
  }

  std::string SpellDeclared(const Entry& type, const std::string& alias) {
    if (const auto found = names_.find(type.identity()); found != names_.end()) {
      return found->second;
    }
    std::string name = Identifier(alias.empty() ? type.name() : alias);
    if (!IsArgumentName(name) || type.tag() == DW_TAG_enumeration_type) {
      name = "Type" + std::to_string(names_.size());
    }
    names_[type.identity()] = "setbve_c::" + name;
    const std::vector<Entry> fields = type.Children(DW_TAG_member);
    const uint64_t size = std::max<uint64_t>(type.Number(DW_AT_byte_size), 1);
    std::string text;
    if (type.tag() == DW_TAG_enumeration_type) {
      for (const std::string& enumerator : Enumerators(type)) text += enumerator + ", ";
      text = absl::StrFormat("typedef enum : %s { %s} %s;\n", Spell(type.type(), true), text, name);
    } else if (type.tag() == DW_TAG_structure_type && std::ranges::all_of(fields, IsPlainField) &&
               !fields.empty()) {
      for (const Entry& field : fields) {
        text += Spell(field.type(), true) + ' ' + Identifier(field.name()) + "; ";
      }
      text = absl::StrFormat(
          "struct %1$s { %2$s};\nstatic_assert(sizeof(%1$s) == %3$d, \"%1$s is packed or aligned; "
          "explore a wrapper that takes its fields\");\n",
          name, text, size);
    } else {
      text = absl::StrFormat("class alignas(%d) %s { char bytes[%d]; };\n",
                             std::min<uint64_t>(size & -size, 8), name, size);
    }
    declarations_ += text;
    return names_[type.identity()];
  }

  std::map<const void*, std::string> names_;
  std::string declarations_;
};

}  // namespace

std::string NamesOfTypes(const std::string& library, const std::string& entry) {
  const DebugInfo info(library);
  std::string lines;
  for (const Entry& pointer :
       info.FunctionAt("setbve_named" + entry).Children(DW_TAG_formal_parameter)) {
    const Entry type = pointer.type().Peeled().type().Peeled();
    std::vector<std::string> members = Enumerators(type);
    if (members.size() > kMostEnumerators) members.clear();
    for (const Entry& field : type.Children(DW_TAG_member)) {
      if (!field.Has(DW_AT_declaration)) members.push_back(field.name());  // Or else it is static.
    }
    lines += type.name();
    for (const std::string& member : members) lines += '\t' + member;
    lines += '\n';
  }
  return lines;
}

CPrototype ReadCPrototype(const std::string& library, const std::string& function,
                          const std::string& entry) {
  const DebugInfo info(library);
  const Entry type = info.FunctionAt("setbve_c_function" + entry);
  if (type.tag() != DW_TAG_subroutine_type) {
    throw UsageError("%s is not a function, or the flags strip its debugging information",
                     Quoted(function));
  }
  CPrototype prototype = {.mirror = Mirror().Declare(type)};
  for (const Entry& definition : info.Find(DW_TAG_subprogram, function)) {
    if (definition.Has(DW_AT_declaration) || !prototype.names.empty()) continue;
    std::ranges::transform(definition.Children(DW_TAG_formal_parameter),
                           std::back_inserter(prototype.names), &Entry::name);
  }
  std::vector<std::string> types;
  for (const Entry& parameter : type.Children(DW_TAG_formal_parameter)) {
    const bool is_number = parameter.type().Peeled().tag() == DW_TAG_base_type;
    types.push_back(is_number ? NumberName(parameter.type()) : "");
  }
  const Entry result = type.type().Peeled();
  const bool is_text = result.tag() == DW_TAG_pointer_type && IsPlainChar(result.type());
  const std::string returns = result.tag() == 0 ? "void" : is_text ? "str" : NumberName(result);
  if (!returns.empty() && std::ranges::count(types, "") == 0 &&
      type.Children(DW_TAG_unspecified_parameters).empty()) {
    prototype.types = absl::StrJoin(types, ",");
    prototype.returns = returns;
  }
  return prototype;
}

}  // namespace setbve::native
