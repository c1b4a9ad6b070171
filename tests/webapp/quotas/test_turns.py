from rest_framework.test import APIClient

from tests.webapp.people import NOTATION, client_of, person
from webapp.jobs import runner
from webapp.jobs.models import Queue
from webapp.jobs.shift import next_in_turn

LONG = NOTATION + "S" + ";" * 1000


def render(client, seed, notation=NOTATION, **fields):
    return client.post("/api/renders/", {"notation": notation, "seed": seed, "format": "midi"} | fields)


def browser(cookie, address="192.0.2.1"):
    client = APIClient(REMOTE_ADDR=address)
    client.cookies["csrftoken"] = cookie * 32
    return client


def take(queue, *in_hand):
    job_id = next_in_turn(queue, in_hand)
    return job_id and runner.claim(job_id)


def test_unfinished_jobs_are_capped_but_a_shared_one_is_free(allow, run_jobs):
    allow(jobs=2)
    client = client_of(person("flooder"))
    answers = [render(client, seed) for seed in (1, 2, 3, 1)]
    assert [answer.status_code for answer in answers] == [202, 202, 429, 202]
    assert answers[2]["Retry-After"] == "10"
    assert render(client_of(person("classmate")), 3).status_code == 202
    run_jobs()
    assert render(client, 4).status_code == 202


def test_new_cookies_do_not_escape_the_cap_on_an_address(allow):
    allow(address_jobs=2)
    assert [render(browser(cookie), seed).status_code for seed, cookie in enumerate("abc")] == [202, 202, 429]


def test_addresses_take_turns_and_so_do_the_people_at_each(ragas):
    clients = {"a": browser("a"), "b": browser("b"), "c": browser("c", "192.0.2.2")}
    for seed, name in enumerate("aaabbcc"):
        render(clients[name], seed)
    assert "".join("aaabbcc"[take(Queue.PLAYBACK).params["seed"]] for _ in range(7)) == "acbcaba"


def test_long_renders_leave_threads_for_short_ones(ragas):
    for seed, cookie in enumerate("ab"):
        render(browser(cookie), seed, LONG)
    long = take(Queue.PLAYBACK)
    assert take(Queue.PLAYBACK, long) is None
    render(browser("c"), 9)
    assert take(Queue.PLAYBACK, long).params["seed"] == 9


def test_one_visitors_downloads_hold_one_heavy_thread(ragas):
    for seed, cookie in enumerate("aab"):
        render(browser(cookie), seed, format="mp3")
    first = take(Queue.HEAVY)
    assert take(Queue.HEAVY, first).params["seed"] == 2
    assert take(Queue.HEAVY, first) is None
