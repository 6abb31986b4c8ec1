"""Trains a model from nothing, with PyTorch."""
