from django.apps import AppConfig


class ProofConfig(AppConfig):
    name = "ageing.proof"

    def ready(self) -> None:
        from ageing.proof.method import WIRE
        from ageing.studies import methods

        methods.register("wire", WIRE)
