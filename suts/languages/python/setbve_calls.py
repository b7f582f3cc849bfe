# How a Python function is loaded and called, and how its outcome becomes text. The worker imports
# this, and every exported test holds a copy. It imports little, since workers restart often.
import importlib
import importlib.machinery as machinery
import importlib.util
import itertools
import marshal
import os
import sys
import types

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Sequence

STRING, NUMBER, BOOL, NONE, OTHER, ERROR, FAULT = range(7)
SORTS = {str: STRING, int: NUMBER, float: NUMBER, bool: BOOL, type(None): NONE}
MAX_TEXT_BYTES = 4096
MAX_ITEMS = 1000  # Of an iterator, which may have no end.
MAX_PARTS = 20_000  # Of a result that is abridged.
IMMUTABLE = {str, bytes, int, float, bool, type(None)}
LIBRARY = os.path.dirname(importlib.__path__[0]) + os.sep
NOTES = True  # An exported test turns them off if its outcomes were recorded without any.
STANDARD_PATH = sys.path[1:]
STANDARD_MODULES: "dict[str, Any]" = {}


class Unloadable(Exception):
    pass


class NoFunction(Unloadable):
    pass


class FreshLoader(machinery.SourceFileLoader):
    """Neither reads nor writes bytecode for users' files: it can miss an edit within a second."""

    def path_stats(self, path: str) -> "Any":
        if path.startswith(LIBRARY) or "-packages" + os.sep in path:
            return super().path_stats(path)
        raise OSError


class FreshFinder:
    """Stands before all import hooks, as of editable installs, and amends what they find."""

    def __init__(self, copy: "Any") -> None:
        self.copy = copy

    def find_spec(self, name: str, path: "Any" = None, target: "Any" = None) -> "Any":
        for finder in sys.meta_path[sys.meta_path.index(self) + 1:]:
            if not hasattr(finder, "find_spec"):
                break  # Python alone knows how to ask one of the older sort.
            if spec := finder.find_spec(name, path, target):
                spec = self.copy.redirect(spec) if self.copy else spec
                if type(spec.loader) is machinery.SourceFileLoader:
                    spec.loader = FreshLoader(spec.loader.name, spec.loader.path)
                return spec
        return None


def file_of(module: object) -> str:
    return getattr(module, "__file__", None) or ""


def unshadowed(action: "Callable[[], Any]") -> "Any":
    """Lets `action` import standard modules, even where the subject's files have their names."""
    path, sys.path = sys.path, STANDARD_PATH[:]
    shadows = {name: sys.modules.pop(name) for name in getattr(sys, "stdlib_module_names", ())
               if (file := file_of(sys.modules.get(name))) and not file.startswith(LIBRARY)}
    try:
        return action()
    finally:
        sys.path = path
        sys.modules.update(shadows)


def standard(name: str) -> "Any":
    if name not in STANDARD_MODULES:
        STANDARD_MODULES[name] = unshadowed(lambda: importlib.import_module(name))
    return STANDARD_MODULES[name]


def sibling(name: str) -> "Any":
    """Imports a module that lies beside this one, once the subject has taken over the path."""
    def find() -> "Any":
        sys.path.append(os.path.dirname(os.path.abspath(__file__)))
        return __import__(name)
    return sys.modules.get(name) or unshadowed(find)


def standard_names() -> "dict[str, Any]":
    """The constructors that arguments are written with, beside the subject's own classes."""
    homes = {"builtins": "frozenset iter tuple", "collections": "Counter OrderedDict deque",
             "datetime": "date datetime", "decimal": "Decimal"}
    return {name: getattr(standard(home), name) for home in homes for name in homes[home].split()}


def search_first(folder: str) -> None:
    """Puts `folder` first on the path, even for the modules that have been imported so far."""
    sys.path.insert(0, folder)
    for name, module in list(sys.modules.items()):
        imported = isinstance(getattr(module, "__loader__", None), machinery.SourceFileLoader)
        if imported and name != "__main__" and os.path.exists(os.path.join(folder, name + ".py")):
            del sys.modules[name]


