"""Names for folders of files that change whenever the files do."""

import hashlib
from pathlib import Path


def fingerprint(*folders: Path, salt: str = "") -> str:
    digest = hashlib.sha256(salt.encode())
    for folder in folders:
        for path in sorted(folder.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.read_bytes())
    return digest.hexdigest()[:16]
