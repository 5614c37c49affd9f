"""Regexes give Node's answers. $PATTERN_SEED and $PATTERN_ROUNDS vary and lengthen the run."""
import json
import os
import random
import re
import shutil
import subprocess
import tempfile
import unicodedata
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ARREXP = os.environ["ARREXP"]
SEED = int(os.environ.get("PATTERN_SEED", 1))
ROUNDS = int(os.environ.get("PATTERN_ROUNDS", 3000))
TEXTS = 6  # for each pattern

PLAIN = ["a", "a", "b", "b", "c", ".", "[ab]", "[^a]", ""]
FANCY = [*PLAIN, *r"""A k s é Σ ς 😀 1 _ - \n \. \x41 \u017f \u{1F600} \ud83d\ude00 \ud83d \cJ \d \D
         \w \W \s \S [a-k] [^\W] [\W\d] [^] [] [\s\S] [é-ü] [^Σ] [\b\-] [a-] \p{L} \P{Ll} \p{Lu}
         [^\p{Lu}] [^\P{Ll}b] \p{Script=Greek} \p{Emoji}""".split(), " "]
ASSERTIONS = ["^", "$", r"\b", r"\B"]
QUANTIFIERS = ["*", "*", "+", "+", "?", "?", "{2}", "{0}", "{0,2}", "{1,3}", "{2,}"]
FANCY_TEXT = "aaabbcAkKsS\u017f\u212aéÉσΣς😀1_-. \n\r\u2028\u00a0\u05d0"
TOKENS = [*r"()[]{}|*+?^$.-,\\\\/:<>", *"abcdpux0 é", "(?", "(?:", "(?<", "{1", "{2,1}", "\\u",
          "00", "D83D", "{L}", "[^", "(?<n>", "(?<\\u006e>", "10FFFF", "\\b"]


def random_pattern(rng, atoms, depth):
    def piece():
        if rng.random() < 0.1:
            return rng.choice(ASSERTIONS)
        if depth and rng.random() < 0.45:
            opening = rng.choice(["(", "(", "(?:", f"(?<n{rng.getrandbits(40)}>"])
            atom = opening + random_pattern(rng, atoms, depth - 1) + ")"
        else:
            atom = rng.choice(atoms)
        if atom and rng.random() < 0.5:
            atom += rng.choice(QUANTIFIERS) + rng.choice(["", "", "?"])
        return atom

    return "|".join("".join(piece() for _ in range(rng.choice([1, 1, 2, 3])))
                    for _ in range(rng.choice([1, 1, 1, 2, 3])))


def random_cases(atoms, letters, depth):
    rng = random.Random(SEED)
    for _ in range(ROUNDS):
        pattern = random_pattern(rng, atoms, depth)
        flags = "".join(flag for flag in "ims" if rng.random() < 0.35)
        for _ in range(TEXTS):
            text = "".join(rng.choices(letters, k=rng.randrange(7)))
            yield {"pattern": pattern, "flags": flags, "text": text}


def run(command, records):
    feed = "".join(json.dumps(record) + "\n" for record in records)
    output = subprocess.run(command, input=feed.encode(), stdout=subprocess.PIPE, check=True).stdout
    return [json.loads(line) for line in output.splitlines()]


def node(cases, *arguments):
    return run(["node", HERE / "regexp.js", *arguments], cases)


def arrexp(expression, records):
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(expression, file)
        file.flush()
        return run([ARREXP, "--lines", "--max-steps", str(10**10), file.name], records)


def all_five(text, pattern, flags):
    return ["list", *([name, text, pattern, flags] for name in ["matches", "capture", "find-all"]),
            ["substitute", text, pattern, r"<\0>", flags], ["split-on", text, pattern, flags]]


def long_assigned():
    """The characters of Unicode 3.2 that have kept their category, on which versions agree."""
    old = unicodedata.ucd_3_2_0.category
    return [c for c in map(chr, range(1, 0x20000))
            if old(c) not in ("Cn", "Cs", "Co") and old(c) == unicodedata.category(c)]


def property_names(table):
    source = (HERE.parents[1] / "src/ops/regex/charset.c").read_text()
    entries = "".join(re.findall('"(.*)"', source.split(f"{table}_names[]")[1].split(";")[0]))
    return [entry.split() for entry in entries.split(",") if entry]


