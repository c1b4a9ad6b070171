"""The concert style: every note is shaped by its context, as singers do."""

from synthesis.gamaka.concert.style import concert_movements

__all__ = ["concert_movements"]
