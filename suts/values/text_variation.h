// What is worth trying in any text, whatever the subject.
#pragma once

#include "suts/values/variation.h"

namespace setbve::inline values {

// Mostly printable ASCII; also blanks, controls, combining marks and characters beyond U+FFFF.
Value SampleCharacter(const Argument& character, Random& random);
Value SimplerCharacter(Value character, Random& random);

// A short text of the sort that parsers treat apart: blanks, signs, odd numbers, keywords.
std::string_view SampleOddText(Random& random);

// One of the words, or else an odd text.
std::string_view SampleWord(Vocabulary words, Random& random);

// A point and its digits: often nines, a half, or very little.
std::string SampleFraction(Random& random);

// Changes whole tokens: their case, a number's sign, value or fraction, or a token for a word.
void EditText(const Argument& argument, Items& items, Random& random, Vocabulary words);

}  // namespace setbve::inline values
