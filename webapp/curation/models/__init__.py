from webapp.curation.models.corpus import Batch, BatchFile, CorpusSong, Origin
from webapp.curation.models.events import Event
from webapp.curation.models.offers import Correction, Offer, Verdict
from webapp.curation.models.training import Experiment, Predictor, Promotion, Snapshot, Split

__all__ = [
    "Batch",
    "BatchFile",
    "CorpusSong",
    "Correction",
    "Event",
    "Experiment",
    "Offer",
    "Origin",
    "Predictor",
    "Promotion",
    "Snapshot",
    "Split",
    "Verdict",
]
