from django import forms

from webapp.classes.models import Classroom


class ClassroomForm(forms.ModelForm[Classroom]):
    class Meta:
        model = Classroom
        fields = ["name"]
        labels = {"name": "Name of the class"}
