"""Thomforde and Steedman's experiments: chart inference beside their two baselines."""
