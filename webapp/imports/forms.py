from typing import Any

from django import forms

from synthesis.notation.importing import DIALECTS
from synthesis.theory.ragas import MAX_NAME_LENGTH


class ReadingForm(forms.Form):
    dialect = forms.ChoiceField(
        label="Written as", choices=[("", "Work it out for me"), *DIALECTS.items()], required=False
    )
    raga = forms.CharField(
        max_length=MAX_NAME_LENGTH,
        required=False,
        help_text="Only if the notation does not say, or says wrongly.",
        widget=forms.TextInput({"list": "raga-names", "autocomplete": "off"}),
    )
    tala = forms.CharField(max_length=80, required=False, help_text="Likewise: Adi, Rupaka, Misra Chapu, Khanda Ata…")


class RereadingForm(ReadingForm):
    revision = forms.IntegerField(min_value=1, max_value=2**31 - 2, widget=forms.HiddenInput)


class ImportForm(ReadingForm):
    text = forms.CharField(required=False, strip=False, widget=forms.Textarea({"spellcheck": "false", "rows": 10}))
    file = forms.FileField(required=False, max_length=255)

    def clean(self) -> dict[str, Any]:
        if not self.errors and not self.cleaned_data["file"] and not self.cleaned_data["text"].strip():
            raise forms.ValidationError("Paste some notation, or choose a file.")
        return self.cleaned_data
