"""Work done in the background. The job row is the truth; a Celery message only wakes a worker to look."""