@unittest.skipUnless(shutil.which("node"), "needs Node")
class AgainstNode(unittest.TestCase):
    def assert_agree(self, cases, ours, theirs):
        self.assertEqual(len(ours), len(cases))
        wrong = [each for each in zip(cases, ours, theirs) if each[1] != each[2]]
        self.assertFalse(min(wrong, key=lambda each: len(str(each)), default=None),
                         f"{len(wrong)} differ; the case, ours and Node's come first")

    def compare(self, cases):
        theirs = node(cases)
        self.assert_agree(cases, arrexp(all_five("$text", "$pattern", "$flags"), cases), theirs)
        self.assertTrue(0.1 < sum(each[0] for each in theirs) / len(theirs) < 0.9)
        # Try the regexes as literals too, for which `matches` builds a DFA. A program gets only a
        # few of them, so that each has a DFA.
        for start in range(0, len(cases), 300 * TEXTS):
            batch = cases[start:start + 300 * TEXTS]
            calls = [["map", f"$texts.{i}", "t",
                      all_five("$t", ["literal", case["pattern"]], case["flags"])]
                     for i, case in enumerate(batch[::TEXTS])]
            texts = [[case["text"] for case in batch[i:i + TEXTS]]
                     for i in range(0, len(batch), TEXTS)]
            ours, = arrexp(["append", *calls], [{"texts": texts}])
            self.assert_agree(batch, ours, theirs[start:])

    def test_nested_repeats_and_groups(self):
        self.compare(list(random_cases(PLAIN, "aaabbc", depth=2)))

    def test_sets_case_and_lines(self):
        self.compare(list(random_cases(FANCY, FANCY_TEXT, depth=1)))

    def test_the_same_patterns_are_valid(self):
        rng = random.Random(SEED)
        patterns = {"".join(rng.choices(TOKENS, k=rng.randint(1, 6))) for _ in range(10 * ROUNDS)}
        # Back-references are refused, and Node 23 has added modifiers and repeated names.
        cases = [{"pattern": pattern, "flags": "", "text": "ab-0 é"} for pattern in sorted(patterns)
                 if not re.search(r"\\[1-9]|\(\?-|\(\?<.*\|.*\(\?<", pattern)]
        theirs = node(cases)
        self.assertTrue(0.1 < theirs.count(None) / len(theirs) < 0.9)
        ours = arrexp(["try", all_five("$text", "$pattern", ""), None], cases)
        self.assert_agree(cases, ours, theirs)

    def compare_sets(self, cases):
        ours = arrexp(["find-all", "$text", "$pattern", "$flags"], cases)
        for case, got, wanted in zip(cases, ours, node(cases, "sets"), strict=True):
            yield case["pattern"], set(got) ^ set(wanted)

    def test_case_is_ignored_alike(self):
        cased = "".join(c for c in map(chr, range(0x20000)) if c.lower() != c or c.upper() != c)
        # To avoid quadratic time, test one block of characters at a time, together with all the
        # characters whose case folding leaves their block.
        far = "".join(c for c in cased
                      if any(abs(ord(other) - ord(c)) > 96 for other in c.lower() + c.upper()))
        cases = [{"pattern": form % ord(c), "flags": "i", "text": text}
                 for i, c in enumerate(cased)
                 for text in [cased if c in far else cased[max(0, i - 100):i + 100] + far]
                 for form in [r"\u{%x}", r"[\u{%x}]"]]
        self.assertEqual([each for each in self.compare_sets(cases) if each[1]], [])

    def test_properties_have_the_same_names_and_members(self):
        text = "".join(c for i, c in enumerate(long_assigned()) if i < 200 or i % 29 == 0)
        unlisted = re.findall(r'\{"([\w ]+),",', (HERE.parents[1] / "src/ops/regex/charset.c")
                              .read_text())
        names = [*sum(property_names("category") + property_names("binary"), []),
                 *" ".join(unlisted).split(), "gc=Lu", "General_Category=Letter",
                 *(f"sc={name}" for entry in property_names("script") for name in entry)]
        # Which scripts are known depends on the versions of Unicode.
        known = arrexp(["try", ["!", ["matches", "", ["data"]]], False],
                       [rf"\p{{{name}}}" for name in names])
        unknown = [name for name, is_known in zip(names, known) if not is_known]
        self.assertLessEqual(set(unknown), {"sc=Nag_Mundari", "sc=Nagm"})
        cases = [{"pattern": rf"\p{{{name}}}", "flags": "", "text": text}
                 for name in names if name not in unknown]
        # Unicode still moves a few old characters in and out of properties, most of all this one.
        self.assertEqual([(pattern, different) for pattern, different in self.compare_sets(cases)
                          if len(different) > (8 if "Pict" in pattern else 3)], [])
