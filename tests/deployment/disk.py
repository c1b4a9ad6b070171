"""A disk that a test may fill."""

import resource
import shutil
import subprocess
from contextlib import contextmanager


class SmallDisk:
    """A tmpfs where mounting is allowed. Elsewhere a limit on the size of a file stands in."""

    def __init__(self, folder):
        self.folder = folder

    def __enter__(self):
        mount = ["mount", "-t", "tmpfs", "-o", "size=200m", "tmpfs", self.folder]
        self.is_real = subprocess.run(mount, capture_output=True, check=False).returncode == 0
        return self

    def __exit__(self, *_):
        if self.is_real:
            subprocess.run(["umount", "--lazy", self.folder], check=True)

    @contextmanager
    def leaving(self, room_bytes, writers=()):
        """`writers` are the ids of the processes to limit, where there is no tmpfs."""
        ballast = self.folder / "ballast"
        if self.is_real:
            ballast.write_bytes(bytes(shutil.disk_usage(self.folder).free - room_bytes))
        self._limit(writers, room_bytes)
        try:
            yield
        finally:
            ballast.unlink(missing_ok=True)
            self._limit(writers, resource.RLIM_INFINITY)

    def _limit(self, writers, size_bytes):
        for pid in () if self.is_real else writers:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, (size_bytes, resource.RLIM_INFINITY))
