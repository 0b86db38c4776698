from ageing.ovens.models.equipment import Calibration, Interruption, Oven, ProofTester
from ageing.ovens.models.logs import LogImport, OvenReading, RemovedReadings

__all__ = [
    "Calibration",
    "Interruption",
    "LogImport",
    "Oven",
    "OvenReading",
    "ProofTester",
    "RemovedReadings",
]
