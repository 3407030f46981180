"""The uncertainties of an energy estimate, prefilled from what the project has measured."""

import numpy as np
import pandas as pd

from windcore.analysis import shear
from windcore.analysis.hub import HubWind
from windcore.energy.uncertainty import VARIABILITY, Uncertainty
from windcore.project.model import Project

_TYPICAL_VARIABILITY = 6.0
_EXPONENT_DOUBT = {True: 0.03, False: 0.08}  # By whether the shear was fitted.


def uncertainty(project: Project, hub: HubWind, sensitivity: float) -> Uncertainty:
    """Each component, unless the user has set it."""
    years = hub.wind.valid.sum() * (hub.wind.step / pd.Timedelta(days=365.25))
    found = {
        "Measurement": (2.5, "a starting value for a calibrated, well-mounted anemometer"),
        "Long-term correction": (
            _TYPICAL_VARIABILITY / np.sqrt(years),
            f"{years:.1f} years of data",
        ),
        "Vertical extrapolation": _vertical(project, hub),
        VARIABILITY: (_TYPICAL_VARIABILITY, "a starting value"),
        "Power curve": (4.0, "a starting value"),
        "Losses": (2.0, "a starting value"),
    }
    typed = project.choices.energy.uncertainties
    found |= {name: (value, "as set") for name, value in typed.items()}
    percent = {name: float(value) for name, (value, _) in found.items()}
    return Uncertainty(percent, {name: basis for name, (_, basis) in found.items()}, sensitivity)


def _vertical(project: Project, hub: HubWind) -> tuple[float, str]:
    if not hub.measured_at_m or not hub.wind.height_m or hub.wind.height_m == hub.measured_at_m:
        return 0.0, "no extrapolation"
    doubt = _EXPONENT_DOUBT[shear.profile(project).fitted]
    span = abs(np.log(hub.wind.height_m / hub.measured_at_m))
    return 100 * doubt * span, f"±{doubt:g} in the shear exponent"
