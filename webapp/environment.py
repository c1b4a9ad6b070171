"""Checks the settings in the environment, so that a mistake in one is named before Django meets it."""

import os
import re
from collections.abc import Callable
from zoneinfo import ZoneInfo

from synthesis.errors import InputError


def _is_time_zone(name: str) -> bool:
    try:
        return name == "UTC" or bool(ZoneInfo(name))
    except (KeyError, ValueError, OSError):
        return False


_RULES: dict[str, tuple[Callable[[str], object], str]] = {
    "DATABASE_URL": (re.compile(r"(postgres(ql)?|psql|pgsql|sqlite)://").match, "begin postgres:// or sqlite://"),
    "REDIS_URL": (re.compile(r"(rediss?|redis\+socket)://").match, "begin redis:// or rediss://"),
    "EMAIL_URL": (re.compile(r"(smtps?(\+tls|\+ssl)?|\w+mail)://").match, "begin smtp://, smtp+tls:// or smtp+ssl://"),
    "KUZHAL_TIME_ZONE": (_is_time_zone, "be a time zone such as Asia/Kolkata"),
    "KUZHAL_CACHE_MB": (str.isdecimal, "be a whole number of megabytes"),
    "KUZHAL_PROXY_COUNT": (str.isdecimal, "be a whole number"),
    "KUZHAL_HEARTBEAT_S": (re.compile(r"\d*\.?\d+").fullmatch, "be a number of seconds"),
}


def check_environment() -> None:
    """The value is not repeated in the message, because an address may hold a password."""
    for name, (is_valid, expected) in _RULES.items():
        if (value := os.environ.get(name)) and not is_valid(value):
            raise InputError(f"{name} must {expected}")
