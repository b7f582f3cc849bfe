#include "suts/languages/native/finder/outline.h"

#include <filesystem>
#include <list>
#include <set>

#include "nlohmann/json.hpp"
#include "suts/base/hash.h"
#include "suts/languages/native/finder/tokens.h"

namespace setbve::native::finder {
namespace {

using OutlineJson = nlohmann::json;

constexpr size_t kNoSegment = SIZE_MAX;
constexpr size_t kIgnored = SIZE_MAX - 1;
constexpr std::string_view kMarkCall = "__setbve_mark__(%d)";

bool IsLabel(CXCursor cursor) {
  return Is(cursor, {CXCursor_CaseStmt, CXCursor_DefaultStmt, CXCursor_LabelStmt});
}

// Each token belongs to the innermost segment around it. Code that a macro makes has no tokens of
// its own, and so is all one with the use of that macro.
class Outliner {
 public:
  Outliner(CXTranslationUnit translation, CXFile file, bool is_header)
      : tokens_(translation, file), is_header_(is_header), owners_(tokens_.size(), kNoSegment) {
    AddDeclarations(clang_getTranslationUnitCursor(translation));
    AddWhatIsLeftOut(translation, file);
    AddTheRest();
  }

  // The tree of a file that has errors has gaps, so nothing in it can be known to have run.
  OutlineJson ToJson(bool has_errors) const {
    std::vector<OutlineJson> segments;
    std::vector<std::string> codes;
    for (const Segment& segment : segments_) {
      segments.push_back({{"part", segment.part},
                          {"runs_on_loading", segment.runs_on_loading && !has_errors},
                          {"is_default", segment.is_default},
                          {"mentions", OutlineJson::array()},
                          {"lines", OutlineJson::array()}});
      codes.push_back(segment.nesting);
      if (!segment.function.empty()) {
        segments.back()["mentions"].push_back({{"name", segment.function}});
      }
    }
    for (size_t i = 0; i < tokens_.size(); ++i) {
      if (owners_[i] < segments.size()) AddToken(i, segments[owners_[i]], codes[owners_[i]]);
    }
    for (size_t i = 0; i < segments.size(); ++i) {
      segments[i]["code"] = std::to_string(HashText(codes[i]));
    }
    return {{"parts", parts_},
            {"segments", segments},
            {"pieces", has_errors ? OutlineJson::array() : Pieces()}};
  }

 private:
  struct Segment {
    size_t part = 0;
    std::string nesting;  // Which block of which statement it is in, from the outside in.
    bool runs_on_loading = false;
    bool is_default = false;
    size_t blocks = 0;     // That have begun in it so far.
    std::string function;  // If this is its heading.
  };

  struct Insertion {
    size_t offset = 0;
    size_t segment = 0;
    std::string text;
  };

  size_t AddSegment(Segment segment, size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) owners_[i] = segments_.size();
    segments_.push_back(std::move(segment));
    return segments_.size() - 1;
  }

  size_t AddInner(size_t outer, size_t begin, size_t end) {
    return AddSegment({segments_[outer].part,
                       segments_[outer].nesting + '/' + std::to_string(segments_[outer].blocks)},
                      begin, end);
  }

  size_t AddPart(OutlineJson part) {
    parts_.push_back(std::move(part));
    variables_.emplace_back();
    return parts_.size() - 1;
  }

  void AddDeclarations(CXCursor scope) {
    for (const CXCursor child : ChildrenOf(scope)) {
      const size_t begin = tokens_.BeginOf(child);
      if (IsScope(child)) {
        if (!IsOfSystem(child)) AddDeclarations(child);
      } else if (begin < tokens_.size() && child.kind == CXCursor_MacroDefinition) {
        AddDeclaration(child, begin - 2, tokens_.EndOf(child));  // With its #define.
      } else if (begin < tokens_.size() && clang_isDeclaration(child.kind) != 0 &&
                 (!IsClass(scope) || IsFunction(child) || IsClass(child))) {
        AddDeclaration(child, WithAttributes(begin), tokens_.EndOf(child));
      }
    }
  }

  // The extent of a declaration leaves out such as [[nodiscard]].
  size_t WithAttributes(size_t begin) const {
    for (size_t at = begin; tokens_.Is(begin - 1, "]") && tokens_.Is(begin - 2, "]") && at-- > 0;) {
      if (tokens_.Is(at, "[") && tokens_.Is(at + 1, "[")) begin = at;
    }
    return begin;
  }

