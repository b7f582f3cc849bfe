// What is worth trying in any text, whatever the subject.
#pragma once

#include "suts/values/variation.h"

namespace setbve {

// Mostly printable ASCII; also blanks, controls, combining marks and characters beyond U+FFFF.
Value SampleCharacter(const Argument& character, Random& random);
Value SimplerCharacter(Value character, Random& random);

// A short text of the sort that parsers treat apart: blanks, signs, odd numbers, keywords.
std::string_view SampleOddText(Random& random);

// Changes a whole token: its case, or the token itself for a word or an odd text.
void EditText(const Argument& argument, Items& items, Random& random, Vocabulary words);

}  // namespace setbve
