"""The music: notation in, gamakas and flute audio out. Nothing here depends on the web app."""
