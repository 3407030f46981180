"""A project, its store and its archive."""
