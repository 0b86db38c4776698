from django.apps import AppConfig


class ProofConfig(AppConfig):
    name = "ageing.proof"

    def ready(self) -> None:
        from ageing.proof.method import MaterialProofTest, TwistedPairs
        from ageing.studies.registry import register

        register(TwistedPairs(), MaterialProofTest())
