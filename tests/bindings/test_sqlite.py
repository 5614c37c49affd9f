"""The extension at $ARREXP_SQLITE, through Python's sqlite3 module and SQLite's shell."""
import os
import re
import sqlite3
import subprocess
import tempfile
import unittest
from contextlib import closing, suppress
from pathlib import Path

import memory
from manual import ROOT, page_blocks

EXTENSION = Path(os.environ["ARREXP_SQLITE"]).resolve()
NUMBERS = "WITH RECURSIVE numbers(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers LIMIT ?) "


def connect(path=":memory:"):
    database = sqlite3.connect(path, isolation_level=None)
    database.enable_load_extension(True)
    database.load_extension(str(EXTENSION))
    return closing(database)


def shell(script):
    return subprocess.run(["sqlite3", "-init", os.devnull, "-batch"], input=script, text=True,
                          cwd=EXTENSION.parent, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT).stdout


class Case(unittest.TestCase):
    def setUp(self):
        self.db = self.enterContext(connect())

    def column(self, query, *parameters):
        return [row[0] for row in self.db.execute(query, parameters)]

    def call(self, *args):
        return self.column(f"SELECT arrexp({', '.join('?' * len(args))})", *args)[0]

    def assert_fails(self, words, *args):
        with self.assertRaisesRegex(sqlite3.OperationalError, words):
            self.call(*args)


class Values(Case):
    def test_gallons(self):
        texts = [(ROOT / f"fixtures/examples/{name}.json").read_text()
                 for name in ("gallons", "flow")]
        self.assertEqual(self.call(*texts), "79.3 gallon/hour")

    def test_each_type(self):
        for text, expected in {
            "null": None, "true": 1, "false": 0, "3.0": 3, "-0": 0, "2.5": 2.5, "1e300": 1e300,
            "9007199254740992": 2**53, "9007199254740993": 2**53 + 1, "1e17": 1e17,
            "9223372036854775807": 2**63 - 1, "-9223372036854775808": -2**63,
            '""': "", r'"é\u0000😀"': "é\0😀", "[1, {}]": "[1,{}]", '{"b": 1.0}': '{"b":1}',
        }.items():
            with self.subTest(text):
                self.assertEqual(repr(self.call('"$a"', f'{{"a": {text}}}')), repr(expected))

    def test_an_integer_that_sql_cannot_hold(self):
        for digits in str(2**63), str(-2**63 - 1):
            self.assert_fails(f" {digits} is too large", '["data"]', digits)
            self.assertEqual(self.call('["string", ["data"]]', digits), digits)

    def test_only_containers_are_json_to_sqlite(self):
        self.assertEqual(self.column("""SELECT json_array(arrexp('["list", 1]', '{}'),
                                                          arrexp('"[1]"', '{}'))"""),
                         ['[[1],"[1]"]'])

    def test_null_arguments(self):
        self.assertIsNone(self.call(None, "{}"))
        self.assertIsNone(self.call("1", None))
        self.assert_fails("unknown operator", '["nope"]', None)

    def test_data_that_is_not_text(self):
        for data in 0.1 + 0.2, -1.2345678901234567e-300, -1.2345678901234567e-6, 2**63 - 1:
            self.assertEqual(self.call('["data"]', data), data)
        self.assertEqual(self.call(b'"$a"', '{"a": "é"}'.encode()), "é")
        for data in b"", b'"\xff"', float("inf"):
            self.assert_fails("data:1:", '["data"]', data)

    def test_jsonb_is_never_misread(self):
        """These are what jsonb() makes of 123, -12, 1.5, 1e5, .25, "123", "e10", 1 and {"a":1}."""
        for blob in (b"3123", b"3-12", b"51.5", b"51e5", b"6.25", b"7123", b"7e10", b"\x131",
                     b"\x4c\x17a\x131"):
            self.assert_fails(r"json\(\)", '["data"]', blob)
            self.assert_fails(r"json\(\)", blob, "{}")
        self.assertEqual(self.column("""SELECT arrexp('["data"]', CAST(? AS TEXT))""", b"3123"),
                         [3123])
        for text in "3012", "3.25", "4123", "5123", "6123", "8123", "312", "31234", "[3123]":
            self.assertEqual(str(self.call('["data"]', text.encode())), text)

    def test_a_database_in_utf16(self):
        self.db.executescript("""PRAGMA encoding = 'UTF-16le'; CREATE TABLE t(body);
                                 INSERT INTO t VALUES ('{"a": "é"}')""")
        self.assertEqual(self.column("SELECT arrexp('UPPER($a)', body, 'dala') FROM t"), ["É"])


