"""Coverage-guided fuzzing of everything that reads notation (docs/limits.md)."""
