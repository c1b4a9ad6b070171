"""Short forms in which tests state the notes that they expect."""

from synthesis.notation.table import note_name


def pitches(score):
    return " ".join(note_name(note.semitone) if note.svara else "-" for note in score.notes)


def lengths(score):
    return " ".join(str(note.duration_beats) for note in score.notes)


def messages(problems):
    return [str(problem) for problem in problems]
