"""Work done in the background. The job row is the truth; a Celery message only says to look at it."""
