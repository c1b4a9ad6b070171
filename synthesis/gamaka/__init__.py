"""Which gamaka a note takes, and the pitch movement that plays it."""
