"""Whatever token is edited, a diff says `differs` or `incomplete`; of comments and layout, `same`.

In these projects, «old¦new» stands for a token whose edit changes the result of every call that
reaches it. Some are reached by no call that a search can find. SETBVE_EDITS=all tries every edit,
and SETBVE_EDIT_SEED draws others.
"""

import os
import random
import re

import pytest
from projects import commit, git, write

TOKEN = re.compile("«(.*?)¦(.*?)»")
PROJECTS = {
    "py": {
        "shop/__init__.py": "",
        "shop/rates.json": '{"base": «3¦4»}\n',
        "shop/limits.py": """import json
import os
BASE = json.load(open(os.path.join(os.path.dirname(__file__), "rates.json")))["base"]
STEP = «10¦11»
SECRET = «5¦6»
OFFSETS = []
for i in range(3):
    OFFSETS.append(i «+¦-» 1)
""",
        "shop/price.py": """import zlib
from . import limits
from .limits import «STEP¦BASE as STEP»
RULES = []
def rule(function):
    RULES.append(lambda n: function(n) + «1¦2»)
    return function
@rule
def _flat(n):
    return «7¦8»
def _is_rare(n):
    return zlib.crc32(str(n).encode() * 9) == 1
def price(n: int, extra: int = «0¦1»):
    if _is_rare(n): return «1¦2» + limits.SECRET
    if n < 0:
        raise «ValueError¦KeyError»("negative")
    total = limits.BASE «+¦-» STEP + sum(limits.OFFSETS) + RULES[0](n)
    return f"{total + extra} «cents¦pence»" + ("«a¦b»" if _is_rare(n + 1) else "«c¦d»")
class Cart:
    FEE = «2¦3»
    def total(self):
        return self.FEE + «1¦2»
"""},
    "js": {
        "rates.json": '{"base": «3¦4»}\n',
        "limits.js": """const rates = require('./rates.json');
const OFFSETS = [];
for (let i = 0; i < 3; i++) OFFSETS.push(i «+¦-» 1);
module.exports = {BASE: rates.base, STEP: «10¦11», SECRET: «5¦6», OFFSETS};
""",
        "price.js": """const limits = require('./limits');
const {«STEP¦BASE: STEP»} = limits;
const isRare = (n) => require('crypto').createHash('md5').update(`${n}`).digest('hex') < '00000001';
function price(n) {
  if (isRare(n)) return «1¦2» + limits.SECRET;
  switch (Math.sign(n)) {
    case -1: throw new «RangeError¦SyntaxError»('negative');
  }
  const total = limits.BASE «+¦-» STEP + limits.OFFSETS[1];
  return `${total} «cents¦pence»` + (isRare(n + 1) ? '«a¦b»' : '«c¦d»');
}
class Cart {
  total() { return «1¦2»; }
}
module.exports = {price, Cart};
"""},
    "ts": {
        "limits.ts": """export enum Size { Small = «1¦2», Large = 9 }
export const SECRET: number = «5¦6»;
export default (n: number): number => «7¦8»;
""",
        "price.ts": """import flat, {SECRET, Size} from './limits';
const isRare = (n: number) => Math.sin(n) > 1;
export function price(n: number): string {
  if (isRare(n)) return String(«1¦2» + SECRET);
  return `${Size.Small «+¦-» flat(n)} «cents¦pence»` + (isRare(n + 1) && '«a¦b»');
}
"""},
    "c": {
        "limits_of.h": """#define STEP «10¦11»
#define SECRET «5¦6»
#define PLUS(a, b) ((a) «+¦-» (b))
enum { BASE = «3¦4» };
int flat(int n);
""",
        "flat.c": """#include "limits_of.h"
static const int kFlat[] = {«7¦8»};
int flat(int n) { return kFlat[0] + «1¦2»; }
""",
        "price.c": """#include "limits_of.h"
static int is_rare(unsigned n) { return n * n % 4 == 2; }
int price(int n) {
  if (is_rare(n)) return «1¦2» + SECRET;
  int total = PLUS(BASE, STEP) «+¦-» flat(n);
#ifdef NEVER
  total += «1¦2»;
#endif
  return total + (is_rare(n + 1u) ? «100¦200» : «300¦400»);
}
"""},
    "cc": {
        "box.h": """#pragma once
struct Box {
  int size = «3¦4»;
  int Twice() const { return size * «2¦3»; }
  int Unused() const { return «1¦2»; }
};
template <typename T> constexpr T Next(T x) { return x + «1¦2»; }
""",
        "price.cc": """#include "box.h"
namespace shop {
constexpr int kSecret = «5¦6»;
int price(int n) {
  const auto is_rare = [](unsigned m) { return m * m % 4 == 2; };
  if (is_rare(n)) return kSecret «+¦-» 1;
  for (const int each : (int[]){1}) n = Next(each);
  return Box().Twice() «+¦-» n;
}
}
"""},
}
BUDGETS = ["--pairs=300"], ["--pairs=1"], ["--time=0.05s"], ["--time=0.6s"]
SEED = os.environ.get("SETBVE_EDIT_SEED", "1")
EDITS_DRAWN = {"py": 8, "js": 4, "ts": 1, "c": 2, "cc": 1}


def plain(language):
    return {name: TOKEN.sub(r"\1", text) for name, text in PROJECTS[language].items()}


def verdict_of(setbve, chance):
    done = setbve("diff", "--since=HEAD", "--json", "--threads=2", *chance.choice(BUDGETS),
                  f"--seed={chance.randrange(1000)}", status=(0, 1))
    return re.findall(r'"verdict":"(\w+)","changes"', done.stdout)[-1]


@pytest.mark.parametrize("language", PROJECTS)
def test_no_edit_passes_for_the_same(setbve, language):
    chance = random.Random(SEED + language)
    commit(plain(language))
    edits = [(name, token) for name, text in PROJECTS[language].items()
             for token in TOKEN.finditer(text)]
    if os.environ.get("SETBVE_EDITS") != "all":
        edits = chance.sample(edits, EDITS_DRAWN[language])
    verdicts = {}
    for name, token in edits:
        text = token.string[:token.start()] + token[2] + token.string[token.end():]
        write({name: TOKEN.sub(r"\1", text)})
        verdicts[name, token.start(), token[0]] = verdict_of(setbve, chance)
        git("checkout", ".")
    assert {edit for edit, verdict in verdicts.items() if verdict == "same"} == set()


def with_other_layout(text, comment, chance):
    lines = []
    for line in text.splitlines():
        lines += chance.choice([[], [""], [comment]])
        if not line.startswith("#") and '"' not in line:
            line = line.replace(", ", chance.choice([",", ",   "]))
            line = line.replace("(n", chance.choice(["(n", "( n", "(\n          n"]))
        lines.append(line + chance.choice(["", "  ", "  " + comment]))
    return chance.choice(["\n", "\r\n"]).join(lines)


@pytest.mark.parametrize("language", PROJECTS)
def test_comments_and_layout_are_the_same(setbve, language):
    chance = random.Random(SEED + language)
    commit(plain(language))
    write({name: with_other_layout(text, "# if n:" if language == "py" else "// if (n) {", chance)
           for name, text in plain(language).items() if not name.endswith(".json")})
    assert verdict_of(setbve, chance) == "same"
