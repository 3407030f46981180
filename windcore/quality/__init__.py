"""Flags beside the data, and coverage."""
