"""Celery's broker when there is no Redis: a folder for each queue, and a file for each message.

It stands in for kombu's filesystem transport, whose readers can take a file before it is written and then die on it.
"""

import logging
import time
import uuid
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import virtual
from kombu.utils.json import dumps, loads

logger = logging.getLogger(__name__)


class Channel(virtual.Channel):
    def __init__(self, connection: Any, **options: Any) -> None:
        super().__init__(connection, **options)
        self._root: str = connection.client.transport_options["folder"]

    def _folder(self, queue: str) -> Path:
        return Path(self._root, queue)

    def _put(self, queue: str, message: dict[str, Any], **_: object) -> None:
        draft = self._folder(queue) / f"{time.time_ns()}-{uuid.uuid4().hex}.draft"
        draft.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_text(dumps(message))
            draft.replace(draft.with_suffix(".json"))
        finally:
            draft.unlink(missing_ok=True)

    def _get(self, queue: str, timeout: float | None = None) -> dict[str, Any]:
        for path in sorted(self._folder(queue).glob("*.json")):
            # Of several readers, the one that removes the file has the message.
            with suppress(OSError):
                content = path.read_bytes()
                path.unlink()
                with suppress(ValueError):
                    match message := loads(content):
                        case {"body": str(), "properties": {"delivery_tag": str()}}:
                            return dict(message)
                logger.warning("Dropped the damaged message %s. A sweep will send another.", path)
        raise Empty


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "folder"
    polling_interval = 0.02
