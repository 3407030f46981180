"""A turbine's energy."""

from dataclasses import replace

from windcore.analysis.energy import Energy
from windcore.tables.table import Merit, Table, number, table
from windcore.turbines.power import CORRECTIONS


def mwh(value: float) -> str:
    """An annual energy, with a decimal only for small machines."""
    return number(value, ",.0f" if abs(value) >= 100 else ".1f", "MWh")


def merits(energy: Energy) -> list[Merit]:
    """Net energy, P90, capacity factor and hub-height speed."""
    return [
        Merit("Net energy a year (P50)", mwh(energy.net_mwh), f"{mwh(energy.gross_mwh)} gross"),
        Merit(
            "P90 over 10 years",
            mwh(energy.exceeded_mwh(90, 10)),
            f"±{energy.uncertainty.total_percent(10):.1f} % uncertainty",
            "The mean annual energy of ten years exceeds this with 90 % probability.",
        ),
        Merit(
            "Net capacity factor",
            number(100 * energy.net_capacity_factor, ".1f", "%"),
            f"{energy.equivalent_hours:,.0f} equivalent hours",
        ),
        Merit("Mean at hub height", number(energy.hub.mean_ms, ".2f", "m/s"), "seasons balanced"),
    ]


def basis(energy: Energy) -> dict[str, str]:
    """What the figure rests on."""
    machine = energy.machine
    turbine = f"{machine.turbine.name}, density correction: {CORRECTIONS[machine.correction]}"
    return energy.hub.basis | {"Turbine": turbine}


def summary(energy: Energy) -> Table:
    """The figures of merit and their basis, as rows."""
    rows = {merit.label: f"{merit.value} ({merit.detail})" for merit in merits(energy)}
    rows |= basis(energy)
    return table("Energy", {"Quantity": rows, "Value": rows.values()})


def overview(energy: Energy) -> Merit:
    """Net energy, with the machine that makes it."""
    hub = f" at {energy.hub.wind.height_m:g} m" if energy.hub.wind.height_m else ""
    return replace(merits(energy)[0], detail=energy.machine.turbine.name[:30] + hub)
