"""Local processes or a Dask cluster, and the parser that each worker loads."""
