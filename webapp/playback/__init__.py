"""From notation to the page: typesetting, prediction and synthesis."""
