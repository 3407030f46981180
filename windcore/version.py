"""The version of windcore."""

__version__ = "0.1.0"
