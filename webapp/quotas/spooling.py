"""Keeps waitress from writing to disk a body that its route is going to refuse."""

from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

from webapp.quotas.bodies import body_limit


class _BoundedBuffer(OverflowableBuffer):  # type: ignore[misc]
    """Counts the bytes past the limit and drops them. Hanging up instead would keep the reason from a browser."""

    def __init__(self, overflow: int, most_bytes: int) -> None:
        super().__init__(overflow)
        self._most_bytes = most_bytes
        self._received = 0

    def append(self, data: bytes) -> None:
        self._received += len(data)
        if self._received <= self._most_bytes:
            super().append(data)

    def __len__(self) -> int:
        """This becomes a chunked request's Content-Length, by which the middleware refuses it."""
        return self._received


class BoundedParser(HTTPRequestParser):  # type: ignore[misc]
    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            # waitress reads the path as Latin-1, and gives Django one slash for any number at its start.
            most = body_limit("/" + self.path.encode("latin-1").decode(errors="replace").lstrip("/")).most_bytes
            self.body_rcv.buf = _BoundedBuffer(self.adj.inbuf_overflow, most if self.content_length <= most else 0)


class BoundedChannel(HTTPChannel):  # type: ignore[misc]
    parser_class = BoundedParser
