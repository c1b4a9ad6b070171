import re
from itertools import pairwise

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

PIECE = "raga: Mohanam\ntala: Eka\ntempo: 240\n[first]\nS R G P ||\nD P G R ||\n[second]\nG P D S' ||"
# Notes when each clip is started, on the audio clock.
WATCH_CLIPS = """() => {
  window.starts = [];
  const start = AudioBufferSourceNode.prototype.start;
  AudioBufferSourceNode.prototype.start = function (at) { if (!this.loop) starts.push(at); start.call(this, at); };
}"""


@pytest.fixture
def page(open_page):
    page = open_page("/write/", phone=True)
    page.get_by_label("Notation", exact=True).fill(PIECE)
    expect(page.locator(".note")).to_have_count(12)
    page.get_by_role("button", name="Hide editor").click()
    page.evaluate(WATCH_CLIPS)
    return page


def clip_lengths_s(page, count):
    page.get_by_role("button", name="Play", exact=True).click()
    starts = page.evaluate(
        "async n => { while (starts.length <= n) await new Promise(go => setTimeout(go, 50)); return starts }", count
    )
    return [later - earlier for earlier, later in pairwise(starts)]


def test_a_line_loops_with_no_gap_and_the_loop_is_remembered(page, check_page):
    page.locator(".note").nth(5).click()
    check_page(page)
    page.get_by_role("button", name="Loop line").click()
    assert clip_lengths_s(page, 3)[:3] == pytest.approx([1, 1, 1], abs=1e-6)
    expect(page.locator("tala-display .kriya")).to_have_text(re.compile("Clap|finger"))
    page.reload()
    expect(page.locator(".note.in-passage")).to_have_text([re.compile(letter) for letter in "DPGR"])


def test_the_trainer_speeds_a_section_up_by_rendering_it_again(page, check_page):
    page.locator(".note").nth(9).click()
    page.get_by_role("button", name="Loop section").click()
    page.get_by_role("button", name="Settings").click()
    page.get_by_label("Speed up each repeat").select_option("10")
    page.get_by_label("Up to tempo").fill("260")
    check_page(page)
    page.get_by_role("button", name="Done").click()
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.locator("#cue")).to_have_text("Tempo 260")
    starts = page.evaluate("starts")
    assert {round(240 / (later - earlier)) for earlier, later in pairwise(starts)} == {240, 250, 260}


def test_call_and_response_counts_in_then_leaves_each_line_to_the_student(page):
    page.get_by_role("button", name="Settings").click()
    page.get_by_label("Count me in").check()
    page.get_by_label("Call and response").check()
    page.get_by_role("button", name="Done").click()
    page.evaluate("""() => {
      window.cues = [];
      new MutationObserver(() => cues.push(cue.textContent)).observe(cue, {childList: true});
    }""")
    page.get_by_role("button", name="Play", exact=True).click()
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    cues = page.evaluate("cues")
    assert cues[0].startswith("Ready")
    assert [cue for cue in cues if cue in ("Listen", "Your turn")] == ["Listen", "Your turn"] * 3


def test_a_link_sets_the_tempo_tonic_and_loop_and_keys_change_them(open_page):
    page = open_page("/?tempo=80&tonic=146.83&from=2&to=4")
    expect(page.locator(".note.in-passage")).to_have_count(3)
    expect(page.locator("#tonic option:checked")).to_have_text("D (2)")
    page.keyboard.press("+")
    page.reload()
    expect(page.get_by_label("Tempo", exact=True)).to_have_value("84")


def test_svaras_show_in_an_indic_script(page):
    page.get_by_role("button", name="Settings").click()
    page.get_by_label("Show svaras in").select_option("tamil")
    expect(page.locator(".note .svara").nth(1)).to_have_text("ரி")


def test_find_my_sa_hears_a_held_note(launch, open_page, tmp_path):
    phase = 2 * np.pi * 139.5 * np.arange(48_000 * 4) / 48_000
    soundfile.write(
        tmp_path / "sa.wav", 0.1 * np.sin(phase) + 0.2 * np.sin(2 * phase) + 0.1 * np.sin(3 * phase), 48_000
    )
    browser = launch("--use-fake-device-for-media-stream", f"--use-file-for-fake-audio-capture={tmp_path / 'sa.wav'}")
    page = open_page(browser=browser, permissions=["microphone"])
    page.get_by_role("button", name="Settings").click()
    page.get_by_role("button", name="Find my Sa").click()
    expect(page.locator("#sa-status")).to_contain_text(re.compile(r"139\.[3-7] Hz.*C♯ \(1½\)"))
