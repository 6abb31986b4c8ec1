"""Scripts that measure the figures in docs/benchmarks.md: `python -m benchmarks.NAME --help`."""
