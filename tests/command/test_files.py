"""Files as people save them, and input and output that go wrong."""
import itertools
import os
import resource
import socket
import subprocess

from harness import DATA, PARSE, PATIENCE, SUCCESS, USAGE, CommandTest, read_until

ENCODINGS = list(itertools.product(["utf-8", "utf-16-le", "utf-16-be"], ["", "\ufeff"]))
RECORD = '{"name": "Zoë 😀"}'
UPCASE = ("-e", '["upcase", "$name"]')
RESULT = '"ZOË 😀"\n'


class Resaved(CommandTest):
    def check(self, text, name, *args, out):
        """Checks that the text gives `out` however it is saved. Its file is the last argument."""
        layouts = [text + "\n", text, "\n\n" + text.replace("\n", "\n\n") + "\n\n"]
        for (encoding, mark), layout, ending in itertools.product(
                ENCODINGS, layouts, ["\n", "\r\n"]):
            saved = (mark + layout.replace("\n", ending)).encode(encoding)
            with self.subTest(saved):
                self.succeeds(*args, self.file(name, saved), out=out)

    def test_expressions(self):
        self.check('["upcase",\n"Zoë 😀"]', "e.json", out=RESULT)
        self.check('UPPER(\n"Zoë 😀")', "e.dala", out=RESULT)
        self.check('@if(1\n"ZOË 😀")', "e.elise", out=RESULT)

    def test_data(self):
        self.check(RECORD.replace(": ", ":\n"), "d.json", *UPCASE, out=RESULT)

    def test_streams(self):
        self.check(f"{RECORD}\n{RECORD}", "d.jsonl", *UPCASE, out=RESULT * 2)
        self.check(f"[{RECORD},\n{RECORD}]", "d.json", "--each", *UPCASE, out=RESULT * 2)

    def test_other_locales(self):
        data = self.file("d.json", '{"name": "ië", "n": 1234.5}'.encode("utf-16"))
        for locale in "C", "tr_TR.UTF-8", "no_SUCH.locale":
            self.env.update(LC_ALL=locale, LOCPATH=os.environ["LOCALES"])
            self.succeeds("--lang", "dala", "-e", "if(TRUE, UPPER($name), 0)\nSUM($n, 0.25)", data,
                          out='"IË"\n1234.75\n')

    def test_the_shortest_files(self):
        for encoding, mark in ENCODINGS:
            self.succeeds(self.file("e.json", (mark + "7").encode(encoding)), out="7\n")

    def test_utf16_from_a_pipe_with_pairs_across_every_buffer(self):
        line = '{"name": "' + "😀" * 30 + '"}\n'
        self.succeeds("--lines", "-e", '["length", "$name"]', feed=(line * 9000).encode("utf-16"),
                      out="30\n" * 9000)

    def test_damaged_utf16_is_refused(self):
        whole = '"abc"'.encode("utf-16")
        for damaged in whole + b"\n", whole.replace(b"b\0", b"\x3d\xd8"):
            self.fails(DATA, "-e", "1", self.file("d.json", damaged), says="UTF-16")
            self.fails(PARSE, self.file("e.json", damaged), says="UTF-16")

    def test_places_do_not_count_the_mark(self):
        for encoding, mark in ENCODINGS:
            self.fails(DATA, "-e", "1", self.file("d.json", (mark + '["é", x]').encode(encoding)),
                       says="d.json:1:7: ")


