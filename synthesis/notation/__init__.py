"""The Score, and the readers and writers of its written forms."""
