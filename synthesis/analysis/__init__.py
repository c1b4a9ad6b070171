"""From a recording to its pitch, segments, notes and intonation."""
