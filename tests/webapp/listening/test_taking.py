import re
from datetime import timedelta

import pytest
from django.db import IntegrityError
from django.utils import timezone

from tests.webapp.listening.listeners import Listener
from tests.webapp.people import submit
from webapp.listening import services, taking
from webapp.listening.models import Answer, Study
from webapp.listening.plans import steps_of


def go_away(listener):
    listener.study.participants.filter(pk=listener.participant.pk).update(seen_at=timezone.now() - timedelta(hours=2))


def test_the_steps_come_in_order_and_end_with_the_code_and_the_way_back(opened):
    study = opened(
        headphones="required", attention_checks=1, completion_code="C0DE", return_url="https://a.test/?p={id}"
    )
    listener = Listener(study, query="?workerId=A%261")
    assert "C0DE" not in listener.page()
    kinds = list(listener.finish().participant.answers.order_by("step").values_list("kind", flat=True))
    assert kinds[:6] == ["background", "volume", "headphones", "training", "training", "trial"]
    assert sorted(kinds[6:]) == ["attention", "trial", "trial"]
    assert listener.participant.familiarity == {"Mohanam": "heard"}
    assert "C0DE" in listener.page()
    assert 'href="https://a.test/?p=A%261"' in listener.page()


def test_nobody_enters_without_consent(opened, api):
    link = f"/listen/{opened().code}/"
    api.get(link)
    assert submit(api, link).status_code == 200
    assert not Study.objects.get().participants.exists()


def test_nothing_that_a_participant_is_sent_tells_the_conditions_apart(opened):
    study = opened("mushra", title="secret title")
    pages, addresses, headers = set(), set(), set()
    for _ in range(3):
        listener = Listener(study).go_to("trial")
        page = listener.page()
        assert not re.search(
            "anchor|secret|low-pass|concert", page + listener.client.get(listener.link, follow=True).text
        )
        pages.add(re.sub(r"\w{24,}", "", page))
        for address in re.findall(r'data-url="(\S+)"', page):
            response = listener.client.get(address)
            addresses.add(address)
            headers.add((response.status_code, *response.items()))
    assert (len(pages), len(addresses), len(headers)) == (1, 12, 1)
    assert len({tuple(steps_of(participant)[-1].sounds) for participant in study.participants.all()}) == 3


def test_an_answer_sent_again_or_for_a_later_step_changes_nothing(opened):
    listener = Listener(opened()).go_to("trial")
    fields, stale = listener.fields(), listener.participant
    for changes in ({}, {"answer_1": 5}, {"step": fields["step"] + 2}):
        assert submit(listener.client, listener.url, **fields | changes).url == listener.url
    taking.record(stale, fields["step"], taking.Reply())
    assert [answer.values["ratings"][0]["score"] for answer in Answer.objects.filter(kind="trial")] == [3]
    assert "Trial 2 of 3" in listener.client.get(listener.link, follow=True).text
    with pytest.raises(IntegrityError):
        stale.answers.create(step=fields["step"], values={})


@pytest.mark.parametrize("changes", [{"heard_2": 0.1}, {"heard_0": "nan"}, {"answer_2": ""}, {"answer_1": 101}])
def test_an_unheard_clip_or_a_missing_rating_is_refused(opened, changes):
    listener = Listener(opened("mushra")).go_to("trial")
    assert listener.answer(**changes).status_code == 400
    assert not Answer.objects.filter(kind="trial").exists()


def test_a_browser_and_an_id_each_enter_once(opened):
    study = opened(id_parameter="pid")
    first = Listener(study, query="?pid=7")
    assert submit(first.client, first.link, consent="on").url == first.url
    assert "another participant id" in first.client.get(f"/listen/{study.code}/?pid=8").text
    assert "already been used" in Listener(study, query="?pid=7").entry.text
    assert "no participant id" in Listener(study).entry.text
    for bad in ("%00", "x" * 101, "{{%25PROLIFIC_PID%25}}"):
        assert "not valid" in Listener(study, query=f"?pid={bad}").entry.text
    assert study.participants.count() == 1


def test_an_abandoned_place_and_its_order_go_to_a_newcomer_and_the_quota_holds(opened):
    study = opened(quota=2)
    absent, _ = Listener(study), Listener(study).finish()
    fields = absent.fields()
    assert "places in this test are taken" in Listener(study).entry.text
    go_away(absent)
    newcomer = Listener(study)
    assert newcomer.participant.row == absent.participant.row
    submit(absent.client, absent.url, **fields)
    assert "away for over an hour" in absent.page()
    assert absent.participant.position == 0
    taking.withdraw(newcomer.participant)
    assert absent.finish().participant.progress == "finished"


def test_closing_stops_newcomers_but_not_those_under_way(opened):
    study = opened()
    listener = Listener(study)
    services.set_accepting(study, accepting=False)
    assert "not open" in Listener(study).entry.text
    assert "Thank you" in listener.finish().page()


@pytest.mark.parametrize(("headphones", "progress"), [("required", "turned-away"), ("recorded", "finished")])
def test_the_headphone_check_gives_two_tries(opened, headphones, progress):
    listener = Listener(opened(headphones=headphones, completion_code="C0DE"), fails=["headphones"]).finish()
    assert (listener.participant.progress, Answer.objects.filter(kind="headphones").count()) == (progress, 2)
    assert ("C0DE" in listener.page()) == (progress == "finished")


def test_withdrawing_deletes_the_answers_and_still_counts_as_an_entry(opened):
    listener = Listener(opened()).finish()
    submit(listener.client, f"{listener.url}withdraw/")
    assert (Answer.objects.count(), listener.participant.background, listener.participant.familiarity) == (0, "", {})
    assert "You have withdrawn" in listener.client.get(listener.link, follow=True).text


def test_listeners_are_told_to_wear_headphones_and_to_choose_the_better_clip(opened):
    listener = Listener(opened(method="ab", headphones="recorded"))
    assert "Put on headphones" in listener.go_to("headphones").page()
    assert "choose the one that does better" in listener.go_to("trial").page()
