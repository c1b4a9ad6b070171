from django import forms

from synthesis.errors import InputError
from webapp.library.models import Report
from webapp.library.search import MAX_QUERY_LENGTH, SHELVES, read_phrase

LAST_REVISION = 2**31 - 2  # One more still fits the column.


def _box(label: str, example: str) -> forms.CharField:
    widget = forms.TextInput({"placeholder": example, "autocapitalize": "none", "spellcheck": "false"})
    return forms.CharField(label=label, required=False, max_length=MAX_QUERY_LENGTH, widget=widget)


class SearchForm(forms.Form):
    shelf = forms.ChoiceField(choices=SHELVES, required=False)
    q = _box("Search", "")
    title = _box("Title", "Vara Veena")
    raga = _box("Raga", "Any spelling")
    tala = _box("Tala", "Adi")
    composer = _box("Composer", "Purandara Dasa")
    form = _box("Form", "Geetham")
    phrase = _box("Svara phrase", "G P D S'")

    def clean_phrase(self) -> str:
        phrase: str = self.cleaned_data["phrase"]
        try:
            return phrase and read_phrase(phrase)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None

    def details(self) -> list[forms.BoundField]:
        """The boxes for one field each."""
        return [field for field in self if field.name not in ("shelf", "q")]

    def is_detailed(self) -> bool:
        return any(field.value() for field in self.details())


class RestoreForm(forms.Form):
    base_revision = forms.IntegerField(min_value=1, max_value=LAST_REVISION)


class ComparisonForm(forms.Form):
    old = forms.IntegerField(min_value=1)
    new = forms.IntegerField(min_value=1)


class ReportForm(forms.ModelForm[Report]):
    class Meta:
        model = Report
        fields = ["reason"]
        labels = {"reason": "What is wrong with it?"}
        widgets = {"reason": forms.Textarea({"rows": 5})}
