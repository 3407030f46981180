"""Commands that fit distributions."""

from windcore.analysis import speed
from windcore.cli.options import File, Json, Reader, Seed, reads_station
from windcore.cli.output import emit, station_notes
from windcore.swarm.schedules import SwarmSettings
from windcore.tables import speed as speed_tables


@reads_station
def weibull(reader: Reader, file: File, seed: Seed = 0, as_json: Json = False) -> None:
    """Fit Weibull k and c by every estimator."""
    project = reader.project(file)
    result = speed.fits(project, SwarmSettings(seed=seed))
    facts = {
        "calm_share": result.sample.calm_share,
        "fits": {
            key: {**vars(fit.model), **vars(fit.goodness), "seconds": fit.seconds}
            for key, fit in result.fits.items()
        },
    }
    notes = [f"{result.sample.usage}.", *result.sample.notes, *station_notes(project)]
    emit(as_json, facts, [speed_tables.fits(result)], notes)
