#!/usr/bin/env python3
"""Django's commands from a checkout; the same as `kuzhal manage`, on the data that ./run uses."""

import os
import sys
from pathlib import Path

from webapp.cli.main import main

if __name__ == "__main__":
    os.environ.setdefault("KUZHAL_HOME", str(Path(__file__).resolve().parent / ".kuzhal"))
    sys.exit(main(["manage", *sys.argv[1:]]))
