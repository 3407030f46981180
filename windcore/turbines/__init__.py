"""Power curves and the turbine catalogue."""
