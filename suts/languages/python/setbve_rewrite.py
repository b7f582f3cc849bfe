"""Rewrites a file's conditions as calls of the probes in setbve_probes.py."""
from __future__ import annotations

import ast
import binascii
import importlib.util
from types import CodeType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterator

AFFIX_TESTS = {"startswith", "endswith"}
MATCHERS = {"match", "fullmatch", "search", "findall", "finditer", "sub", "subn", "split"}
FAMILIAR = {"min", "max", "bisect", "bisect_left", "bisect_right", *AFFIX_TESTS, *MATCHERS}
TYPE_TESTS = {"isinstance", "issubclass", "hasattr", "callable"}
MESSENGERS = {"print", "debug", "info", "warn", "warning", "error", "exception", "critical"}


def probe_name(name: str) -> ast.expr:
    return ast.Name(f"__setbve_{name}__", ast.Load())


def probe(name: str, place: ast.AST, *operands: ast.expr) -> ast.expr:
    return ast.copy_location(ast.Call(probe_name(name), list(operands), []), place)


def name_of(node: ast.expr) -> str:
    return node.id if isinstance(node, ast.Name) else getattr(node, "attr", "")


def balanced(text: str) -> str:
    """A link of a chain may start or end within an operand's brackets."""
    depth = lowest = 0
    for character in text:
        depth += (character == "(") - (character == ")")
        lowest = min(lowest, depth)
    return "(" * -lowest + text + ")" * (depth - lowest)


def values_of(pattern: Any) -> list[ast.expr]:
    """What a pattern compares its subject with, if it does nothing else."""
    if isinstance(pattern, ast.MatchAs):
        return values_of(pattern.pattern)
    if isinstance(pattern, ast.MatchValue):
        return [pattern.value]
    parts = [values_of(part) for part in getattr(pattern, "patterns", ())]
    if isinstance(pattern, ast.MatchOr) and all(parts):
        return [value for part in parts for value in part]
    if isinstance(pattern, ast.MatchSequence) and all(len(part) == 1 for part in parts):
        return [ast.Tuple([part[0] for part in parts], ast.Load())]
    return []


class Rewriter(ast.NodeTransformer):
    def __init__(self, source: bytes, file: str, is_own: bool) -> None:
        self.lines = importlib.util.decode_source(source).encode().split(b"\n")
        self.file, self.is_own = file, is_own
        self.sites: dict[int, str] = {}  # Each with its line for suts/isolation/watcher.h.
        self.occurrences: dict[str, int] = {}
        self.familiar = set(FAMILIAR)

    def text(self, first: Any, last: Any) -> str:
        lines = self.lines[first.lineno - 1:last.end_lineno]
        lines[-1] = lines[-1][:last.end_col_offset]
        lines[0] = lines[0][first.col_offset:]
        lines[:-1] = [line.partition(b"  #")[0].rstrip(b"\\\r") for line in lines[:-1]]
        return " ".join(b" ".join(lines).decode(errors="replace").split())

    def site(self, place: Any, text: str = "") -> ast.expr:
        text = (text or self.text(place, place))[:300]
        occurrence = self.occurrences[text] = self.occurrences.get(text, 0) + 1
        digest = binascii.crc32(f"{self.file}\t{text}\t{occurrence}".encode(errors="replace"))
        site = digest & ~1 | self.is_own
        self.sites[site] = f"{site}\t{self.is_own:d}\t{place.lineno}\t{self.file}\t{text}\n"
        return ast.Constant(site)

    def tested(self, node: Any) -> Any:
        """Visits an expression of which the truth is asked."""
        if isinstance(node, ast.BoolOp):
            node.values = [self.tested(value) for value in node.values]
            return node
        if (isinstance(node, (ast.Compare, ast.Constant))
                or isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not)
                or isinstance(node, ast.Call) and name_of(node.func) in TYPE_TESTS | AFFIX_TESTS):
            return self.visit(node)
        return probe("truth", node, self.site(node), self.visit(node))

    def visit_test(self, node: Any) -> Any:
        test, node.test = self.tested(node.test), None
        self.generic_visit(node)
        node.test = test
        return node

    visit_If = visit_While = visit_IfExp = visit_Assert = visit_test

    def visit_comprehension(self, node: ast.comprehension) -> ast.AST:
        node.iter, node.ifs = self.visit(node.iter), [self.tested(test) for test in node.ifs]
        return node

    def visit_BoolOp(self, node: ast.BoolOp) -> ast.AST:
        node.values = [*map(self.tested, node.values[:-1]), self.visit(node.values[-1])]
        return node

    def visit_UnaryOp(self, node: ast.UnaryOp) -> ast.AST:
        node.operand = (self.tested if isinstance(node.op, ast.Not) else self.visit)(node.operand)
        return node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        if not self.is_own and isinstance(node.ops[0], (ast.Is, ast.IsNot)):
            return self.generic_visit(node)
        operands = [node.left, *node.comparators]
        sites = [self.site(node)] if len(operands) == 2 else [
            self.site(a, balanced(self.text(a, b))) for a, b in zip(operands, operands[1:])]
        left, links = self.visit(node.left), []
        for site, operator, right in zip(sites, node.ops, node.comparators):
            name, arguments = type(operator).__name__, (site, left, self.visit(right))
            links.append(probe(name, node, *arguments) if site is sites[-1]
                         else probe("link", node, probe_name(name), *arguments))
            left = probe("held", node)
        return ast.copy_location(ast.BoolOp(ast.And(), links), node) if links[1:] else links[0]

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        self.familiar.update(each.asname or each.name for each in node.names
                             if each.name in FAMILIAR)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        name = name_of(node.func)
        is_look_up = name == "get" and node.args and not isinstance(node.args[0], ast.Constant)
        site = self.site(node) if name in self.familiar or is_look_up else None
        self.generic_visit(node)
        if site:
            node.func = probe("callee", node.func, site, node.func)
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        if not (self.is_own and isinstance(node.ctx, ast.Load)
                and isinstance(node.slice, (ast.Name, ast.Attribute, ast.BinOp, ast.Call))):
            return self.generic_visit(node)
        return probe("item", node, self.site(node), self.visit(node.value), self.visit(node.slice))

    def visit_Match(self, node: ast.Match) -> ast.AST:
        node.subject = probe("hold", node.subject, self.visit(node.subject))
        cases, node.cases = node.cases, []
        for case in cases:
            pattern, guards = case.pattern, [self.tested(case.guard)] if case.guard else []
            if not isinstance(pattern, ast.MatchAs) or pattern.pattern:
                site = self.site(pattern, "case " + self.text(pattern, pattern))
                trial = probe("case", pattern, site, ast.Tuple(values_of(pattern), ast.Load()))
                node.cases.append(ast.match_case(ast.MatchAs(None, None), trial, [ast.Pass()]))
                guards.insert(0, probe("matched", pattern, site))
            if guards:
                case.guard = ast.BoolOp(ast.And(), guards) if guards[1:] else guards[0]
            case.body = [self.visit(statement) for statement in case.body]
            node.cases.append(case)
        return node

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return node  # An annotation may be kept as text.

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        node.value = node.value and self.visit(node.value)
        return node