def imports_in(path: str) -> "list[str]":
    """The dotted names that a file imports, as far as its single lines show them."""
    with open(path, "rb") as file:
        lines = [line.decode("utf-8", "replace").replace(",", " ").split() for line in file]
    return [*[words[1] for words in lines if words[:1] == ["import"] and words[1:]],
            *[words[1] + "." * (words[1][-1] != ".") + "".join(words[3:4]).lstrip("(")
              for words in lines if words[:1] == ["from"] and words[2:3] == ["import"]]]


def depth_shown_by(name: str, folder: str) -> int:
    """How many packages a file in `folder` must lie within, if it imports `name`."""
    if name.startswith("."):
        return len(name) - len(name.lstrip("."))
    first, second, *_ = *name.split("."), ""
    above = folder.split(os.sep)[::-1]
    if not second or first not in above:
        return 0
    depth = above.index(first)
    package = os.path.normpath(os.path.join(folder, *[".."] * depth))
    elsewhere = machinery.PathFinder.find_spec(first, [folder, package, *sys.path])
    is_meant = machinery.PathFinder.find_spec(second, [package]) and not file_in(elsewhere)
    return depth + 1 if is_meant else 0


def file_in(spec: "Any") -> str:
    """Empty for a namespace package."""
    return str(spec.origin) if spec and spec.has_location else ""


def is_standard(name: str) -> bool:
    return name in getattr(sys, "stdlib_module_names", ()) or os.path.isfile(f"{LIBRARY}{name}.py")


def is_surely_root(folder: str, imports: "list[str]") -> bool:
    """Whether imports are meant to find its members even before the standard modules."""
    return folder in sys.path or any(
        is_standard(parts[0]) and machinery.PathFinder.find_spec(parts[1], [f"{folder}/{parts[0]}"])
        for parts in (name.split(".") for name in imports) if parts[0] and parts[1:])


def packages_around(path: str, imports: "list[str]") -> "tuple[str, list[str]]":
    """The folder that a file is imported from, and the packages between the two."""
    root = os.path.dirname(path)
    # A package needs no __init__.py, and then only an import gives it away, or the standard name
    # of a package within it.
    depth = max([0, *[depth_shown_by(name, root) for name in imports]])
    packages: "list[str]" = []
    while len(packages) < depth or os.path.exists(os.path.join(root, "__init__.py")) or (
            packages and is_standard(packages[0]) and not is_surely_root(root, imports)):
        above, package = os.path.split(root)
        if not package or "." in package:
            break
        root, packages = above, [package, *packages]
    return root, packages


def import_file(path: str) -> types.ModuleType:
    imports = imports_in(path)
    root, packages = packages_around(path, imports)
    if packages and not is_surely_root(root, imports) and any(
            is_standard(os.path.splitext(entry)[0]) for entry in os.listdir(root)):
        # It may be a namespace package, whose members shadow no standard module.
        standard_end = max(i for i, folder in enumerate(sys.path) if (folder + os.sep).startswith(
            LIBRARY) and "-packages" not in folder)
        sys.path.insert(standard_end + 1, root)
    elif root != sys.path[0]:
        search_first(root)
    name = ".".join([*packages, os.path.splitext(os.path.basename(path))[0]])
    if packages:
        sys.path.append(os.path.dirname(path))  # Last, so that no sibling shadows anything.
        package = importlib.import_module(".".join(packages))
    for module in sys.modules.get(".".join(packages)), sys.modules.get(name):
        if module and os.path.isfile(file_of(module)) and os.path.samefile(file_of(module), path):
            return module
    # By its path, since a file's name may be taken, or be no name that `import` accepts.
    loader = FreshLoader(name, path)
    spec = importlib.util.spec_from_file_location(name, path, loader=loader)
    assert spec
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(name, module)
    loader.exec_module(module)
    if packages:
        vars(package).setdefault(name.rpartition(".")[2], module)
    return module


