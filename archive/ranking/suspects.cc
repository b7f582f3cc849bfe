#include "archive/ranking/suspects.h"

#include <cmath>

#include "absl/strings/ascii.h"
#include "archive/edges/lexemes.h"
#include "archive/ranking/detectors.h"

namespace setbve::inline ranking {
namespace {

bool IsOrdinaryText(std::string_view text, double largest) {
  Lexemes lexemes(text);
  for (Lexeme lexeme; lexemes.Next(lexeme);) {
    const std::string start = absl::AsciiStrToLower(std::string(lexeme.text.substr(0, 3)));
    if (start == "nan" || start == "inf" || !lexeme.exponent.empty() ||
        std::pow(10, lexeme.whole.size()) > largest) {
      return false;
    }
  }
  return true;
}

double SizeOfArgument(const Signature& signature, const Edge& edge, size_t argument) {
  if (argument == edge.argument) return edge.Size();
  const Type type = signature[argument].type;
  return IsNumber(type) ? std::abs(ToNumber(type, edge.input(1)[argument])) : 0;
}

// Beyond an overflow, results are arbitrary, and would pass for any number of boundaries.
void MarkAfterEffects(Inquiry& inquiry) {
  const Signature& signature = inquiry.signature;
  std::vector<double> limits(signature.size(), INFINITY);  // At which one argument alone wraps.
  for (const Candidate& candidate : inquiry.kinds) {
    const Edge& edge = candidate.edge;
    bool is_limit = edge.Wraps() && edge.range == &signature[edge.argument];
    for (size_t i = 0; i < limits.size(); ++i) {
      is_limit &= (SizeOfArgument(signature, edge, i) > kFarFromZero) == (i == edge.argument);
    }
    double& limit = limits[edge.argument];
    if (is_limit) limit = std::min(limit, SizeOfArgument(signature, edge, edge.argument));
  }
  for (const Candidate& candidate : inquiry.kinds) {
    bool follows = candidate.note.follows_undefined;
    for (size_t i = 0; i < limits.size(); ++i) {
      follows |=
          SizeOfArgument(signature, candidate.edge, i) > limits[i] && !candidate.note.condition;
    }
    if (follows && candidate.edge.pair.validity() == Validity::kValidValid) {
      inquiry.judgements[&candidate] = {Sign::kAfterEffect,
                                        "an after-effect of an overflow or the like"};
    }
  }
}

}  // namespace

Judgements FindSuspects(const Signature& signature, std::span<const Candidate> kinds,
                        std::span<const Candidate> traces) {
  Inquiry inquiry = {signature, kinds, traces};
  FindFailureSuspects(inquiry);
  FindNonsenseSuspects(inquiry);
  FindNumberSuspects(inquiry);
  FindStepSuspects(inquiry);
  if (inquiry.has_sequence) FindTextSuspects(inquiry);
  MarkAfterEffects(inquiry);
  return std::move(inquiry.judgements);
}

bool IsOrdinary(const Signature& signature, Input input, double largest) {
  bool fits = true;
  ForEachLeaf(signature, input, [&](const Argument& leaf, Value value) {
    if (IsText(leaf.type)) {
      fits &= std::isinf(largest) || IsOrdinaryText(TextOf(leaf, value), largest);
    } else if (const double size = std::abs(ToNumber(leaf.type, value)); size != 0) {
      fits &=
          IsFloat(leaf.type) ? size < kOrdinarySize && size > 1 / kOrdinarySize : size < largest;
    }
  });
  return fits;
}

}  // namespace setbve::inline ranking
