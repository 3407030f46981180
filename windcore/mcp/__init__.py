"""Measure-correlate-predict: alignment, methods, validation and the long-term series."""
