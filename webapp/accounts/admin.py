"""Users and their roles in Django's admin."""

from allauth.account.decorators import secure_admin_login
from django.contrib import admin, messages
from django.contrib.auth.admin import UserAdmin
from django.db.models import QuerySet
from django.http import HttpRequest

from synthesis.errors import InputError
from webapp.accounts.models import User
from webapp.accounts.services import issue_reset_link

admin.site.site_header = admin.site.site_title = "Kuzhal administration"
# The admin's own sign-in form has no throttle.
admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]


@admin.register(User)
class AccountAdmin(UserAdmin[User]):
    list_display = ["username", "email", "is_active", "is_staff", "date_joined"]
    actions = ["issue_reset_links"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).filter(is_guest=False)

    @admin.action(description="Issue a password reset link", permissions=["change"])
    def issue_reset_links(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users:
            try:
                link = issue_reset_link(user, request)
            except InputError as error:
                self.message_user(request, f"{error}.", messages.ERROR)
            else:
                self.log_change(request, user, "Issued a password reset link.")
                self.message_user(request, f"Give {user} this link, which works once within three days: {link}")
