"""Tables with a document in each row: CSV, TSV, XLSX and Parquet."""
