from django import forms

from webapp.recordings.models import MAX_TITLE_LENGTH


class RenameForm(forms.Form):
    title = forms.CharField(label="Name", max_length=MAX_TITLE_LENGTH, widget=forms.TextInput({"autofocus": True}))
