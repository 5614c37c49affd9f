"""Compressed files."""
import bz2
import gzip
import lzma
import os
import random
import shutil
import struct
import subprocess
import unittest
import zlib

from harness import DATA, LIMIT, SUCCESS, CommandTest, read_until

N = ("-e", '"$n"')


def lines(count):
    noise = random.Random(count)
    return "".join(f'{{"n":{i},"s":"{noise.random()}"}}\n' for i in range(count)).encode()


def results(count):
    return "".join(f"{i}\n" for i in range(count))


class AnyFormat:
    def test_the_first_bytes_decide_and_not_the_name(self):
        self.succeeds(*N, self.file("d.json", self.pack(b'{"n": 1}')), out="1\n")
        self.succeeds(*N, feed=self.pack(b'{"n": 1}'), out="1\n")
        self.succeeds(*N, self.file("d.json" + self.ending, '{"n": 1}'), out="1\n")

    def test_the_name_implies_lines(self):
        for name in "d.jsonl", "D.NDJSON":
            self.succeeds(*N, self.file(name + self.ending, self.pack(lines(3))), out=results(3))

    def test_a_long_file_on_any_number_of_threads(self):
        data = self.file("d", self.pack(lines(100_000)))
        for jobs in "-j1", "-j4":
            self.succeeds(jobs, "--lines", *N, data, out=results(100_000))

    def test_parts_may_be_joined_anywhere(self):
        text = lines(9)
        packed = b"".join(map(self.pack, [b"", text[:11], b"", text[11:], b""]))
        self.assertEqual(self.however_split("--lines", *N, feed=packed), (SUCCESS, results(9), ""))

    def test_the_text_may_be_in_any_encoding(self):
        for encoding in "utf-8-sig", "utf-16", "utf-32-be":
            self.succeeds("--lines", *N, feed=self.pack(lines(20_000).decode().encode(encoding)),
                          out=results(20_000))

    def test_a_cut_anywhere_is_an_error(self):
        packed = self.pack(lines(2))
        for length in range(4, len(packed)):
            status, out, message = self.arrexp("--lines", *N, feed=packed[:length])
            self.assertEqual(status, DATA)
            self.assertTrue(results(2).startswith(out))
            self.assertIn("archive is cut short", message)
        self.fails(DATA, *N, feed=self.pack(b'{"n": 1}')[:-1], says="cut short")

    def test_results_come_before_a_cut(self):
        packed = self.pack(lines(50_000))
        status, out, _ = self.however_split("--lines", *N, feed=packed[:len(packed) // 2],
                                            sizes=[37, 1000])
        self.assertEqual(status, DATA)
        self.assertTrue(results(50_000).startswith(out) and out.startswith(results(20_000)))

    def test_a_wrong_checksum(self):
        packed = bytearray(self.pack(lines(3)))
        packed[self.checksum] ^= 1
        self.fails(DATA, "--lines", *N, feed=bytes(packed), out=results(3), says="checksum")

    def test_other_data_after_the_end(self):
        self.fails(DATA, "--lines", *N, feed=self.pack(lines(3)) + b'{"n": 3}\n', out=results(3),
                   says="other data follows")

    def test_damage_has_one_outcome_however_the_bytes_arrive(self):
        noise = random.Random(1)
        for count in [5] * 20 + [6000] * 20:
            packed = bytearray(self.pack(lines(count)))
            at = noise.randrange(10, len(packed) - 8)
            packed[at:at + 8] = noise.randbytes(8)
            status, _, _ = self.however_split("--lines", "--keep-going", "-e", "1",
                                              feed=bytes(packed), sizes=[1 + count // 500, 999])
            self.assertEqual(status, DATA)

    def test_keep_going_reads_the_next_file(self):
        packed = self.pack(lines(2))
        self.fails(DATA, "--lines", "--keep-going", *N, self.file("a", packed[:-1]),
                   self.file("b", packed), out=results(2) * 2, says="a: the")

    def test_each_result_appears_when_its_part_arrives(self):
        process = self.start("--lines", *N, bufsize=0)
        for number in range(3):
            process.stdin.write(self.pack(b'{"n":%d}\n' % number))
            self.assertEqual(read_until(process.stdout.fileno(), "\n"), f"{number}\n")

    @unittest.skipIf(os.environ["SANITIZED"] == "true", "a sanitizer multiplies the gigabyte")
    def test_an_endless_record_stops_at_the_limit(self):
        data = self.file("d", self.pack(b'["') + self.pack(b"x" * (16 << 20)) * 200)
        for layout in self.endless_layouts:
            self.fails(LIMIT, *layout, "-e", "1", data, says="size limit of 1 GiB")


@unittest.skipUnless(os.environ["HAVE_GZIP"] == "true", "built without gzip")
class Gzip(AnyFormat, CommandTest):
    ending, checksum, endless_layouts = ".gz", -8, [["--lines"]]

    def pack(self, data):
        return gzip.compress(data, 6, mtime=0)

    def test_a_header_with_every_field(self):
        header = b"\x1f\x8b\x08\x1e" + bytes(6) + b"\x04\0ab\0\0" + b"name\0" + b"comment\0"
        header += struct.pack("<H", zlib.crc32(header) & 0xFFFF)
        packed = header + self.pack(lines(2))[10:]
        self.assertEqual(self.however_split("--lines", *N, feed=packed * 2, sizes=range(1, 30)),
                         (SUCCESS, results(2) * 2, ""))

    def test_zeros_may_follow(self):
        self.succeeds("--lines", *N, feed=self.pack(lines(2)) + bytes(512), out=results(2))

    def test_a_reserved_flag_in_any_member(self):
        good = self.pack(lines(2))
        for flag in b"\x20", b"\x40", b"\x80":
            bad = good[:3] + flag + good[4:]
            self.fails(DATA, "--lines", *N, feed=bad, says="reserved flag")
            status, out, message = self.however_split("--lines", *N, feed=good + bad)
            self.assertEqual((status, out), (DATA, results(2)))
            self.assertIn("reserved flag", message)

    def test_an_unknown_method(self):
        self.fails(DATA, *N, feed=b"\x1f\x8b\x07" + bytes(20), says="header")


@unittest.skipUnless(os.environ["HAVE_ZSTD"] == "true" and shutil.which("zstd"), "no zstd")
class Zstd(AnyFormat, CommandTest):
    ending, checksum, endless_layouts = ".zst", -4, [[], ["--each"]]

    def pack(self, data, *options):
        return subprocess.check_output(["zstd", "-qc", *options], input=data)

    def test_skippable_frames(self):
        frame = self.pack(b'{"n": 1}')
        for magic in range(0x184D2A50, 0x184D2A60):
            skipped = struct.pack("<II", magic, 2) + b"ab"
            self.succeeds(*N, feed=skipped + frame + skipped, out="1\n")

    def test_a_huge_window_is_refused(self):
        self.fails(DATA, *N, feed=self.pack(b'{"n": 1}', "--long=30"), says="--long=31")


class OtherFormats(CommandTest):
    def test_the_message_names_a_tool(self):
        self.fails(DATA, *N, feed=lzma.compress(b"{}"), says="xzcat")
        self.fails(DATA, *N, feed=bz2.compress(b"{}"), says="bzcat")
