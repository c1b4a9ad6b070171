from allauth.account import views as allauth
from django.urls import path, re_path

from webapp.accounts import views

urlpatterns = [
    # allauth reverses these by name. Its other pages are for features that are not switched on.
    path("accounts/signup/", views.sign_up, name="account_signup"),
    path("accounts/login/", allauth.login, name="account_login"),
    path("accounts/logout/", allauth.logout, name="account_logout"),
    path("accounts/inactive/", allauth.account_inactive, name="account_inactive"),
    path("accounts/password/change/", allauth.password_change, name="account_change_password"),
    path("accounts/password/set/", allauth.password_set, name="account_set_password"),
    path("accounts/password/reset/", views.reset_password, name="account_reset_password"),
    path("accounts/password/reset/done/", allauth.password_reset_done, name="account_reset_password_done"),
    path(
        "accounts/password/reset/key/done/",
        allauth.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^accounts/password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        allauth.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("accounts/", views.account, name="account"),
    path("accounts/email/", views.email, name="account-email"),
    path("accounts/tokens/", views.tokens, name="account-tokens"),
    path("accounts/tokens/<int:pk>/revoke/", views.revoke_token, name="account-token-revoke"),
    path("accounts/export/", views.export, name="account-export"),
    path("accounts/delete/", views.delete, name="account-delete"),
]
