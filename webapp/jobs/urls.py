from django.urls import path

from webapp.jobs import api, health

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("api/jobs/<uuid:job_id>/", api.JobView.as_view(), name="job"),
    path("api/jobs/<uuid:job_id>/files/<str:name>", api.JobFileView.as_view(), name="job-file"),
]
