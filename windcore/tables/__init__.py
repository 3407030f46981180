"""Results as tables and figures of merit, with plain names and units."""
