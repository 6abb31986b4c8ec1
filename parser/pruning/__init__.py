"""Ways to search less: seen rules, the tag dictionary, cell pruning and one parse per n-gram."""
