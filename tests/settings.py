"""The real settings, on a throwaway home."""

import atexit
import os
import shutil
import tempfile

os.environ["KUZHAL_HOME"] = tempfile.mkdtemp(prefix="kuzhal-test-")
atexit.register(shutil.rmtree, os.environ["KUZHAL_HOME"], ignore_errors=True)

from webapp.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