class Trouble(CommandTest):
    def test_a_file_that_cannot_be_read(self):
        (self.folder / "folder").mkdir()
        (self.folder / "loop").symlink_to("loop")
        for name, why in [("absent", "No such file"), ("folder", "directory"), ("loop", "link")]:
            for args in [], ["-e", "1"], ["--lines", "-e", "1"], ["--each", "-e", "1"]:
                with self.subTest(name=name, args=args):
                    self.fails(USAGE, *args, name, says=[name, why])

    def test_results_before_a_missing_file_are_written(self):
        self.fails(USAGE, *UPCASE, self.file("d.json", RECORD), "absent", out=RESULT)

    def test_a_full_disk(self):
        many = self.file("d.jsonl", (RECORD + "\n") * 100_000)
        for args in [["-e", "1"], ["-e", '["print", 1]'], ["--help"], ["--version"], ["--list-ops"],
                     ["--emit", *UPCASE], ["--vars", *UPCASE], [*UPCASE, many],
                     ["--keep-going", "--filter", "-j", "3", *UPCASE, many]]:
            with self.subTest(args), open("/dev/full", "wb") as full:
                message = self.fails(USAGE, *args, stdout=full, says="No space")
                self.assertEqual(message.count("\n"), 1)

    def test_a_closed_pipe_ends_quietly(self):
        many = self.file("d.jsonl", (RECORD + "\n") * 100_000)
        for args in ["-e", "1"], ["-j", "1", *UPCASE, many], ["-j", "3", *UPCASE, many]:
            reader, writer = os.pipe()
            os.close(reader)
            self.assertEqual(self.arrexp(*args, stdout=writer), (USAGE, "", ""))
            os.close(writer)

    def test_a_closed_pipe_ends_an_endless_run_of_errors(self):
        for jobs, closed in itertools.product(["-j1", "-j4"], ["stdout", "stderr"]):
            for mode in ["--lines", "--keep-going"], ["--seq", "--keep-going", "--count"]:
                with self.subTest(jobs=jobs, closed=closed, mode=mode):
                    self.assertEqual(self.unread(closed, jobs, *mode, "-e", '"$q"'), USAGE)
        self.assertEqual(self.unread("stderr", "--lines", "--trace", "--count", "-e", "1"), USAGE)
        self.assertEqual(self.unread("stderr", "--repl"), USAGE)

    def unread(self, closed, *args):
        """Returns the status of a run on endless input, with one output a pipe that is closed."""
        reader, writer = os.pipe()
        os.close(reader)
        outputs = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, closed: writer}
        with subprocess.Popen(["yes", RECORD], stdout=subprocess.PIPE) as endless:
            process = self.start(*args, stdin=endless.stdout, **outputs)
            os.close(writer)
            try:
                return process.wait(PATIENCE)
            finally:
                endless.kill()

    def test_a_file_cut_short_while_it_is_read(self):
        name = self.file("d.jsonl", (RECORD + "\n") * 300_000)
        process = self.start("-j", "1", *UPCASE, name, bufsize=0)
        # Nothing reads the command's output, so it blocks long before it reaches the point of
        # truncation.
        os.read(process.stdout.fileno(), 1)
        os.truncate(self.folder / name, len(RECORD.encode() + b"\n") * 250_000 + 5)
        out, err = process.communicate(timeout=PATIENCE)
        self.assertEqual((process.returncode, out.count(b"\n")), (USAGE, 250_000))
        self.assertIn(b"d.jsonl was cut short", err)

    def resized_while_read(self, change):
        """Starts on standard input after its first 1,000 lines, and then changes the file."""
        line = RECORD.encode() + b"\n"
        path = self.folder / self.file("d.jsonl", line * 300_000)
        with open(path, "rb", buffering=0) as data:
            data.seek(len(line) * 1000)
            process = self.start("-j", "1", "--lines", *UPCASE, stdin=data, bufsize=0)
        os.read(process.stdout.fileno(), 1)
        with open(path, "ab") as data:
            change(data, line)
        out, err = process.communicate(timeout=PATIENCE)
        return process.returncode, out.count(b"\n"), err

    def test_standard_input_may_start_at_an_offset_and_grow(self):
        self.assertEqual(self.resized_while_read(lambda data, line: data.write(line)),
                         (SUCCESS, 299_001, b""))

    def test_standard_input_that_starts_at_an_offset_can_still_be_cut_short(self):
        status, count, err = self.resized_while_read(
            lambda data, line: data.truncate(len(line) * 299_000))
        self.assertEqual((status, count), (USAGE, 298_000))
        self.assertIn(b"cut short", err)

    def test_a_read_that_fails_is_not_taken_for_the_end(self):
        ours, theirs = socket.socketpair()
        with ours, theirs:
            # Closing our end while it holds unread bytes makes their next read fail.
            theirs.sendall(b"unread")
            ours.sendall(RECORD.encode() + b"\n")
            process = self.start("--lines", *UPCASE, stdin=theirs, bufsize=0)
            read_until(process.stdout.fileno(), RESULT)
        self.assertEqual(process.wait(PATIENCE), USAGE)
        self.assertIn(b"reset", process.stderr.read())


def small_files():
    """Keeps a command that does read its own output from filling the disk."""
    resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))


class InputIsOutput(CommandTest):
    SAYS = "the input is also the output"

    def setUp(self):
        super().setUp()
        self.path = self.folder / self.file("out.jsonl", RECORD + "\n")
        self.output = self.enter(open(self.path, "ab"))

    def enter(self, file):
        self.addCleanup(file.close)
        return file

    def test_by_any_name_and_in_any_layout(self):
        (self.folder / "soft").symlink_to("out.jsonl")
        os.link(self.path, self.folder / "hard")
        for name, layout in itertools.product(["out.jsonl", "soft", "hard"],
                                              [[], ["--lines"], ["--each"]]):
            with self.subTest(name=name, layout=layout):
                self.fails(USAGE, *layout, "--filter", *UPCASE, name, stdout=self.output,
                           preexec_fn=small_files, says=[name, self.SAYS])
        self.assertEqual(self.path.read_bytes().decode(), RECORD + "\n")

    def test_other_files_are_still_read(self):
        other = self.file("a.jsonl", RECORD)
        self.fails(USAGE, "--keep-going", *UPCASE, other, "out.jsonl", other, stdout=self.output,
                   says=self.SAYS)
        self.assertEqual(self.path.read_bytes().decode(), RECORD + "\n" + RESULT * 2)

    def test_standard_input(self):
        for args in ["--lines", "--filter", *UPCASE], [*UPCASE, "-"], ["-"], ["--repl"]:
            with self.subTest(args), open(self.path, "rb") as data:
                self.fails(USAGE, *args, stdin=data, stdout=self.output, preexec_fn=small_files,
                           says=["<stdin>", self.SAYS])

    def test_standard_error(self):
        status, _, _ = self.arrexp("--keep-going", "-e", '"$absent"', "out.jsonl",
                                   stderr=self.output, preexec_fn=small_files)
        self.assertEqual(status, USAGE)
        self.assertIn(self.SAYS, self.path.read_bytes().decode())

    def test_a_pipe(self):
        reader, writer = os.pipe()
        self.fails(USAGE, "--lines", *UPCASE, stdin=self.enter(open(reader, "rb")),
                   stdout=self.enter(open(writer, "wb")), says=self.SAYS)

    def test_the_null_device_and_a_socket_may_be_both(self):
        self.succeeds("--lines", *UPCASE, os.devnull, stdout=subprocess.DEVNULL, out="")
        ours, theirs = map(self.enter, socket.socketpair())
        ours.sendall(RECORD.encode())
        ours.shutdown(socket.SHUT_WR)
        self.succeeds("--lines", *UPCASE, stdin=theirs, stdout=theirs, out="")
        read_until(ours.fileno(), RESULT)

    def test_a_closed_output_is_not_taken_for_the_input(self):
        self.fails(USAGE, *UPCASE, "out.jsonl", preexec_fn=lambda: os.close(1), says="cannot write")
