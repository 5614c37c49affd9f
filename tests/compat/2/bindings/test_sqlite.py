"""A user of release 1.1.0's SQLite extension, which is at $ARREXP_SQLITE."""
import os
import sqlite3
import unittest


class Extension(unittest.TestCase):
    def setUp(self):
        self.db = sqlite3.connect(":memory:", isolation_level=None)
        self.addCleanup(self.db.close)
        self.db.enable_load_extension(True)
        self.db.load_extension(os.environ["ARREXP_SQLITE"])

    def rows(self, query, *parameters):
        return self.db.execute(query, parameters).fetchall()

    def call(self, *args):
        return self.rows(f"SELECT arrexp({', '.join('?' * len(args))})", *args)[0][0]

    def test_results(self):
        for text, value in [("null", None), ("true", 1), ("false", 0), ("2.0", 2), ("2.5", 2.5),
                            ("1e18", 1e18), ("-9007199254740993", -9007199254740993),
                            ('"é"', "é"), ('[1.0, {"a": "b"}]', '[1,{"a":"b"}]')]:
            with self.subTest(text):
                self.assertEqual(repr(self.call('"$v"', f'{{"v": {text}}}')), repr(value))

    def test_containers_are_json_and_strings_are_not(self):
        query = """SELECT json_array(arrexp('["list", 1]', '{}'), arrexp('"[1]"', '{}'))"""
        self.assertEqual(self.rows(query), [('[[1],"[1]"]',)])

    def test_arguments(self):
        for syntax, text in [("json", '["+", "$n", 1]'), ("dala", "$n + 1"),
                             ("elise", "@add($n 1)"), ("jsonlogic", '{"+": [{"var": "n"}, 1]}')]:
            self.assertEqual(self.call(text, '{"n": 2}', syntax), 3)
        self.assertEqual(self.call('"$n"', b'{"n": 2}'), 2)
        self.assertIsNone(self.call(None, "{}"))
        self.assertIsNone(self.call("1", None))

    def test_errors(self):
        for args in [('["+", 1', "{}"), ('["no-such-operator"]', "{}"), ('"$n"', "{"),
                     ('"$n"', "{}"), ('"$n"', '{"n": 18446744073709551615}'), ('["now"]', "{}"),
                     ('["print", 1]', "{}"), ("1\n2", "{}", "dala"), ("1", "{}", "no-such")]:
            with self.subTest(args), self.assertRaises(sqlite3.OperationalError):
                self.call(*args)

    def test_expressions_from_a_column(self):
        query = """SELECT arrexp(column1, '{"n": 3}', column2)
                   FROM (VALUES ('"$n"', 'json'), ('"$n"', 'dala'), ('$n * 2', 'dala'))"""
        self.assertEqual(self.rows(query), [(3,), ("$n",), (6,)])

    def test_a_schema_may_use_it(self):
        self.db.executescript("""
            PRAGMA trusted_schema = OFF;
            CREATE TABLE orders(body TEXT CHECK (arrexp('$qty > 0', body, 'dala')),
                                label AS (arrexp('["concat", "x", "$qty"]', body)));
            CREATE INDEX by_total ON orders(arrexp('$price * $qty', body, 'dala'));
            INSERT INTO orders VALUES ('{"price": 2.5, "qty": 4}'), ('{"price": 80, "qty": 2}');
        """)
        query = """SELECT label FROM orders INDEXED BY by_total
                   WHERE arrexp('$price * $qty', body, 'dala') > 100"""
        self.assertEqual(self.rows(query), [("x2",)])
        with self.assertRaises(sqlite3.IntegrityError):
            self.rows("""INSERT INTO orders VALUES ('{"price": 1, "qty": 0}')""")
