"""The `acquire` command: a thin layer over the Python API."""
