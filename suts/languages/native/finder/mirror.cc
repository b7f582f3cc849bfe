#include "suts/languages/native/finder/mirror.h"

#include <deque>
#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "suts/base/text.h"
#include "suts/languages/native/finder/types.h"
#include "suts/values/signature.h"

namespace setbve::native::finder {
namespace {

// Such a name gets a `_`, so that a call can be shown as C++.
constexpr std::string_view kOnlyCppKeywords =
    "and bool catch class concept delete explicit export false friend mutable namespace new not "
    "operator or private protected public requires template this throw true try typename using "
    "virtual xor";

std::string AsCppName(const std::string& name) {
  return std::ranges::count(Words(kOnlyCppKeywords), name) > 0 ? name + '_' : name;
}

// As `--args` has it. Empty for anything but a number of up to 64 bits or an enum.
std::string NumberName(CXType type) {
  type = Bare(type);
  if (type.kind == CXType_Enum) {
    return NumberName(clang_getEnumDeclIntegerType(clang_getTypeDeclaration(type)));
  }
  const std::string bits = std::to_string(8 * clang_Type_getSizeOf(type));
  if (type.kind == CXType_Bool) return "bool";
  if (type.kind == CXType_Float || type.kind == CXType_Double) return 'f' + bits;
  if (type.kind >= CXType_Char_U && type.kind <= CXType_ULongLong) return 'u' + bits;
  return type.kind >= CXType_Char_S && type.kind <= CXType_LongLong ? 'i' + bits : "";
}

bool IsConst(CXType type) { return clang_isConstQualifiedType(clang_getCanonicalType(type)) != 0; }

// Without its outer typedefs. `alias` gets the innermost of them.
CXType Peeled(CXType type, std::string& alias) {
  while (type.kind == CXType_Elaborated || type.kind == CXType_Typedef) {
    if (type.kind == CXType_Typedef) alias = NameOf(clang_getTypeDeclaration(type));
    type = type.kind == CXType_Elaborated
               ? clang_Type_getNamedType(type)
               : clang_getTypedefDeclUnderlyingType(clang_getTypeDeclaration(type));
  }
  return type.kind == Bare(type).kind ? type : Bare(type);
}

// Whether C++ lays out a struct of the same fields in the same way.
bool IsPlainStruct(CXType record) {
  const CXCursor declaration = clang_getTypeDeclaration(record);
  if (declaration.kind != CXCursor_StructDecl || clang_Type_getSizeOf(record) <= 0) return false;
  const auto round_up = [](int64_t size, int64_t unit) { return (size + unit - 1) / unit * unit; };
  int64_t end = 0;
  int64_t widest = 1;
  for (const CXCursor field : FieldsOf(record)) {
    const CXType type = Bare(clang_getCursorType(field));
    if (NameOf(field).empty() || clang_Cursor_isBitField(field) != 0 ||
        clang_Cursor_isAnonymousRecordDecl(clang_getTypeDeclaration(type)) != 0 ||
        clang_Type_getSizeOf(type) <= 0) {
      return false;
    }
    const int64_t alignment = std::min<int64_t>(clang_Type_getAlignOf(type), 16);
    end = round_up(end, alignment);
    if (clang_Cursor_getOffsetOfField(field) != 8 * end) return false;
    end += clang_Type_getSizeOf(type);
    widest = std::max(widest, alignment);
  }
  return round_up(end, widest) == clang_Type_getSizeOf(record);
}

// Writes C's types in C++. What cannot be taken apart becomes a class of the same size. Types and
// fields are only numbered there, so that no name of C's can clash with one of C++'s.
class Mirror {
 public:
  explicit Mirror(CXType function) {
    std::vector<std::string> parameters(clang_getNumArgTypes(function));
    for (size_t i = 0; i < parameters.size(); ++i) {
      parameters[i] = Spell(clang_getArgType(function, i), false);
    }
    if (clang_isFunctionTypeVariadic(function) != 0) parameters.emplace_back("void*");
    const std::string result = Spell(clang_getResultType(function), false);
    // These come last, so that a struct is labelled as the prototype itself spells it.
    for (; !linked_.empty(); linked_.pop_front()) Spell(linked_.front(), true);
    source_ = absl::StrFormat(
        "#include <cstdint>\nnamespace setbve_c {\n"
        "template <typename T, int kSize> using Array = T[kSize];\n%s%sstatic %s "
        "(*function)(%s);\n}\n",
        declarations_, definitions_, result, absl::StrJoin(parameters, ", "));
  }

  const std::string& source() const { return source_; }
  const std::map<std::string, std::string>& names() const { return names_; }

