import secrets
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from django.core.files import File
from django.core.files.storage import default_storage

from webapp.jobs.attempt import Attempt, SupersededError
from webapp.jobs.models import Queue
from webapp.jobs.registry import job_kind, warms_up
from webapp.recordings.copies import write_playable
from webapp.recordings.models import Recording
from webapp.recordings.tracks import Melody
from webapp.recordings.uploads import copy_to_scratch

_COPYING_SHARE = 0.5


@job_kind("recording-analysis", Queue.HEAVY)
def analysis(attempt: Attempt) -> dict[str, Any]:
    """The playable copy comes first, so that a recording with no melody in it can still be heard."""
    from synthesis.analysis.report import analyse
    from synthesis.analysis.segments import SegmentKind
    from webapp.recordings.findings import derive_findings

    recording = _recording(attempt)
    source = copy_to_scratch(recording.original, attempt.scratch)
    if not recording.playable:
        playable = attempt.scratch / "playable.mp3"
        write_playable(source, playable, _stage(attempt, 0, _COPYING_SHARE, "Reading the recording…"))
        _keep(recording, "playable", playable)
    found = analyse(source, progress=_stage(attempt, _COPYING_SHARE, 1, "Following the melody…"))
    steady = np.zeros(len(found.track.hz), bool)
    for segment in found.segments:
        steady[segment.start : segment.stop] = segment.kind is SegmentKind.CONSTANT
    Melody(found.track, steady).save(attempt.scratch / "track.npz")
    tonics = [{"hz": round(hz, 2), "probability": round(chance, 4)} for hz, chance in found.tonics]
    tonic_hz = tonics[0]["hz"]
    findings = derive_findings(found.track, tonic_hz)
    _keep(recording, "track", attempt.scratch / "track.npz", tonics=tonics, tonic_hz=tonic_hz, findings=findings)
    return {}


def _recording(attempt: Attempt) -> Recording:
    recording = Recording.objects.filter(pk=attempt.params["recording"]).first()
    if recording is None:
        raise SupersededError
    return recording


def _stage(attempt: Attempt, start: float, end: float, message: str) -> Callable[[float], None]:
    return lambda share: attempt.progress(start + (end - start) * share, message)


def _keep(recording: Recording, field: str, path: Path, **values: object) -> None:
    """Store a file in an empty field. If the recording has gone, or another attempt came first, leave nothing."""
    with path.open("rb") as file:
        name = default_storage.save(f"recordings/{secrets.token_hex(16)}{path.suffix}", File(file))
    kept = 0
    try:
        kept = Recording.objects.filter(pk=recording.pk, **{field: ""}).update(**{field: name}, **values)
    finally:
        if not kept:
            default_storage.delete(name)


@warms_up(Queue.HEAVY)
def warm_up() -> None:
    from synthesis.analysis import report

    report.warm_up()
