from .corpus.sources import SAMPLE as SAMPLE
from .ingestion.ingest import ingest as ingest
from .ingestion.report import IngestReport as IngestReport
