"""Fills a new installation, and prints as JSON what the browsers need to know. Run in the server's environment."""

import json
import random
import sys
from typing import Any

from benchmarks.search import fill_library
from webapp.bootstrap import setup_django

CLASS_SIZE = 25
SET_SONGS = 20


def fill(songs: int, students: int, editors: int) -> dict[str, Any]:
    from django.db import connection
    from django.test import Client

    from webapp.accounts.models import User
    from webapp.classes.models import Classroom
    from webapp.classes.services import join
    from webapp.library.models import Song
    from webapp.library.services import create_song

    def session_of(user: User) -> str:
        client = Client()
        client.force_login(user)
        return client.cookies["sessionid"].value

    rng, teacher = random.Random(0), User.objects.create_user("teacher")
    fill_library(songs, teacher, rng)
    slugs = list(Song.objects.order_by("pk").values_list("slug", flat=True))
    set_songs = list(Song.objects.filter(slug__in=rng.sample(slugs, SET_SONGS)).order_by("pk"))
    users = [User.objects.create_user(f"student{number}") for number in range(students + editors)]
    for first in range(0, len(users), CLASS_SIZE):
        classroom = Classroom.objects.create(name=f"Class {first // CLASS_SIZE + 1}", teacher=teacher)
        classroom.songs.add(*set_songs)
        for user in users[first : first + CLASS_SIZE]:
            join(classroom, user)
    own_songs = [create_song(user, rng.choice(set_songs).notation).slug for user in users[students:]]
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")  # A library that grew over time would have its statistics.
    return {
        "slugs": slugs,
        "set_songs": [song.slug for song in set_songs],
        "students": [session_of(user) for user in users[:students]],
        "editors": list(zip(map(session_of, users[students:]), own_songs, strict=True)),
    }


if __name__ == "__main__":
    setup_django()
    print(json.dumps(fill(*map(int, sys.argv[1:]))))
