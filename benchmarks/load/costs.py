"""The CPU time of each kind of request, made one after another on a server that is otherwise idle."""

import statistics
from collections.abc import Awaitable, Callable
from itertools import cycle
from random import Random
from urllib.parse import urlencode

from benchmarks.load.browser import Browser, Log
from benchmarks.load.people import open_song
from benchmarks.search import QUERIES

REPEATS = 40  # The kernel counts CPU time in hundredths of a second.


async def unit_costs(browser: Browser, slugs: list[str]) -> dict[str, dict[str, float]]:
    """Milliseconds, by request and then by server. The songs in `slugs` take turns."""
    network, rng = browser.network, Random(0)
    pages = [await open_song(browser, slug) for slug in slugs]
    jobs = [await browser.run_job("/api/renders/", page.piece | {"format": "stems"}) for page in pages]
    page, job, query, asset = cycle(pages), cycle(jobs), cycle(QUERIES), cycle(network.cached)

    async def edit() -> None:
        edited = next(page)
        edited.edit_a_line(rng)
        await edited.refresh()
        await edited.play()

    actions: dict[str, Callable[[], Awaitable[object]]] = {
        "Songs page, searching": lambda: browser.request("", f"/songs/?{urlencode(next(query))}"),
        "A song's page": lambda: browser.request("", f"/songs/{next(page).slug}/"),
        "A static file": lambda: browser.request("", next(asset)),
        "A sheet": lambda: browser.request("", "/api/sheets/", {"notation": next(page).piece["notation"]}),
        "Asking for a cached render": lambda: browser.run_job("/api/renders/", next(page).piece | {"format": "stems"}),
        "A job poll": lambda: browser.request("", next(job)["url"]),
        "A song's audio": lambda: browser.request("", next(job)["files"]["stems.flac"]),
    }
    costs = {name: await _cost(browser, action, REPEATS) for name, action in actions.items()}
    network.log = Log()
    editing = await _cost(browser, edit, len(pages))
    length_s = statistics.mean(network.log.new_audio_s.values())
    return costs | {f"A new render of {length_s:.0f} s, with its sheet, polls and audio": editing}


async def _cost(browser: Browser, action: Callable[[], Awaitable[object]], repeats: int) -> dict[str, float]:
    before_s = browser.network.site.cpu_s()
    for _ in range(repeats):
        await action()
    return {name: 1000 * (used_s - before_s[name]) / repeats for name, used_s in browser.network.site.cpu_s().items()}
