"""The raga table in the database."""
