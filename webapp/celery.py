from celery import Celery

app = Celery("kuzhal")
app.config_from_object("django.conf:settings", namespace="CELERY")
