from typing import Any

from allauth.account import forms as allauth_forms
from allauth.account.adapter import get_adapter
from django import forms

from webapp.accounts.models import Token, User


class SignupForm(allauth_forms.SignupForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].help_text = "No spaces. Your teacher sees it, and so do those you share songs with."
        self.fields["email"].help_text = "Only for resetting your password. A parent's address will do."
        self.fields["password1"].help_text = "At least 8 characters."
        self.fields["username"].widget.attrs["autocapitalize"] = "none"


class LoginForm(allauth_forms.LoginForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"].widget.attrs["autocapitalize"] = "none"
        self.fields["remember"].label = "Stay signed in on this device"


class PasswordCheckForm(forms.Form):
    """Asks for the password again, under the same throttle as signing in."""

    password = forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"}))

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean_password(self) -> None:
        adapter, password = get_adapter(), self.cleaned_data["password"]
        if adapter.authenticate(adapter.request, username=self.user.username, password=password) != self.user:
            raise forms.ValidationError("That is not your password.")


class EmailForm(PasswordCheckForm):
    email = forms.EmailField(required=False, max_length=254, help_text="Leave it empty to have none.")
    field_order = ["email"]


class TokenForm(forms.ModelForm[Token]):
    class Meta:
        model = Token
        fields = ["name"]
        labels = {"name": "What the token is for"}
