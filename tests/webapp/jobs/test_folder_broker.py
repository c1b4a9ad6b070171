from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from queue import Empty

import pytest
from kombu import Connection

from webapp.jobs.folder_broker import Transport


@contextmanager
def letters(folder):
    with Connection(transport=Transport, transport_options={"folder": str(folder)}) as connection:
        yield connection.SimpleQueue("letters", no_ack=True)


@pytest.mark.parametrize("damage", [b"", b'{"body": "', b"\0\xff\0", b"[]", b"{}"])
def test_a_damaged_message_is_dropped_and_the_next_is_delivered(tmp_path, damage):
    with letters(tmp_path) as queue:
        queue.put("sa")
        (tmp_path / "letters/0.json").write_bytes(damage)
        assert queue.get_nowait().payload == "sa"
    assert not list((tmp_path / "letters").iterdir())


def test_readers_racing_a_writer_get_every_message_whole_and_once(tmp_path, caplog):
    def write():
        with letters(tmp_path) as queue:
            for number in range(200):
                queue.put(number)

    def read():
        numbers = []
        with letters(tmp_path) as queue:
            while not writing.done() or any(tmp_path.glob("letters/*")):
                with suppress(Empty):
                    numbers.append(queue.get_nowait().payload)
        return numbers

    with ThreadPoolExecutor() as threads:
        writing = threads.submit(write)
        first, second = threads.submit(read), threads.submit(read)
    assert sorted(first.result() + second.result()) == list(range(200))
    assert not caplog.records