  void AddDeclaration(CXCursor cursor, size_t begin, size_t end) {
    const bool is_macro = cursor.kind == CXCursor_MacroDefinition;
    const size_t body = BodyOf(cursor);
    const bool is_function = body < tokens_.size();
    std::set<std::string> sets = {NameOf(cursor)};
    std::set<std::string> variables;
    for (const CXCursor inner : DescendantsOf(cursor)) {
      if (Is(inner, {CXCursor_FieldDecl, CXCursor_EnumConstantDecl})) sets.insert(NameOf(inner));
      if (!Is(inner, {CXCursor_VarDecl, CXCursor_ParmDecl})) continue;
      (IsClass(clang_getCursorSemanticParent(inner)) ? sets : variables).insert(NameOf(inner));
    }
    // A declaration such as `typedef struct {…} A` comes once for each name that it has.
    const size_t earlier = owners_[begin];
    if (!IsFunction(cursor) && !IsClass(cursor) && !is_macro && earlier < segments_.size()) {
      for (const std::string& name : sets) parts_[segments_[earlier].part]["sets"].push_back(name);
      std::replace(owners_.begin() + static_cast<ptrdiff_t>(begin),
                   owners_.begin() + static_cast<ptrdiff_t>(end), kNoSegment, earlier);
      return;
    }
    const size_t part =
        AddPart({{"name", is_macro ? NameOf(cursor) : QualifiedName(cursor)},
                 {"role", is_function ? "function" : "data"},
                 {"sets", sets},
                 {"owner", IsClass(clang_getCursorSemanticParent(cursor))
                               ? NameOf(clang_getCursorSemanticParent(cursor))
                               : ""},
                 {"is_private", !is_header_ && (is_macro || clang_getCursorLinkage(cursor) ==
                                                                CXLinkage_Internal)}});
    variables_[part] = std::move(variables);
    const size_t segment = AddSegment({.part = part,
                                       .runs_on_loading = !is_function,
                                       .function = is_function ? NameOf(cursor) : ""},
                                      begin, end);
    if (is_function) MarkEntry(body, segment);
    if (IsFunction(cursor)) AddDefaults(cursor, segment, body);
    if (IsClass(cursor)) return AddDeclarations(cursor);
    AddWithin(cursor, segment, end);
  }

  // The brace that opens a function's body, if that stands in the text.
  size_t BodyOf(CXCursor cursor) const {
    if (!IsFunction(cursor)) return tokens_.size();
    const std::vector<CXCursor> tries = ChildrenOf(cursor, CXCursor_CXXTryStmt);
    const std::vector<CXCursor> bodies =
        ChildrenOf(tries.empty() ? cursor : tries.back(), CXCursor_CompoundStmt);
    const size_t brace = bodies.empty() ? tokens_.size() : tokens_.BeginOf(bodies.back());
    return tokens_.Is(brace, "{") ? brace : tokens_.size();
  }

  void MarkEntry(size_t brace, size_t segment) {
    insertions_.push_back({tokens_[brace].end, segment, std::string(kMarkCall) + ';'});
  }

  void AddDefaults(CXCursor function, size_t heading, size_t body) {
    for (const CXCursor parameter : ChildrenOf(function, CXCursor_ParmDecl)) {
      const size_t end = tokens_.EndOf(parameter);
      size_t sign = tokens_.BeginOf(parameter);
      while (sign < end && !tokens_.Is(sign, "=")) ++sign;
      if (sign >= end || owners_[sign] != heading) continue;
      const size_t segment = AddInner(heading, sign + 1, end);
      segments_[segment].is_default = true;
      segments_[segment].runs_on_loading = body == tokens_.size();
      if (body < tokens_.size()) MarkEntry(body, segment);
    }
  }

  // Finds the segments in the children of `parent`, whose tokens end before `end`.
  void AddWithin(CXCursor parent, size_t segment, size_t end) {
    segments_[segment].blocks += static_cast<size_t>(parent.kind == CXCursor_CompoundStmt);
    const std::vector<CXCursor> children = ChildrenOf(parent);
    for (size_t i = 0; i < children.size(); ++i) {
      const CXCursor child = children[i];
      const size_t begin = tokens_.BeginOf(child);
      if (begin == 0 || begin >= end || owners_[begin] != segment || IsConstant(parent, i)) {
        continue;
      }
      const size_t next = i + 1 < children.size() ? tokens_.BeginOf(children[i + 1]) : end;
      if (IsStatementOf(parent, child, begin)) {
        // Several statements from one macro are one segment.
        const size_t limit = parent.kind == CXCursor_CompoundStmt ? tokens_.EndOf(parent) - 1 : end;
        AddStatement(parent, child, segment, begin, std::min(next > begin ? next : limit, limit));
      } else if (i > 0 && MayBeSkipped(parent, child, begin) &&
                 !segments_[segment].runs_on_loading) {
        AddOperand(child, segment, begin, std::min(tokens_.EndOf(child), end));
      } else if (child.kind == CXCursor_CXXCatchStmt && tokens_.Is(begin, "catch")) {
        AddHandler(child, segment, begin);
      } else {
        AddWithin(child, segment, end);
      }
    }
  }