 private:
  // A field is never const, so that it can be set.
  std::string Spell(CXType type, bool is_field) {
    const bool is_const = IsConst(type) && !is_field;
    std::string alias;
    type = Peeled(type, alias);
    if (IsArray(type)) {
      const CXType item = clang_getArrayElementType(type);
      if (!is_field) return SpellItem(item, is_const) + '*';
      return absl::StrFormat("Array<%s, %d>", SpellItem(item, false), clang_getArraySize(type));
    }
    if (type.kind == CXType_Pointer) return SpellPointer(clang_getPointeeType(type), is_field);
    if (type.kind == CXType_Void) return "void";
    if (type.kind == CXType_LongDouble) return "long double";
    if (type.kind != CXType_Enum && !NumberName(type).empty()) {
      return CTypeOf(ParseType(NumberName(type)));
    }
    // A parameter that is declared as a function is a pointer.
    if (type.kind == CXType_FunctionProto || type.kind == CXType_FunctionNoProto) return "void*";
    return Define(type, alias);
  }

  // A char is a number, unless it is in a row.
  std::string SpellItem(CXType type, bool is_const) {
    return (IsChar(Bare(type)) ? "char" : Spell(type, true)) + (is_const ? " const" : "");
  }

  // Nothing tells how many numbers a field points to, so only texts and structs are followed.
  std::string SpellPointer(CXType target, bool is_field) {
    const CXType bare = Bare(target);
    if (bare.kind == CXType_Pointer && !is_field) {
      return Spell(target, false) + (IsConst(target) ? " const*" : "*");
    }
    if (!is_field || IsChar(bare)) return SpellItem(target, IsConst(target)) + '*';
    if (bare.kind != CXType_Record || IsOfSystem(clang_getTypeDeclaration(bare)) ||
        !IsPlainStruct(bare)) {
      return "void*";
    }
    linked_.push_back(target);
    return "setbve::detail::Link<" + Declare(bare) + '>';
  }

  std::string Declare(CXType type) {
    const auto found = std::ranges::find_if(declared_, [&](CXType known) {
      return known.kind == type.kind &&
             clang_equalCursors(clang_getTypeDeclaration(known), clang_getTypeDeclaration(type));
    });
    std::string name = "Type" + std::to_string(found - declared_.begin());
    if (found != declared_.end()) return name;
    declared_.push_back(type);
    declarations_ += type.kind == CXType_Enum
                         ? "enum " + name + " : " + CTypeOf(ParseType(NumberName(type))) + " {};\n"
                         : "struct " + name + ";\n";
    return name;
  }

  std::string Define(CXType type, const std::string& alias) {
    type = Bare(type);
    std::string name = Declare(type);
    const size_t number = names_.size();
    const auto [entry, is_new] = names_.try_emplace("setbve_c::" + name);
    if (!is_new) return name;
    const CXCursor declaration = clang_getTypeDeclaration(type);
    if (type.kind == CXType_Enum) {
      entry->second = MemberNames(declaration);
    } else if (IsPlainStruct(type)) {
      const std::string label = AsCppName(alias.empty() ? NameOf(declaration) : alias);
      entry->second = IsArgumentName(label) ? label : "Type" + std::to_string(number);
      std::string fields;
      for (int place = 0; const CXCursor field : FieldsOf(type)) {
        absl::StrAppendFormat(&fields, "%s f%d; ", Spell(clang_getCursorType(field), true),
                              place++);
        entry->second += '\t' + AsCppName(NameOf(field));
      }
      absl::StrAppendFormat(&definitions_, "struct %s { %s};\n", name, fields);
    } else {
      absl::StrAppendFormat(&definitions_, "struct alignas(%d) %s { private: char bytes[%d]; };\n",
                            std::max<int64_t>(clang_Type_getAlignOf(type), 1), name,
                            std::max<int64_t>(clang_Type_getSizeOf(type), 1));
    }
    return name;
  }

  std::vector<CXType> declared_;  // The first is Type0.
  std::deque<CXType> linked_;     // The targets of Links, which may have yet to be defined.
  std::map<std::string, std::string> names_;  // Of those that are defined.
  std::string declarations_;
  std::string definitions_;
  std::string source_;
};

}  // namespace

nlohmann::json DescribePrototype(CXType function) {
  std::vector<std::string> types;
  for (int i = 0; i < clang_getNumArgTypes(function); ++i) {
    const CXType type = Bare(clang_getArgType(function, i));
    types.push_back(type.kind == CXType_Enum ? "" : NumberName(type));
  }
  const CXType result = Bare(clang_getResultType(function));
  std::string returns = result.kind == CXType_Void ? "void" : NumberName(result);
  if (result.kind == CXType_Pointer && IsChar(Bare(clang_getPointeeType(result)))) returns = "str";
  const bool suits_libffi = !returns.empty() && std::ranges::count(types, "") == 0 &&
                            clang_isFunctionTypeVariadic(function) == 0;
  const Mirror mirror(function);
  return {{"types", suits_libffi ? absl::StrJoin(types, ",") : ""},
          {"returns", suits_libffi ? returns : ""},
          {"mirror", mirror.source()},
          {"names", mirror.names()}};
}

}  // namespace setbve::native::finder
