#include "setbve/explore.h"

#include <cmath>
#include <ostream>

#include "archive/ranking/ranking.h"
#include "engine/campaign/machine.h"
#include "engine/campaign/search.h"
#include "engine/review/probe.h"
#include "suts/binding/binding.h"
#include "suts/isolation/c_strings.h"
#include "suts/isolation/in_process.h"
#include "suts/values/json.h"

namespace setbve {
namespace {

Call CallOf(const Signature& signature, const Pair& pair, size_t side) {
  Call call = {.text = std::string(pair.outcomes[side].text),
               .error = pair.outcomes[side].IsError()};
  for (size_t i = 0; i < signature.size(); ++i) {
    const Value value = pair.input(side)[i];
    const Type type = signature[i].type;
    call.input.push_back(!IsNumber(type) ? NAN
                         : IsFloat(type) ? ToFloat(type, value)
                                         : static_cast<long double>(value));
    AppendJson(signature[i], value, Numerals::kBare, call.arguments.emplace_back());
  }
  return call;
}

Scoring ScoringFor(const Subject& subject, const Options& options) {
  Scoring scoring = {subject.signature,
                     DefaultDescriptors(ProbeSubject(subject).categorical, subject.signature)};
  if (options.descriptors) {
    scoring.custom_cell = [&](const Pair& pair) {
      uint64_t cell = 0;
      for (const int64_t coordinate : options.descriptors(CallOf(subject.signature, pair, 0),
                                                          CallOf(subject.signature, pair, 1))) {
        cell = HashOf(cell, coordinate);
      }
      return cell;
    };
  }
  if (options.distance) {
    scoring.custom_distance = [&](const Outcome& a, const Outcome& b) {
      return options.distance(a.text, b.text);
    };
  }
  return scoring;
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const Boundary& boundary) {
  for (const Call* call : {&boundary.below, &boundary.above}) {
    std::string input;
    for (size_t i = 0; i < call->input.size(); ++i) {
      const long double value = call->input[i];
      input += input.empty() ? "" : ", ";
      if (std::isnan(value) && i < call->arguments.size() && call->arguments[i] != "\"nan\"") {
        input += Printable(call->arguments[i]);
      } else if (const auto narrow = static_cast<double>(value); narrow == value) {
        detail::AppendNumber(narrow, input);
      } else {
        detail::AppendNumber(value, input);
      }
    }
    out << (call == &boundary.below ? "(" : " | (") << input << ") -> " << Printable(call->text);
  }
  return out;
}

std::vector<Boundary> detail::Explore(
    const std::string& types, const std::function<int(const Arguments&, std::string&)>& call,
    const Options& options) {
  Subject subject = {.function = "f", .signature = ParseSignature(types)};
  if (!options.args.empty()) {
    subject.signature = BindArguments(options.args, Parameters::Fixed(subject.signature));
  }
  if (FreeArguments(subject.signature).empty()) {
    throw UsageError("every argument is fixed; give one a range");
  }
  if (options.threads < 1 || options.threads > kMaxThreads) {
    throw UsageError("threads must be from 1 to %d", kMaxThreads);
  }
  subject.instantiate = [&](Purpose purpose) {
    const auto native = [&](const Arguments& arguments, std::string& text) {
      return static_cast<Sort>(call(arguments, text));
    };
    return InProcess(native, subject.signature, purpose);
  };
  PassOverZeroBytes(subject);
  const Budget budget =
      options.time.count() > 0
          ? Budget{Budget::Unit::kSeconds, options.time.count()}
          : Budget{Budget::Unit::kPairs, std::min(static_cast<double>(options.pairs), 1e15)};
  const Scoring scoring = ScoringFor(subject, options);
  Archive archive(subject.signature.size(), options.threads, Selection::kUniform,
                  UsableMemory() / 2, HomeNodes(options.threads));
  Search search(subject, scoring,
                {.budget = budget, .threads = options.threads, .seed = options.seed}, archive);
  const std::stop_callback on_stop(options.stop, [&] { search.Stop(); });
  search.Run();

  std::vector<Boundary> boundaries;
  for (const Kind& kind : RankKinds(archive, subject.signature, kMaxKinds)) {
    const Pair pair = kind.pair.View();
    // By the user's own measure, there may be no difference.
    if (!kind.argument ||
        (options.distance && options.distance(pair.outcomes[0].text, pair.outcomes[1].text) <= 0)) {
      continue;
    }
    boundaries.push_back(
        {CallOf(subject.signature, pair, 0), CallOf(subject.signature, pair, 1), *kind.argument});
  }
  return boundaries;
}

}  // namespace setbve
