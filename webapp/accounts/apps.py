from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in
from django.db.models.signals import post_save


class AccountsConfig(AppConfig):
    name = "webapp.accounts"

    def ready(self) -> None:
        from webapp.accounts.adapter import forget_old_addresses
        from webapp.accounts.guests import keep_guest_work

        user_logged_in.connect(keep_guest_work)
        post_save.connect(forget_old_addresses, sender=self.get_model("User"))
