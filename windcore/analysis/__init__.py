"""The cached chain from a project to its results. Pages, report and commands all call it."""
