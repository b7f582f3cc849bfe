#include "suts/subject/result.h"

#include <cassert>

#include "suts/values/json_tree.h"

namespace setbve::inline subject {
namespace {

using Form = Result::Form;

// A subject may have scribbled on its answer, and a tree is read and freed by recursion.
constexpr int kDeepestJson = 512;

// The forms that are an object with one key.
constexpr std::array<std::pair<Form, const char*>, 6> kTags = {{{Form::kInt, "int"},
                                                                {Form::kFloat, "float"},
                                                                {Form::kBytes, "bytes"},
                                                                {Form::kSet, "set"},
                                                                {Form::kMap, "map"},
                                                                {Form::kOpaque, "opaque"}}};

void RequireForm(bool holds) {
  if (!holds) throw std::invalid_argument("malformed value");
}

Result ReadResult(const JsonTree& json);

Result ReadParts(Form form, const JsonTree& json) {
  RequireForm(json.is_array());
  Result result = {form};
  for (const JsonTree& item : json) {
    Result& part = result.parts.emplace_back(ReadResult(form == Form::kObject ? item.at(1) : item));
    if (form == Form::kObject) part.name = item.at(0).get<std::string>();
    RequireForm(form != Form::kMap || (part.form == Form::kList && part.parts.size() == 2));
  }
  return result;
}

Result ReadResult(const JsonTree& json) {
  if (json.is_null()) return {};
  if (json.is_boolean()) return {Form::kBool, json.dump()};
  if (json.is_string()) return {Form::kText, json.get<std::string>()};
  if (json.is_array()) return ReadParts(Form::kList, json);
  for (const auto& [form, tag] : kTags) {
    if (!json.contains(tag)) continue;
    if (form == Form::kSet || form == Form::kMap) return ReadParts(form, json.at(tag));
    return {form, json.at(tag).get<std::string>()};
  }
  Result object = ReadParts(Form::kObject, json.at("fields"));
  object.text = json.at("class").get<std::string>();
  return object;
}

OutcomeValue ReadAnswer(std::string_view text) {
  const JsonTree json = JsonTree::parse(text, [](int depth, JsonTree::parse_event_t, JsonTree&) {
    RequireForm(depth <= kDeepestJson);
    return true;
  });
  if (json.contains("result")) return ReadResult(json.at("result"));
  const JsonTree& error = json.at("error");
  return Failure{.type = error.at("type").get<std::string>(),
                 .message = error.value("message", ""),
                 .file = error.value("file", ""),
                 .line = error.value("line", 0U),
                 .is_raised = error.value("raised", false)};
}

JsonTree TreeOf(const Result& result) {
  JsonTree parts = JsonTree::array();
  for (const Result& part : result.parts) {
    parts.push_back(result.form == Form::kObject ? JsonTree::array({part.name, TreeOf(part)})
                                                 : TreeOf(part));
  }
  for (const auto& [form, tag] : kTags) {
    if (form != result.form) continue;
    return {{tag, form == Form::kSet || form == Form::kMap ? parts : JsonTree(result.text)}};
  }
  if (result.form == Form::kObject) return {{"class", result.text}, {"fields", parts}};
  if (result.form == Form::kList) return parts;
  if (result.form == Form::kText) return result.text;
  return result.form == Form::kBool ? JsonTree(result.text == "true") : JsonTree();
}

Result NumberOf(std::string_view text) {
  if (text.find_first_not_of("-0123456789") == std::string_view::npos) {
    return {Form::kInt, std::string(text)};
  }
  return {Form::kFloat, std::string(text)};
}

}  // namespace

const Result* Result::Field(std::string_view wanted) const {
  const auto found = std::ranges::find(parts, wanted, &Result::name);
  return form == Form::kObject && found != parts.end() ? &*found : nullptr;
}

std::vector<OutcomeValue> ValuesOf(Sut& sut, std::span<const Value> inputs, size_t arity,
                                   const Deadline& deadline) {
  assert(arity > 0 && inputs.size() % arity == 0);
  Outcomes outcomes;
  outcomes.Reset(inputs.size() / arity);
  sut.Evaluate(inputs, outcomes, {.deadline = deadline, .wants_values = true});
  std::vector<OutcomeValue> values(outcomes.size());
  std::ranges::transform(outcomes.all(), values.begin(), ValueOf);
  return values;
}

OutcomeValue ValueOf(const Outcome& outcome) {
  const std::string_view text = outcome.text;
  if (!outcome.IsAnswered()) return {};
  if (outcome.IsError()) {
    std::string_view details = text.substr(std::min(outcome.Class().size() + 1, text.size()));
    if (details.ends_with(')')) details.remove_suffix(1);
    return Failure{.type = std::string(outcome.Class()),
                   .message = std::string(details),
                   .is_fault = outcome.sort == Sort::kFault};
  }
  if (outcome.sort == Sort::kValue) {
    try {
      return ReadAnswer(text);
    } catch (const std::exception&) {
      return Result{Form::kOpaque, "malformed"};
    }
  }
  if (text.find(kCutMark) != std::string_view::npos) return Result{Form::kOpaque, "too long"};
  switch (outcome.sort) {
    case Sort::kString:
      return Result{Form::kText, std::string(text)};
    case Sort::kNumber:
      return NumberOf(text);
    case Sort::kBool:
      return Result{Form::kBool, text == "true" || text == "True" ? "true" : "false"};
    case Sort::kNone:
      return Result{};
    default:
      return Result{Form::kOpaque, std::string(text)};
  }
}

std::string AsJson(const OutcomeValue& value) {
  JsonTree json;
  if (const auto* const result = std::get_if<Result>(&value)) json["result"] = TreeOf(*result);
  if (const auto* const failure = std::get_if<Failure>(&value)) {
    JsonTree& error = json["error"] = {{"type", failure->type}, {"message", failure->message}};
    if (!failure->file.empty()) {
      error.update(
          {{"file", failure->file}, {"line", failure->line}, {"raised", failure->is_raised}});
    }
    if (failure->is_fault) error["fault"] = true;
  }
  return json.dump(-1, ' ', false, JsonTree::error_handler_t::replace);
}

}  // namespace setbve::inline subject
