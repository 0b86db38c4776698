from django.apps import AppConfig


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        # This connects the receivers of django-axes, which must run before ours.
        import axes.signals  # noqa: F401
        from django.contrib.auth.signals import user_logged_in, user_login_failed

        from accounts import sign_ins

        user_logged_in.connect(sign_ins.on_signed_in)
        user_login_failed.connect(sign_ins.on_failed)
