"""Starts Django for the commands that need it."""

import os
import warnings

import django
from django.core.exceptions import ImproperlyConfigured

from synthesis.errors import InputError
from webapp.environment import check_environment


def setup_django() -> None:
    check_environment()
    os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.settings"
    # WhiteNoise expects a folder of collected files, which serving from the finders does without.
    warnings.filterwarnings("ignore", "No directory at")
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise InputError(str(error)) from error
