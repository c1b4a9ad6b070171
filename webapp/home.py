"""The folder that holds an installation's data."""

import os
import secrets
from contextlib import suppress
from pathlib import Path
from tempfile import NamedTemporaryFile


def home() -> Path:
    folder = Path(os.environ.get("KUZHAL_HOME") or "~/.kuzhal").expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def stored_secret(folder: Path) -> str:
    """This installation's own secret key, made on first use. Processes that start together agree on one."""
    path = folder / "secret-key"
    if not path.exists():
        with NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()


def replace_secret(folder: Path, secret: str) -> None:
    with NamedTemporaryFile("w", dir=folder, delete=False) as draft:
        draft.write(secret)
    Path(draft.name).replace(folder / "secret-key")
