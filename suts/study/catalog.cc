#include "suts/study/catalog.h"

#include "suts/base/dispatch.h"
#include "suts/study/bmi.h"
#include "suts/study/bytecount.h"
#include "suts/study/circles.h"
#include "suts/study/date.h"
#include "suts/study/julia_base.h"

namespace setbve::study {
namespace {

template <auto kFunction>
SETBVE_HOT_LOOP void CallEach(const Value* inputs, size_t arity, Outcomes& outcomes) {
  for (size_t i = 0, count = outcomes.size(); i < count; ++i) {
    Writer text(outcomes.Room());
    outcomes[i] = kFunction(inputs + i * arity, text);
    outcomes.Keep(text.end());
  }
}

template <auto kFunction>
void Each(const Value* inputs, size_t arity, Outcomes& outcomes) {
  CallEach<kFunction>(inputs, arity, outcomes);
}

constexpr std::array<BuiltIn, 11> kCatalog = {{
    {"bytecount", "bytes:i128", false, "a byte count as text, such as 1.5 kB", Each<Bytecount>},
    {"bmi", "height:i128,weight:i128", true, "the weight class for cm and kg", Each<Bmi>},
    {"circle", "x:i128,y:i128", true, "in or out of a circle of radius 80", Each<Circle>},
    {"two_circles", "x:i128,y:i128", true, "inside one of two circles, or neither",
     Each<TwoCircles>},
    {"date", "day:i128,month:i128,year:i128", false, "a calendar date as text", Each<Date>},
    {"fld", "a:i128,b:i128", false, "division rounded down", Each<Fld>},
    {"cld", "a:i128,b:i128", false, "division rounded up", Each<Cld>},
    {"fldmod1", "a:i128,b:i128", false, "quotient and remainder, counted from 1", Each<Fldmod1>},
    {"max", "a:i128,b:i128", false, "the greater", Each<Max>},
    {"power_by_squaring", "x:i128,p:i128", false, "x to the power p, wrapping around",
     Each<PowerBySquaring>},
    {"tailjoin", "a:i128,i:i128", false, "a helper of Julia's type system", Each<Tailjoin>},
}};

class BuiltInSut final : public Sut {
 public:
  BuiltInSut(const BuiltIn& built_in, size_t arity) : built_in_(built_in), arity_(arity) {}

  size_t Evaluate(std::span<const Value> inputs, Outcomes& outcomes,
                  const Terms& /*terms*/) override {
    built_in_.evaluate(inputs.data(), arity_, outcomes);
    return outcomes.size();
  }

 private:
  const BuiltIn& built_in_;
  size_t arity_;
};

}  // namespace

std::span<const BuiltIn> Catalog() { return kCatalog; }

std::optional<Subject> FindBuiltIn(std::string_view name) {
  const auto* found = std::ranges::find(kCatalog, name, &BuiltIn::name);
  if (found == kCatalog.end()) return std::nullopt;
  const Signature signature = ParseSignature(found->arguments);
  return Subject{.name = std::string(name),
                 .function = std::string(name),
                 .signature = signature,
                 .categorical = found->categorical,
                 .built_in = true,
                 .instantiate = [found, arity = signature.size()](Purpose) {
                   return std::make_unique<BuiltInSut>(*found, arity);
                 }};
}

}  // namespace setbve::study
