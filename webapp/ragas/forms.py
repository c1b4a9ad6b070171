from typing import Any

from django import forms

from synthesis.errors import InputError
from synthesis.theory.ragas import define_raga, format_scale
from webapp.ragas.models import OwnRaga
from webapp.ragas.table import raga_table


class OwnRagaForm(forms.ModelForm[OwnRaga]):
    class Meta:
        model = OwnRaga
        fields = ["name", "arohana", "avarohana", "mela"]
        labels = {"mela": "Parent mela (optional)"}
        help_texts = {
            "arohana": "The way up, such as S R2 G3 P D2 S'",
            "avarohana": "The way down, such as S' D2 P G3 R2 S",
            "mela": "From 1 to 72. With a parent, bare letters such as S R G P D take its svaras.",
        }

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        try:
            taken = raga_table().find(name)
        except InputError:
            return name
        raise forms.ValidationError(f"That already names {taken.name}. Add a word, as in “{taken.name}, my school”.")

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        try:
            raga = define_raga(data["name"], data["arohana"], data["avarohana"], mela=data["mela"])
        except InputError as error:
            raise forms.ValidationError(str(error)) from error
        return data | {"arohana": format_scale(raga.arohana), "avarohana": format_scale(raga.avarohana)}
