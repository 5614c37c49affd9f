"""No two types in src/ share a name, even file-local ones, so a search for one finds only it."""
import re
import unittest
from collections import defaultdict
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"
NOT_CODE = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.DOTALL)
TAG_KEYWORDS = ("struct", "union", "enum")
# What follows these in parentheses belongs to the type, and is no list of parameters.
SPECIFIERS = ("__attribute__", "_Alignas", "_Atomic", "__typeof__")
CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Group(list):
    """The tokens between a pair of brackets."""

    def __init__(self, bracket, items):
        super().__init__(items)
        self.bracket = bracket


def is_group(item, bracket):
    return isinstance(item, Group) and item.bracket == bracket


def is_name(item):
    return isinstance(item, str) and item.isidentifier()


def nest(tokens, closer=None):
    """Reads tokens up to `closer`, folding each pair of brackets into a Group."""
    items = []
    for token in tokens:
        if token == closer:
            break
        item = Group(token, nest(tokens, CLOSERS[token])) if token in CLOSERS else token
        if is_group(item, "(") and items and items[-1] in SPECIFIERS:
            items.pop()
        else:
            items.append(item)
    return items


def declared_name(declarator):
    """The name in `int *name[2]`, `int name(void)` or `int (*name)(void)`."""
    name = None
    for item in declarator:
        if is_group(item, "("):
            return declared_name(item) if item[:1] == ["*"] else name
        if is_name(item):
            name = item
    return name


def typedef_names(declaration):
    """The names that a typedef adds. In `typedef struct Node Node`, the tag is the definition."""
    declarators = [[]]
    for item in declaration:
        if item == ",":
            declarators.append([])
        else:
            declarators[-1].append(item)
    tags = [tag for keyword, tag in zip(declaration, declaration[1:]) if keyword in TAG_KEYWORDS]
    return [name for name in map(declared_name, declarators) if name not in tags]


def definitions(items):
    for at, item in enumerate(items):
        if isinstance(item, Group):
            yield from definitions(item)
        elif item == "typedef":
            yield from typedef_names(items[at + 1:items.index(";", at)])
        elif item in TAG_KEYWORDS and is_name(items[at + 1]):
            if any(is_group(body, "{") for body in items[at + 2:at + 3]):
                yield items[at + 1]


def types_in(text):
    """The name of each typedef and each tag with a body, at any depth and in every #if branch."""
    return list(definitions(nest(iter(re.findall(r"\w+|\S", NOT_CODE.sub(" ", text))))))


def clashes(texts):
    """Each name that is defined more than once, with the files that define it."""
    files = defaultdict(list)
    for path, text in texts.items():
        for name in types_in(text):
            files[name].append(path)
    return {name: paths for name, paths in sorted(files.items()) if len(paths) > 1}


def sources():
    return {str(path.relative_to(SOURCE)): path.read_text(encoding="utf-8")
            for path in sorted(SOURCE.rglob("*.[ch]"))}


class Finder(unittest.TestCase):
    def test_it_finds_every_form_of_definition(self):
        for text, names in {
            "typedef unsigned long A;": ["A"],
            "typedef struct { int x, y; } A, *B;": ["A", "B"],
            "typedef enum { X, Y } A;": ["A"],
            "typedef struct A { struct A *next; } A;": ["A"],
            "typedef struct A { int x; } B;": ["B", "A"],
            "struct A { union B { int x; } b; enum C { X } c; };": ["A", "B", "C"],
            "struct __attribute__((packed)) A { int x; };": ["A"],
            "typedef const char *A(const char *text, int size);": ["A"],
            "typedef int (*const A)(int x);": ["A"],
            "typedef char A[SIZE];": ["A"],
            "typedef long A __attribute__((vector_size(8 * sizeof(long))));": ["A"],
            "typedef _Atomic(const char *) A;": ["A"],
            "void f(void) { char c = '}'; typedef int A; }": ["A"],
        }.items():
            with self.subTest(text):
                self.assertEqual(types_in(text), names)

    def test_it_ignores_what_defines_nothing(self):
        self.assertEqual(types_in("""
            /* typedef int A; */
            const char *text = "struct B { int x; };";
            typedef struct C C;
            struct D;
            struct stat status = (struct stat){0};
            static struct { int x; } state;
            void f(struct E) { }
        """), [])


class Names(unittest.TestCase):
    maxDiff = None

    def test_no_two_types_share_one(self):
        self.assertEqual([f"{name}: {', '.join(paths)}"
                          for name, paths in clashes(sources()).items()], [])

    def test_a_second_definition_is_a_clash(self):
        real = sources()
        for text in "typedef int Arena;", "struct Arena { int x; };", "enum Arena { X };":
            with self.subTest(text):
                self.assertEqual(clashes({**real, "new.c": text})["Arena"],
                                 ["base/arena.h", "new.c"])

    def test_so_is_one_in_the_same_file(self):
        text = "void f(void) { struct A { int x; }; } void g(void) { struct A { int y; }; }"
        self.assertEqual(clashes({"new.c": text}), {"A": ["new.c", "new.c"]})
