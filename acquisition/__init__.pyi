from .corpus.sources import SAMPLE as SAMPLE
from .facts.finding import Findings as Findings
from .facts.finding import find_facts as find_facts
from .facts.storage import Fact as Fact
from .ingestion.ingest import ingest as ingest
from .ingestion.report import IngestReport as IngestReport
from .retraining.fact_constraints import FactSettings as FactSettings
from .retraining.retrain import retrain as retrain
