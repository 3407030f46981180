"""Energy that is exceeded with a given probability."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import scipy

from windcore.errors import WindcoreError

VARIABILITY = "Year-to-year variability"
MEASUREMENT, SENSOR, MOUNTING = "Measurement", "Sensor", "Mounting"
FUTURE = "Future climate"
FILLED, UNRESOLVED = "Filled records", "Unresolved findings"
SPATIAL, WAKES = "Spatial variation", "Wake models"  # These two are a farm's.
# Those on speed reach energy through the site's sensitivity; the others are on energy already.
ON_SPEED = (
    MEASUREMENT,
    SENSOR,
    MOUNTING,
    FUTURE,
    "Long-term correction",
    "Vertical extrapolation",
    VARIABILITY,
    FILLED,
    UNRESOLVED,
    SPATIAL,
)
ON_ENERGY = ("Power curve", "Losses")
LEVELS = (50, 75, 90, 99)
HORIZONS_YEARS = (1, 10, 20)


@dataclass(frozen=True)
class Uncertainty:
    """Independent standard uncertainties in percent, with the basis of each.

    Attributes:
        percent: Each by name: in percent of speed if it is in `ON_SPEED`, and otherwise of energy.
        basis: Where each comes from, in words.
        sensitivity: The percent of energy gained for each percent of speed.
    """

    percent: Mapping[str, float]
    basis: Mapping[str, str]
    sensitivity: float

    def on_energy(self, years: float) -> dict[str, float]:
        """Each one as a percentage of the mean energy over some years.

        Args:
            years: The years averaged over, above 0. Year-to-year variability shrinks with their
                root.

        Returns:
            Percent of energy, by name.
        """
        if not years > 0:
            raise WindcoreError(f"The number of years must be above 0, not {years:g}.")
        scale = dict.fromkeys(ON_SPEED, abs(self.sensitivity))
        scale[VARIABILITY] /= np.sqrt(years)
        return {name: percent * scale.get(name, 1.0) for name, percent in self.percent.items()}

    def total_percent(self, years: float) -> float:
        """The standard uncertainty of the mean energy: the root of the sum of squares.

        Args:
            years: The years averaged over, above 0.

        Returns:
            Percent of energy.

        Example:
            3 % of speed over 4 years is 2·3/√4 = 3 % of energy, and √(3² + 4²) = 5.

            >>> Uncertainty({VARIABILITY: 3, "Power curve": 4}, {}, sensitivity=2).total_percent(4)
            5.0
        """
        return float(np.linalg.norm(list(self.on_energy(years).values())))

    def exceeded(self, net_mwh: float, level: float, years: float) -> float:
        """The yearly energy that is exceeded with some probability, if errors are normal.

            Pₓ = P50·(1 − z·σ)

        σ is the total uncertainty as a fraction, and z the normal quantile of the level.

        Args:
            net_mwh: The P50, in MWh a year.
            level: The probability in percent, from 1 to below 100: 90 gives the P90.
            years: The years that the energy is averaged over, above 0.

        Returns:
            MWh a year, and never less than 0.

        Raises:
            WindcoreError: The level or the years are outside those ranges.

        Example:
            z is 1.282 at 90 %.

            >>> uncertainty = Uncertainty({"Power curve": 10}, {}, sensitivity=2)
            >>> round(uncertainty.exceeded(1000, level=90, years=10))
            872
        """
        if not 1 <= level < 100:
            raise WindcoreError(
                f"The level is in percent, from 1 to below 100, such as 90 for P90; not {level:g}."
            )
        return max(
            net_mwh
            * (1 - float(scipy.special.ndtri(level / 100)) * self.total_percent(years) / 100),
            0.0,
        )
