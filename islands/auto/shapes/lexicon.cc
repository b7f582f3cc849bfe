#include "islands/auto/shapes/lexicon.h"

#include "archive/edges/lexemes.h"

namespace setbve::inline auto_strategy {
namespace {

constexpr size_t kLongestWord = 64;
constexpr size_t kMostFromSeeds = 1024;
constexpr size_t kMostFromOutcomes = 256;

}  // namespace

void Lexicon::Source::Add(std::string_view word, size_t most) {
  if (words.size() < most && word.size() <= kLongestWord && known.insert(HashText(word)).second) {
    words.emplace_back(word);
  }
}

Lexicon::Lexicon(const IslandContext& context) : context_(context) {
  const size_t arity = context.signature.size();
  for (size_t at = 0; at < context.seeds.size() && seeds_.words.size() < kMostFromSeeds;
       at += arity) {
    for (const std::string_view text :
         TextsIn(context.signature, context.seeds.subspan(at, arity))) {
      seeds_.Add(text, kMostFromSeeds);
      Lexemes lexemes(text);
      for (Lexeme lexeme; lexemes.Next(lexeme);) seeds_.Add(lexeme.text, kMostFromSeeds);
    }
  }
}

void Lexicon::Hear(Input input, const Outcome& outcome) {
  if (outcomes_.words.size() == kMostFromOutcomes) return;
  const InputTexts given = TextsIn(context_.signature, input);
  Lexemes lexemes(outcome.text.substr(outcome.IsError() ? outcome.Class().size() : 0));
  for (Lexeme lexeme; !given.empty() && lexemes.Next(lexeme);) {
    if (lexeme.text == "\\") lexemes.SkipEscape();
    const auto has_it = [&](std::string_view text) {
      return text.find(lexeme.text) != std::string_view::npos;
    };
    if (lexeme.kind == Lexeme::Kind::kWord && std::ranges::none_of(given, has_it)) {
      outcomes_.Add(lexeme.text, kMostFromOutcomes);
    }
  }
}

Vocabulary Lexicon::Draw() {
  if (context_.watched != nullptr && context_.watched->words && ++draws_ > next_reading_) {
    next_reading_ = draws_ + 16 + draws_ / 8;
    std::ranges::move(context_.watched->words(code_.size()), std::back_inserter(code_));
  }
  Random& random = context_.random;
  // The user's own files come first, and get more turns.
  if (!code_.empty() && random.Coin()) {
    return Vocabulary(code_).first(random.Coin() ? code_.size() : 1 + random.Below(code_.size()));
  }
  return seeds_.words.empty() || random.OneIn(3) ? outcomes_.words : seeds_.words;
}

}  // namespace setbve::inline auto_strategy
