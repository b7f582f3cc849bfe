"""JavaScript and TypeScript functions of strings, lists, records and the other types."""

import json
import re
from pathlib import Path

import pytest

MODEL = """export enum Unit { Gram, Kilo = 1000 }
export const LIMIT = 7_000;
export interface Item { sku: string & {brand: 1}; qty: number; unit?: Unit; log?(): void }
"""
SHOP = """import {Item, LIMIT, Unit} from './model.js';
type Tree = {children: Tree[]};

export function all(item: Item, tags: Set<string>, rates: Map<1 | 2, bigint>, at: Date,
    table: Record<string, [boolean, number | null]>, data: Uint8Array, id: string | number) {
  return [item, tags, rates, at, table, data, id];
}

export function weigh(grams: number, label = 'net', {unit = Unit.Gram}: {unit?: Unit} = {}) {
  interface Unused {
    a: string;
  }
  if (grams * (unit as number) > LIMIT) return label;
  return 'light';
}

export const big = (n: bigint, rate: number) => rate > 0.5 ? n + 1n : n;
export const walk = (tree: Tree) => tree.children.length;
export const each = (n: number, visit: (n: number) => void) => visit(n);
"""


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def call(setbve, subject, *inputs, options=()):
    lines = "".join(json.dumps(row) + "\n" for row in inputs)
    return setbve("call", subject, *options, input=lines).stdout.splitlines()


def explore(setbve, subject, *options):
    return setbve("run", subject, "--threads", 1, "--seed", 1, "--pairs", 1500,
                  "--out", "run", "--force", *options).stdout


@pytest.fixture
def shop():
    write({"src/model.ts": MODEL, "src/shop.ts": SHOP})


def test_typescript_gets_the_values_that_it_declares(setbve, shop):
    rest = [["a"], [["2", 2**63 + 1]], "2024-02-29T01:02:03", [["k", [True, None]]], "00ff", "x"]
    shown = ("Set(1) { 'a' }, Map(1) { 2 => 9223372036854775809n }, 2024-02-29T01:02:03.000Z, "
             "{ k: [ true, null ] }, Uint8Array(2) [ 0, 255 ], 'x' ]")
    assert call(setbve, "src/shop.ts:all", [{"sku": "s", "qty": 2, "unit": "Kilo"}, *rest],
                [{"sku": "", "qty": 0, "unit": None}, *rest]) == [
        "[ { qty: 2, sku: 's', unit: 1000 }, " + shown, "[ { qty: 0, sku: '' }, " + shown]


def test_bigints_are_exact_and_an_edit_of_typescript_counts(setbve, shop):
    assert setbve("call", "src/shop.ts:big", -2**100, 0.75).stdout == f"{1 - 2**100}n\n"
    write({"src/shop.ts": SHOP.replace("+ 1n", "+ 2n")})
    assert setbve("call", "src/shop.ts:big", 1, 0.75).stdout == "3n\n"


def test_conditions_and_calls_read_as_in_the_typescript(setbve, shop):
    summary = explore(setbve, "src/shop.ts:weigh", "--args", "grams=0..99,options")
    assert re.search(r"src/shop.ts:13\b.*grams \* \(unit as number\) > LIMIT", summary)
    assert 'weigh(8, undefined, {unit: Unit.Kilo}) -> net' in summary


@pytest.mark.parametrize("name, cause", [("walk", "Tree (a recursive type)"),
                                         ("each", "visit, which is (n: number) => void")])
def test_a_type_that_cannot_be_made_is_named(setbve, shop, name, cause):
    assert cause in setbve.refuses("run", f"src/shop.ts:{name}")


def test_typescript_of_any_age_imports_any_module(setbve):
    write({"node_modules/esm/package.json": '{"type": "module", "exports": {"import": "./i.js"}}',
           "node_modules/esm/i.js": "export default (n) => 2 * n;",
           "tsconfig.json": '{"compilerOptions": {"baseUrl": ".", "paths": {"@/*": ["lib/*"]}}}',
           "lib/one/index.ts": "\ufeffexport const ONE = 1 satisfies number;\r\n",
           "f.mts": """import twice from 'esm';
               import {ONE} from '@/one';
               export default (n: number) => twice(n) + ONE + import.meta.url.slice(-6);""",
           "bad.ts": "\nexport const f = (n: number) => {"})
    assert setbve("call", "f.mts", 3).stdout == "7/f.mts\n"
    assert "bad.ts:2: " in setbve.refuses("call", "bad.ts:f", 1)


def test_jsdoc_gives_types(setbve):
    write({"f.js": """/** @typedef {{sku: string, tags: string[]}} Item */
        /**
         * @param {Item} item
         * @param {Object} opts
         * @param {'kg' | 'lb'} opts.unit
         * @param {number} [opts.places]
         * @param {Buffer} data
         */
        exports.f = (item, opts, data) => [item, opts, data];"""})
    row = [{"sku": "a", "tags": ["b"]}, {"unit": "lb", "places": None}, "41"]
    assert call(setbve, "f.js:f", row) == [
        "[ { sku: 'a', tags: [ 'b' ] }, { unit: 'lb' }, <Buffer 41> ]"]


def test_literal_defaults_give_types(setbve):
    write({"f.js": "exports.f = (n, {unit = 'kg', up = () => 1} = {}, s = `a`) => n + unit + s"})
    assert call(setbve, "f.js:f", [1, {"unit": "g"}, "b"], options=["--all-args"]) == [
        "1gb"]


def test_a_changed_argument_and_half_a_character_show(setbve):
    write({"f.js": """exports.f = (items, text) => {
        if (text) return text.slice(0, 1);
        items.sort();
        if (items.length > 2) throw new RangeError('long'); };"""})
    rows = [[1, 2], ""], [[2, 1], ""], [[3, 2, 1], ""], [[], "😀"]
    assert call(setbve, "f.js:f", *rows, options=["--example", '[[1], "a"]']) == [
        "undefined", "undefined; items becomes [ 1, 2 ]",
        "RangeError(long; items becomes [ 1, 2, 3 ])", r"\ud83d"]


def test_plain_numbers_are_exact_at_any_depth(setbve):
    write({"f.js": "exports.f = (items) => items;"})
    assert "9007199254740991" in setbve.refuses("call", "f.js:f", "--args", "list[list[i64]]",
                                                input=f"[[[{2**53}]]]")
