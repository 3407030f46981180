"""A station's cleaning choices."""

from windcore.quality.periods import Period
from windcore.settings import Settings


class QualitySettings(Settings):
    """The periods to exclude. With `enabled` off, the raw values are used."""

    enabled: bool = True
    periods: tuple[Period, ...] = ()
