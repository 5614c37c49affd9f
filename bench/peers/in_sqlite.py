"""in_sqlite.py EXTENSION CONDITION LINES: prints the matching rows, and the time to count them."""
import sqlite3
import sys
import time


def main() -> None:
    extension, condition, lines = sys.argv[1:]
    database = sqlite3.connect(":memory:")
    database.enable_load_extension(True)
    database.load_extension(extension)
    database.execute("CREATE TABLE events(body TEXT)")
    with open(lines, encoding="utf-8") as file:
        database.executemany("INSERT INTO events VALUES (?)", ([line.rstrip()] for line in file))
    for (row,) in database.execute(f"SELECT rowid FROM events WHERE {condition}"):
        print(row)
    start = time.perf_counter()
    database.execute(f"SELECT count(*) FROM events WHERE {condition}").fetchone()
    print(time.perf_counter() - start, file=sys.stderr)


if __name__ == "__main__":
    main()