  // Whether a child must be known to the compiler, so that no mark may stand in it.
  static bool IsConstant(CXCursor parent, size_t child) {
    if (parent.kind == CXCursor_CaseStmt) return child == 0;
    return Is(parent,
              {CXCursor_StaticAssert, CXCursor_EnumDecl, CXCursor_TypedefDecl, CXCursor_ParmDecl});
  }

  bool IsStatementOf(CXCursor parent, CXCursor child, size_t begin) const {
    if (parent.kind == CXCursor_CompoundStmt) {
      const size_t brace = tokens_.BeginOf(parent);
      return tokens_.Is(brace, "{") && begin > brace && child.kind != CXCursor_NullStmt;
    }
    if (IsLabel(parent)) return tokens_.Is(begin - 1, ":");
    const bool branches = Is(parent, {CXCursor_IfStmt, CXCursor_ForStmt, CXCursor_CXXForRangeStmt,
                                      CXCursor_WhileStmt, CXCursor_DoStmt});
    return branches && begin > tokens_.BeginOf(parent) &&
           (tokens_.Is(begin - 1, ")") || tokens_.Is(begin - 1, "else") ||
            tokens_.Is(begin - 1, "do"));
  }

  bool MayBeSkipped(CXCursor parent, CXCursor child, size_t begin) const {
    const std::string& sign = tokens_[begin - 1].text;
    if (begin <= tokens_.BeginOf(parent)) return false;
    if (parent.kind == CXCursor_DoStmt) return sign == "(";
    if (parent.kind == CXCursor_ForStmt) {
      return sign == ";" && tokens_.Is(tokens_.EndOf(child), ")");
    }
    if (parent.kind == CXCursor_ConditionalOperator) return sign == "?" || sign == ":";
    return parent.kind == CXCursor_BinaryOperator &&
           (sign == "&&" || sign == "||" || sign == "and" || sign == "or");
  }

  void AddStatement(CXCursor parent, CXCursor statement, size_t outer, size_t begin, size_t end) {
    const bool is_branch = parent.kind != CXCursor_CompoundStmt;
    // A branch is the same with braces and without.
    if (is_branch && statement.kind == CXCursor_CompoundStmt && tokens_.Is(begin, "{")) {
      AddWithin(statement, outer, end);
      owners_[begin] = owners_[tokens_.EndOf(statement) - 1] = kIgnored;
      return;
    }
    segments_[outer].blocks += static_cast<size_t>(is_branch);
    // An `else`, or the `while` of a `do`, is the outer statement's.
    if (is_branch) {
      const size_t past = std::max(tokens_.EndOf(statement), begin + 1);
      end = std::min(end, past + static_cast<size_t>(tokens_.Is(past, ";")));
    }
    const size_t segment = AddInner(outer, begin, end);
    const size_t own_start =
        IsLabel(statement) ? tokens_.BeginOf(ChildrenOf(statement).back()) : begin;
    const bool is_alone = is_branch && !IsLabel(parent);
    if (own_start < end) {
      const std::string call(kMarkCall);
      insertions_.push_back({tokens_[own_start].offset, segment,
                             is_alone ? "if (!" + call + ") {} else " : call + ';'});
    }
    AddWithin(statement, segment, end);
  }

  void AddHandler(CXCursor handler, size_t outer, size_t begin) {
    const size_t end = tokens_.EndOf(handler);
    const size_t brace = tokens_.BeginOf(ChildrenOf(handler).back());
    const size_t segment = AddInner(outer, begin, end);
    if (tokens_.Is(brace, "{")) MarkEntry(brace, segment);
    AddWithin(handler, segment, end);
  }

  void AddOperand(CXCursor operand, size_t outer, size_t begin, size_t end) {
    if (end <= begin) return;
    ++segments_[outer].blocks;
    const size_t segment = AddInner(outer, begin, end);
    insertions_.push_back({tokens_[begin].offset, segment, '(' + std::string(kMarkCall) + ','});
    AddWithin(operand, segment, end);
    insertions_.push_back({tokens_[end - 1].end, segment, ")"});
  }

  // What a false #if leaves out never runs. Its directives still count where they stand.
  void AddWhatIsLeftOut(CXTranslationUnit translation, CXFile file) {
    const std::unique_ptr<CXSourceRangeList, void (*)(CXSourceRangeList*)> skipped(
        clang_getSkippedRanges(translation, file), clang_disposeSourceRangeList);
    for (const CXSourceRange range : std::span(skipped->ranges, skipped->count)) {
      const size_t begin = EndOfLine(tokens_.At(clang_getRangeStart(range)));
      size_t end = tokens_.At(clang_getRangeEnd(range));
      while (end > begin && !tokens_.Is(--end, "#")) {
      }
      const auto is_like_the_first = [&](size_t owner) { return owner == owners_[begin]; };
      // The guard of a header leaves it out only the second time.
      if (begin >= end || !std::all_of(&owners_[begin], &owners_[end], is_like_the_first)) continue;
      // `#if 0` makes a comment.
      if (tokens_.Is(begin - 2, "if") && tokens_.Is(begin - 1, "0")) {
        std::fill(&owners_[begin], &owners_[end], kIgnored);
        continue;
      }
      const size_t outer = owners_[begin];
      AddSegment(
          {outer >= segments_.size() ? AddPart(OutlineJson::object()) : segments_[outer].part},
          begin, end);
    }
  }

