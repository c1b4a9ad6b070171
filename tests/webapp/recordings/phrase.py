from tests.synthesis.analysis.sounds import glide, hold, rest, sound_of, track_of


def phrase():
    """Five seconds of S R G P S in Mohanam at 200 Hz, with a glide from 3.0 to 3.2 s."""
    parts = hold(0, 1), hold(204, 1), hold(386, 1), glide(386, 702, 0.2), hold(702, 0.8), hold(0, 0.9), rest(0.1)
    return sound_of(track_of(*parts))
