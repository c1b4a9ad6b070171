from django.urls import path

from webapp.curation.views import home

urlpatterns = [path("curation/", home.home, name="curation")]
