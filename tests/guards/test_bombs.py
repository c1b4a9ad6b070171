"""Small files that decode to something huge, each given to a command in a process with a cap on memory and time."""

import json
import struct
import subprocess
import sys
import zipfile

import numpy as np
import pytest
import soundfile

from fuzz.targets import docx_of, xlsx_of, zipped

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")

HEAD = "raga: Mohanam\ntala: Adi\n"
# The caps are set once the command is imported. That on time is loose, since this is no benchmark.
CAPPED = """
import importlib, json, resource, sys, time
from webapp.cli.main import main
words = json.loads(sys.argv[1])
importlib.import_module(f"webapp.cli.{words[0]}")
mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (mapped + 500_000_000,) * 2)
started_s = time.process_time()
resource.setrlimit(resource.RLIMIT_CPU, (int(started_s) + 5,) * 2)
status = main(words)
print(f"{time.process_time() - started_s:.2f} s")
sys.exit(status)
"""


def silence(path, minutes, rate=8000, channels=1):
    with soundfile.SoundFile(path, "w", rate, channels) as file:
        for _ in range(minutes * 6):
            file.write(np.zeros((10 * rate, channels), np.int16))


def flac_that_lies(path):
    """Its header says one second."""
    silence(path, 61)
    data = bytearray(path.read_bytes())
    data[22:26] = (8000).to_bytes(4, "big")
    path.write_bytes(data)


def wav(rate, channels, size=40_000):
    form = struct.pack("<HHIIHH", 1, channels, rate, rate * channels % 2**32, channels, 8)
    return struct.pack("<4sI8sI16s4sI", b"RIFF", 36 + size, b"WAVEfmt ", 16, form, b"data", size) + bytes(size)


def huge_entry(name):
    def write(path):
        with (
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
            archive.open(name, "w") as file,
        ):
            for _ in range(600):
                file.write(bytes(1_000_000))

    return write


def text(body):
    return lambda: (HEAD + body).encode()


RENDER, PITCH, NOTES = "render {} -o out.wav", "pitch {}", "notes {}"
SHARED_STRING = b"<row>" + b'<c t="s"><v>0</v></c>' * 100 + b"</row>"
TALL_ROW = b"<tr><tc>" + b"<p/>" * 20_000 + b"</tc>" + b"<tc/>" * 20_000 + b"</tr>"
WRITTEN = {
    "silence.flac": (PITCH, lambda path: silence(path, 61), "limit of 60 minutes"),
    "silence.ogg": (PITCH, lambda path: silence(path, 61, rate=4000), "limit of 60 minutes"),
    "false-header.flac": (PITCH, flac_that_lies, "limit of 60 minutes"),
    "slowed.flac": ("slow {} --factor 4 -o out.wav", lambda path: silence(path, 16), "limit of 60 minutes"),
    "body.docx": (NOTES, huge_entry("word/document.xml"), "limit of 20 MB"),
    "model.npz": ("predict song.txt --model {}", huge_entry("header.npy"), "not a Kuzhal predictor"),
}
MADE = {
    "one-hertz.wav": (PITCH, lambda: wav(1, 1), "sample rate"),
    "two-gigahertz.wav": (PITCH, lambda: wav(2**31 - 1, 1), "no sound"),
    "many-channels.wav": (PITCH, lambda: wav(8000, 20_000), "no sound"),
    "late.csv": ("analyse {}", lambda: b"time,hz\n0,200\n1e12,200\n", "limit of 60 minutes"),
    "holds.txt": (RENDER, text("S" + ";" * 999_000), "limit is 60 minutes"),
    "length.txt": (RENDER, text("S=99999 R=99999"), "limit is 60 minutes"),
    "duration.csv": (RENDER, lambda: b"note,duration\nS2,1e300\n", "up to 100,000"),
    "late-brackets.txt": (NOTES, text("S~ " + ",-" * 499_000 + "(" * 9), "limit of 8"),
    "late-notes.txt": (NOTES, text("S~ " + "()" * 400_000 + "_" * 50_000), "limit of 50,000 notes"),
    "headers.txt": (NOTES, text("S~\n" + "tala: Rupaka\n,\n" * 60_000), "limit of 10,000 lines"),
    "words.txt": (NOTES + " --dialect dots", text("xyz\n" * 240_000), "limit of 10,000 lines"),
    "tags.docx": (NOTES, lambda: docx_of(b"<p/>" * 4_900_000), "limit of 400,000"),
    "table.docx": (NOTES, lambda: docx_of(TALL_ROW), "limit of 1 MB"),
    "entities.docx": (NOTES, lambda: zipped({"word/document.xml": b'<!DOCTYPE a [<!ENTITY b "c">]><a/>'}), "damaged"),
    "tags.xlsx": (NOTES, lambda: xlsx_of(b"<row/>" * 3_000_000), "limit of 2,000,000"),
    "strings.xlsx": (NOTES, lambda: xlsx_of(SHARED_STRING * 1000, b"<si><t>" + b"S" * 10**6 + b"</t></si>"), "20 MB"),
    "columns.xlsx": (NOTES, lambda: xlsx_of(b'<row><c r="XFD1"><v>1</v></c></row>' * 40_000), "limit of 20 MB"),
    "last-row.xlsx": ("ratings {} --method mos", lambda: xlsx_of(b'<row r="999999999999"/>'), "limit of"),
}


@pytest.mark.parametrize("name", WRITTEN | MADE)
def test_a_small_file_that_decodes_to_something_huge_is_refused_by_name(name, tmp_path):
    command, make, reason = (WRITTEN | MADE)[name]
    make(tmp_path / name) if name in WRITTEN else (tmp_path / name).write_bytes(make())
    (tmp_path / "song.txt").write_text(HEAD + "S R G")
    assert (tmp_path / name).stat().st_size < 3_000_000
    words = json.dumps(command.format(name).split())
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, words], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    print(name, done.stdout[-20:], done.stderr)
    assert done.returncode == 2
    assert reason in done.stderr.splitlines()[-1]
    assert not (tmp_path / "out.wav").exists()
