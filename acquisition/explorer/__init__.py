"""A local web page over a warehouse."""