def literals(tree: ast.AST) -> list[str | bytes]:
    """The strings that an input might have to hold: no docstrings, messages, hints or patterns."""
    found, nodes = [], [tree]
    while nodes:
        node = nodes.pop()
        parts = list(ast.iter_child_nodes(node))
        if isinstance(node, ast.Constant) and isinstance(node.value, (str, bytes)):
            found.append(node.value)
        elif (isinstance(node, (ast.Raise, ast.JoinedStr, ast.arg))
              or isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
              or isinstance(node, ast.Assign) and name_of(node.targets[0]).startswith("__")
              or isinstance(node, ast.Call) and name_of(node.func) in MESSENGERS):
            parts = []
        elif isinstance(node, ast.Call) and name_of(getattr(node.func, "value", node)) == "re":
            parts = list(node.args[1:])
        elif isinstance(node, ast.Assert):
            parts = [node.test]
        nodes += reversed(parts)
    return list(dict.fromkeys(found))


def twins(plain: CodeType, watched: CodeType) -> Iterator[tuple[CodeType, CodeType]]:
    """Each function within `plain`, with its rewritten form."""
    def inner(code: CodeType) -> list[CodeType]:
        codes = [constant for constant in code.co_consts if isinstance(constant, CodeType)]
        return sorted(codes, key=lambda each: each.co_firstlineno)

    if len(inner(plain)) == len(inner(watched)):
        for old, new in zip(inner(plain), inner(watched)):
            if (old.co_name, old.co_freevars) == (new.co_name, new.co_freevars):
                yield old, new
                yield from twins(old, new)


def rewrite(source: bytes, path: str, file: str,
            is_own: bool) -> tuple[dict[CodeType, CodeType], dict[int, str], list[str | bytes]]:
    """The watched code for each function's plain code, the sites, and the literal strings.

    `file` is `path` as shown.
    """
    plain = compile(source, path, "exec", dont_inherit=True)
    rewriter, tree = Rewriter(source, file, is_own), ast.parse(source, path)
    words = literals(tree)
    watched = compile(ast.fix_missing_locations(rewriter.visit(tree)), path, "exec",
                      dont_inherit=True)
    return dict(twins(plain, watched)), rewriter.sites, words