  size_t EndOfLine(size_t token) const {
    while (++token < tokens_.size() && tokens_.ContinuesLine(token)) {
    }
    return std::min(token, tokens_.size());
  }

  // Directives and the heads of namespaces, which may bear on anything in the file.
  void AddTheRest() {
    for (size_t i = 0; i < tokens_.size(); ++i) {
      if (owners_[i] != kNoSegment || tokens_.Is(i, ";")) continue;
      AddSegment({.part = AddPart(OutlineJson::object()), .runs_on_loading = true}, i,
                 tokens_.Is(i, "#") ? EndOfLine(i) : i + 1);
    }
  }

  void AddToken(size_t i, OutlineJson& segment, std::string& code) const {
    const Tokens::Token& token = tokens_[i];
    code.append(" ") += token.text;
    OutlineJson& lines = segment["lines"];
    for (auto line = token.line; line <= token.line + std::ranges::count(token.text, '\n');
         ++line) {
      if (lines.empty() || lines.back() != line) lines.push_back(line);
    }
    const bool is_member = i > 0 && (tokens_.Is(i - 1, ".") || tokens_.Is(i - 1, "->"));
    if (token.is_name && (is_member || !variables_[segment["part"]].contains(token.text))) {
      segment["mentions"].push_back({{"name", token.text}});
    } else if (token.text.starts_with('"') && token.text.size() > 2) {
      const std::string path = token.text.substr(1, token.text.size() - 2);
      segment["mentions"].push_back({{"name", path.substr(path.rfind('/') + 1)}});
    }
  }

  OutlineJson Pieces() const {
    std::vector<Insertion> insertions = insertions_;
    std::ranges::stable_sort(insertions, {}, &Insertion::offset);
    OutlineJson pieces = OutlineJson::array();
    size_t copied = 0;
    for (const auto& [offset, segment, text] : insertions) {
      pieces.push_back({{"text", tokens_.text().substr(copied, offset - copied)}});
      pieces.push_back({{"segment", segment}, {"text", ' ' + text}});
      copied = offset;
    }
    pieces.push_back({{"text", tokens_.text().substr(copied)}});
    return pieces;
  }

  Tokens tokens_;
  bool is_header_;
  std::vector<size_t> owners_;  // The segment of each token.
  std::vector<Segment> segments_;
  std::vector<OutlineJson> parts_;
  std::vector<std::set<std::string>> variables_;  // Of each part.
  std::vector<Insertion> insertions_;
};

bool IsHeader(const Request& request) {
  return std::filesystem::path(request.path).extension().native().starts_with(".h");
}

}  // namespace

void PrintOutlines(std::span<const Request> requests, std::ostream& out) {
  std::list<const Request*> wanted;
  std::vector<const Request*> units;
  for (const Request& request : requests) {
    if (!request.is_test) wanted.push_back(&request);
    if (!request.is_test || !IsHeader(request)) units.push_back(&request);
  }
  std::ranges::stable_sort(units, {}, [](const Request* unit) { return IsHeader(*unit); });

  for (const Request* const unit : units) {
    const bool is_wanted = std::ranges::count(wanted, unit) > 0;
    const auto is_header = [](const Request* request) { return IsHeader(*request); };
    if (!is_wanted && (IsHeader(*unit) || std::ranges::none_of(wanted, is_header))) continue;
    const Parsed parsed({unit->path, /*is_test=*/false, unit->flags});
    const bool has_errors = !parsed.problem.empty();
    wanted.remove_if([&](const Request* request) {
      CXFile file =
          parsed.translation ? IncludedFile(parsed.translation.get(), request->path) : nullptr;
      if (request != unit && (file == nullptr || has_errors || !IsHeader(*request))) return false;
      OutlineJson outline = {{"problem", "it does not compile: " + parsed.problem}};
      if (file != nullptr) {
        outline = Outliner(parsed.translation.get(), file, IsHeader(*request)).ToJson(has_errors);
      }
      outline["file"] = request->path;
      out << outline.dump(-1, ' ', false, OutlineJson::error_handler_t::replace) << std::endl;
      return true;
    });
  }
}

}  // namespace setbve::native::finder