def prepare_imports(container: str) -> "Any":
    """Does so only once. Returns the copy of the work tree that imports go to, if there is one."""
    for finder in sys.meta_path:
        if isinstance(finder, FreshFinder):
            return finder.copy
    copy = None
    if setting := os.environ.pop("SETBVE_COPY", ""):
        copy = importlib.import_module("setbve_copy").Copy(setting)
    sys.argv, sys.path = [container], STANDARD_PATH[:]
    if copy:
        copy.enter()
    sys.meta_path.insert(0, FreshFinder(copy))
    search_first(os.getcwd())
    sys.path_hooks.insert(0, machinery.FileFinder.path_hook(
        (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
        (FreshLoader, machinery.SOURCE_SUFFIXES),
        (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES)))
    sys.path_importer_cache.clear()
    return copy


def load(form: str, container: str, name: str) -> "Any":
    """The function `name` of a "file" or a "module", found from the working folder."""
    copy = prepare_imports(container)
    try:
        target: "Any" = (import_file(os.path.abspath(container)) if form == "file"
                         else importlib.import_module(container))
    except ModuleNotFoundError as error:
        raise Unloadable(f"{sys.executable} has no module '{error.name}'; install it, "
                         "or choose another interpreter with --python")
    except BaseException as error:
        raise Unloadable(f"loading it raised {type(error).__name__}: {error}")
    for file in copy.misplaced().values() if copy else ():
        raise Unloadable(f"it loads the work tree's {file} in place of its own version; "
                         "import that file by its name, and not by its whole path")
    for part in name.split("."):
        target = getattr(target, part, None)
    if not callable(target):
        raise NoFunction(f"'{container}' has no function '{name}'; check the name")
    return target


def number_text(value: int) -> str:
    try:
        return str(value)
    except ValueError:
        # Python refuses so long an integer, which is slow to print. Its text is cut anyway, so its
        # start, its length and a remainder that stands for the rest will do.
        dropped = int(value.bit_length() * 0.30103) - MAX_TEXT_BYTES - 100
        start, rest = divmod(abs(value), 10**dropped)
        return "-" * (value < 0) + str(start) + str(hash(rest)).zfill(dropped)


def own_text(value: "Any", show: "Callable[[object], str]") -> str:
    """What `show` makes of it, without the limits that Python, NumPy and pandas set on printing."""
    try:
        text = show(value)
    except ValueError:
        limit = sys.get_int_max_str_digits()
        sys.set_int_max_str_digits(0)
        try:
            return show(value)
        finally:
            sys.set_int_max_str_digits(limit)
    if "..." not in text or "numpy" not in sys.modules:
        return text
    numpy, pandas = sys.modules["numpy"], sys.modules.get("pandas")
    if type(value) is numpy.ndarray and value.size > numpy.get_printoptions()["threshold"]:
        return f"array({render(value.tolist())})"  # Far quicker than NumPy's printing.
    with numpy.printoptions(threshold=sys.maxsize):
        if not pandas:
            return show(value)
        with pandas.option_context("display.max_rows", None, "display.max_columns", None,
                                   "display.max_colwidth", None, "display.max_seq_items", None):
            return show(value)


def is_own_file(path: str) -> bool:
    return not path.startswith((LIBRARY, "<")) and "-packages" + os.sep not in path


def is_own_class(kind: "Any") -> bool:
    """Whether the user wrote it. A file that was loaded by its path may be no known module."""
    module = sys.modules.get(kind.__module__)
    is_written_in_python = kind.__flags__ & 1 << 9
    return bool(is_written_in_python and (
        is_own_file(file_of(module)) if file_of(module) else not is_standard(kind.__module__)))


def note(start: str, text: str) -> str:
    """An addition to a text. suts/subject/hidden_fields.h takes these off, and they do not nest."""
    return f" ‹{start} {text.replace('‹', '<').replace('›', '>')}›" if NOTES else ""


def without_notes(text: object) -> object:
    is_noted = isinstance(text, str) and "‹" in text
    return standard("re").sub(" ‹(with|whose) [^›]*›", "", text) if is_noted else text


def entries_text(value: "Any", entries: "list[str]") -> str:
    """A dict's order is no part of its value, but that of an OrderedDict is."""
    text = "{" + ", ".join(sorted(entries)) + "}"
    if type(value) is dict or len(entries) < 2 or not hasattr(value, "move_to_end"):
        return text
    return text + note("with", f"order={Abridger().text(list(value))}")


def fields_of(value: object) -> "dict[str, object]":
    slots = [key for kind in type(value).__mro__ if "__slots__" in vars(kind)
             for key, slot in vars(kind).items() if isinstance(slot, types.MemberDescriptorType)]
    return {**{key: getattr(value, key) for key in slots if hasattr(value, key)},
            **getattr(value, "__dict__", {})}


async def first_items(iterator: "Any") -> "list[object]":
    items = []
    async for item in iterator:
        items.append(item)
        if len(items) == MAX_ITEMS:
            break
    return items


def render(value: "Any", within: "tuple[int, ...]" = ()) -> str:
    """Text for a result. Equal results give equal text, whatever their order or address."""
    kind: "Any" = type(value)
    if kind in SORTS:
        return number_text(value) if kind is int else repr(value)
    if id(value) in within:
        return "..."
    nested, within = bool(within), (*within, id(value))
    limit = sys.getrecursionlimit()
    if len(within) == 100:  # A result may be nested more deeply than calls may be.
        sys.setrecursionlimit(max(limit, 10_000))
        try:
            return render(value, (*within[:-1], 0))
        finally:
            sys.setrecursionlimit(limit)
    if isinstance(value, dict):
        return entries_text(value, [f"{render(key, within)}: {render(item, within)}"
                                    for key, item in value.items()])
    if isinstance(value, (set, frozenset)):
        items = ", ".join(sorted([render(item, within) for item in value]))
        return "{" + items + "}" if value else "set()"
    if isinstance(value, list):
        return "[" + ", ".join([render(item, within) for item in value]) + "]"
    if kind is tuple:
        items = ", ".join([render(item, within) for item in value])
        return f"({items},)" if len(value) == 1 else f"({items})"
    if hasattr(kind, "__next__"):
        return render(list(itertools.islice(value, MAX_ITEMS)), within)
    if hasattr(kind, "__anext__"):
        return render(standard("asyncio").run(first_items(value)), within)
    if kind is memoryview:
        return f"memoryview({value.tobytes()!r})"
    has_repr = kind.__repr__ is not object.__repr__
    if has_repr or kind.__str__ is not object.__str__:
        return object_text(value, repr if nested and has_repr else as_str, within)
    return f"{kind.__name__}({render(fields_of(value), within)})"


def as_str(value: object) -> str:
    return str(value)


def object_text(value: "Any", show: "Callable[[object], str]", within: "tuple[int, ...]") -> str:
    """For an object that has a text of its own."""
    kind: "Any" = type(value)
    try:
        text = own_text(value, show)
    except BaseException as error:  # The call itself has succeeded.
        failure, sort = error_outcome(error)
        if sort == FAULT or not NOTES:
            raise
        objects = sibling("setbve_objects")
        return (f"{kind.__name__}({objects.print_fields(objects.state_of(value))})"
                + note("whose", f"text raises {failure}"))
    is_sequence = isinstance(value, (tuple, standard("collections").deque))
    is_namespace = kind is types.SimpleNamespace
    # A record or a container prints a plain object in it as a mere address.
    if " object at 0x" in text and is_sequence:
        return f"{kind.__name__}({render(list(value), within)})"
    if " object at 0x" in text and (is_namespace or hasattr(kind, "__dataclass_fields__")):
        return f"{kind.__name__}({render(fields_of(value), within)})"
    if NOTES and (is_sequence or is_namespace or is_own_class(kind)):
        return str(sibling("setbve_objects").full_text(value, text, show))
    return text


class Abridger:
    """Renders as `render` does, but only so many parts, and with the sets in records sorted too."""

    def __init__(self, room: int = MAX_PARTS) -> None:
        self.room = room
        self.within: "set[int]" = set()

    def each(self, items: "Any", show: "Callable[[Any], str]") -> "list[str]":
        texts: "list[str]" = []
        for item in items:
            if self.room <= 0:
                return [*texts, "..."]
            texts.append(show(item))
        return texts

    def entry(self, entry: "tuple[object, object]") -> str:
        return f"{self.text(entry[0])}: {self.text(entry[1])}"

    def field(self, field: "tuple[str, object]") -> str:
        return f"{field[0]}={self.text(field[1])}"

    def text(self, value: "Any") -> str:
        kind = type(value)
        if kind in IMMUTABLE:
            text = render(value[:100 * MAX_PARTS] if kind is str or kind is bytes else value, (0,))
        elif id(value) in self.within or len(self.within) >= 100:
            text = "..."
        else:
            self.within.add(id(value))
            text = self.compound(value)
            self.within.remove(id(value))
            self.room -= 1
            return text
        self.room -= 1 + len(text) // 100
        return text

    def compound(self, value: "Any") -> str:
        kind: "Any" = type(value)
        if isinstance(value, dict):
            return entries_text(value, self.each(value.items(), self.entry))
        if isinstance(value, (set, frozenset)):
            return "{" + ", ".join(sorted(self.each(value, self.text))) + "}" if value else "set()"
        if hasattr(kind, "__next__"):
            value = list(itertools.islice(value, MAX_ITEMS))
        if isinstance(value, list):
            return "[" + ", ".join(self.each(value, self.text)) + "]"
        if kind is tuple:
            return "(" + ", ".join(self.each(value, self.text)) + ",)"[len(value) != 1:]
        # The methods that dataclasses and NamedTuple write would print a set in its own order.
        if kind.__str__ is object.__str__ and is_generated(kind.__repr__):
            names = getattr(kind, "_fields", None) or [
                field.name for field in standard("dataclasses").fields(value) if field.repr]
            fields = self.each([(name, getattr(value, name)) for name in names], self.field)
            text = f"{kind.__name__}({', '.join(fields)})"
            if NOTES and len(names) < len(getattr(kind, "__dataclass_fields__", ())):
                text += sibling("setbve_objects").note_of_unlisted(value)
            return text
        text = render(value, (0,) * (len(self.within) > 1))
        self.room -= len(text) // 100
        return text


def is_generated(method: "Any") -> bool:
    file = getattr(getattr(method, "__code__", None), "co_filename", "")
    inner = getattr(getattr(method, "__wrapped__", None), "__qualname__", "")
    return inner.startswith("__create_fn__") or file == f"{LIBRARY}collections/__init__.py" and (
        method.__doc__ or "").startswith("Return a nicely formatted")


def abridged(value: object) -> str:
    return render(value) if type(value) in SORTS else Abridger().text(value)


def error_outcome(error: BaseException) -> "tuple[str, int]":
    if isinstance(error, MemoryError):
        return "OutOfMemory()", FAULT
    if isinstance(error, SystemExit):
        status = error.code if isinstance(error.code, int) else int(bool(error.code))
        return f"Exit({status})", FAULT
    try:
        return f"{type(error).__name__}({own_text(error, format)})", ERROR
    except Exception:
        return f"{type(error).__name__}()", ERROR


def outcome(function: "Callable[..., object]", arguments: "Sequence[object]",
            show: "Callable[[object], str]" = render) -> "tuple[str, int]":
    """The text of one call's outcome, and its sort."""
    try:
        value = function(*arguments)
        if isinstance(value, types.CoroutineType):
            value = standard("asyncio").run(value)
        if type(value) is str:
            return value, STRING
        return show(value), SORTS.get(type(value), OTHER)
    except BaseException as error:
        return error_outcome(error)


def with_keywords(function: "Any", names: "Sequence[str]") -> "Any":
    """A function that passes its last arguments on by these names."""
    def call(*arguments: object) -> object:
        return function(*arguments[:-len(names)], **dict(zip(names, arguments[-len(names):])))
    return call if names else function


def state_of(argument: "Any") -> object:
    try:
        return marshal.dumps(argument, 2)  # Later versions also tell what is shared.
    except ValueError:
        return abridged(argument)


def outcome_with_changes(function: "Callable[..., object]", names: "Sequence[str]",
                         make: "Callable[[], Sequence[object]]") -> "tuple[str, int]":
    """As `outcome`, with the arguments that `make` returns, and what the call did to them."""
    try:
        arguments = make()
        before = [(name, argument, state_of(argument)) for name, argument in zip(names, arguments)
                  if type(argument) not in IMMUTABLE and not hasattr(argument, "__next__")]
        text, sort = outcome(function, arguments, abridged)
        changed = [(name, argument, without_notes(now) == without_notes(state))
                   for name, argument, state in before if (now := state_of(argument)) != state]
        changes = "".join([note("with", f"{name} becoming {abridged(argument)}") if is_subtle
                           else f"; {name} becomes {abridged(argument)}"
                           for name, argument, is_subtle in changed])
    except BaseException as error:  # A constructor may refuse its fields.
        return error_outcome(error)
    if not changes or sort == FAULT:
        return text, sort
    if sort == ERROR:
        return f"{text[:-1]}{changes})", sort
    return (repr(text) if sort == STRING and without_notes(changes) else text) + changes, OTHER
