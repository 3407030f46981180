"""Work done ahead of time, so that nobody waits for it later."""

import threading
from functools import cache

from windcore.analysis import climate, speed
from windcore.analysis.warm_up import compile_kernels
from windcore.figures import climate as climate_figures
from windcore.figures import speed as speed_figures
from windcore.project.sample import sample_project


def first_screen() -> None:
    """Load what the sample's overview needs."""
    project = sample_project()
    climate.summary(project)
    climate_figures.rose(climate.wind_rose(project)).to_json()
    speed_figures.histogram(speed.sample(project), {"": speed.weibull(project)})


@cache
def start() -> None:
    """Begin compiling the kernels in the background, once in the life of the server."""
    threading.Thread(target=compile_kernels, name="warm-up", daemon=True).start()
