"""The command's clock, and --now."""
import time

from harness import SUCCESS, USAGE, CommandTest

NOW = '["now"]'


class Clock(CommandTest):
    def test_it_is_the_systems_by_default(self):
        before = time.time_ns() // 1_000_000
        status, out, _ = self.arrexp("-e", NOW)
        self.assertEqual(status, SUCCESS)
        self.assertTrue(before <= int(out) <= time.time_ns() // 1_000_000, out)

    def test_now_takes_iso_text_or_milliseconds(self):
        self.env["TZ"] = "Asia/Tokyo"  # which must make no difference
        for given, out in [("1970-01-02", 86_400_000), ("1970-01-01 00:01", 60_000),
                           ("1970-01-01T01:00:00.25+01:00", 250), ("0", 0), ("-5", -5),
                           ("1772368200000", 1772368200000)]:
            with self.subTest(given):
                self.succeeds("--now", given, "-e", NOW, out=f"{out}\n")

    def test_now_holds_for_every_record_and_thread(self):
        self.succeeds("--now=7", "--lines", "-j", "4", "-e", '["+", ["now"], ["data"]]',
                      self.file("d.jsonl", "1\n" * 500_000), out="8\n" * 500_000)

    def test_a_bad_time_is_a_usage_error(self):
        for given in ["", "-", "yesterday", "2026-02-30", "1.5", "1772368200000000", "9" * 30]:
            with self.subTest(given):
                self.fails(USAGE, "--now", given, "-e", NOW, says=["--now needs", f"'{given}'"])

    def test_the_clock_is_not_folded_into_the_expression(self):
        self.succeeds("--now", "7", "--emit", "-e", NOW, out=NOW + "\n")
