"""Python loads this in every process that a fault test starts. It adds the levers once Django is set up."""

from importlib import import_module

import django

_setup = django.setup


def setup(*args, **kwargs):
    _setup(*args, **kwargs)
    import_module("tests.deployment.levers")


django.setup = setup