class Statements(Case):
    def test_the_syntax_may_change_between_rows(self):
        self.assertEqual(self.column("""SELECT arrexp('"$a"', '{"a": 1}', column1)
                                        FROM (VALUES ('json'), ('DALA'), ('json'))"""),
                         [1, "$a", 1])

    def test_a_jsonlogic_rule(self):
        self.assertEqual(self.column("""SELECT arrexp('{"+": [{"var": "a"}, 1]}', column1,
                                                      'jsonlogic')
                                        FROM (VALUES ('{"a": "2"}'), ('{}'))"""), [3, 1])

    def test_the_expression_may_change_between_rows(self):
        self.assertEqual(
            self.column(NUMBERS + "SELECT arrexp('@add(1 ' || n || ')', 0, 'elise') FROM numbers",
                        3), [2, 3, 4])

    def test_it_compiles_once_for_a_statement(self):
        output = shell(""".log stdout
.load ./arrexp_sqlite
SELECT arrexp('"$a b"', column1) FROM (VALUES (1), (2), (3));""")
        self.assertEqual(output.count("arrexp: expression:1:1: "), 1, output)
        self.assertEqual(output.splitlines()[-3:], ["$a b"] * 3)

    def test_a_rule_that_is_still_quoted(self):
        output = shell(r""".log stdout
.load ./arrexp_sqlite
SELECT arrexp(column1 -> 'a', '{}'), arrexp(column1 ->> 'a', '{}'), arrexp('"[a]"', '{}')
FROM (VALUES ('{"a": "[\"!\", 1]"}'));""")
        self.assertRegex(output, r'^.* inside a string.* ->> .*\n\["!", 1\]\|0\|\[a\]\n$')

    def test_an_index_is_used_and_kept_up(self):
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "test.db")
        call = """arrexp('["%", "$n", 10]', body)"""
        with connect(path) as first:
            first.executescript(f"CREATE TABLE t(body); CREATE INDEX i ON t({call})")
        self.db = self.enterContext(connect(path))
        self.db.execute("PRAGMA trusted_schema = OFF")
        self.db.execute(NUMBERS + "INSERT INTO t SELECT json_object('n', n) FROM numbers", [100])
        self.db.execute("""UPDATE t SET body = '{"n": 7}' WHERE rowid = 1""")
        query = f"SELECT count(*) FROM t WHERE {call} = 7"
        self.assertIn("INDEX i", self.db.execute(f"EXPLAIN QUERY PLAN {query}").fetchone()[3])
        self.assertEqual(self.column(query), [11])
        self.assertEqual(self.column("PRAGMA integrity_check"), ["ok"])

    def test_json_keeps_a_stored_result_json(self):
        self.db.executescript("""CREATE TABLE t(body, tags AS (arrexp('"$tags"', body)) STORED);
                                 CREATE INDEX i ON t(tags);
                                 INSERT INTO t VALUES ('{"tags": [1]}')""")
        self.assertEqual(self.column("SELECT json_array(tags, json(tags)) FROM t INDEXED BY i"),
                         ['["[1]",[1]]'])


class Errors(Case):
    def test_they_give_the_place(self):
        self.assert_fails("^arrexp: expression:2:2: .*'nope'", '["+", 1,\n ["nope"]]', "{}")
        self.assert_fails("^arrexp: data:1:7: ", "1", '{"a": }')
        self.assert_fails("^arrexp: expression:1:1: 100%s$", '["error", "100%s"]', "{}")

    def test_unknown_syntax(self):
        self.assert_fails("no syntax 'lisp'; choose from 'json', 'dala', 'elise'", "1", "1", "lisp")
        self.assert_fails("no syntax NULL", "1", "1", None)

    def test_formula_counts(self):
        for source in "", "1\n2", "$a $b":
            self.assert_fails("exactly one formula", source, "{}", "dala")

    def test_jsonlogic_in_another_syntax(self):
        for rule in '{"==": [{"var": "a"}, 1]}', ' [ {\n"var": "a"}]':
            for syntax in "json", "dala", "elise":
                self.assert_fails("pass 'jsonlogic' as the third argument$", rule, "{}", syntax)
        for text, syntax in [('{"variety": 1}', "json"), ('{"var', "json"), ("{", "json"),
                             ('{"var": ', "jsonlogic")]:
            self.assert_fails("^(?!.*third argument)", text, "{}", syntax)

    def test_nothing_but_the_arguments_is_in_reach(self):
        self.assert_fails("'now'", '["now"]', "{}")
        self.assert_fails("'print'", '["print", 1]', "{}")

    def test_a_runaway_expression(self):
        self.assert_fails("limit", '["range", 0, 1e9]', "{}")
        self.assert_fails("limit",
                          '["reduce", ["range", 0, 40], 1, "t", "i", ["list", "$t", "$t"]]', "{}")


class Memory(Case):
    def test_a_million_calls(self):
        def run(count):
            self.assertEqual(self.column(
                NUMBERS + """SELECT count(arrexp('["list", ["upcase", "$a"]]',
                                                 '{"a": "row ' || n || '"}')) FROM numbers""",
                count), [count])

        self.assertLess(memory.growth(run, 1_000_000), memory.ALLOWANCE)

    def test_many_statements_and_errors(self):
        def run(count):
            for _ in range(count):
                for args in ("1", "1"), ("[", "1"), ("1", "["), ("1\n2", 1, "dala"), ("1", 1, "?"):
                    with suppress(sqlite3.OperationalError):
                        self.call(*args)

        self.assertLess(memory.growth(run, 40_000), memory.ALLOWANCE)


class Manual(unittest.TestCase):
    maxDiff = None

    def test_the_examples(self):
        found = page_blocks("sqlite.md")
        script, shown = ("".join(block.text for block in found if block.language == language)
                         for language in ("sql", "text"))
        self.assertIn("arrexp(", script)
        self.assertEqual(re.sub(r"Runtime error near line \d+: ", "", shell(script)), shown)
