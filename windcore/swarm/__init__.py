"""A particle swarm optimiser for any Numba objective. It knows nothing about wind."""
