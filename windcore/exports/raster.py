"""A map layer as an ESRI ASCII grid."""

import io

import numpy as np

from windcore.analysis.resource_map import ResourceMap

_NO_DATA = -9999
_MOST_CELLS_A_SIDE = 1000


def ascii_grid(result: ResourceMap) -> bytes:
    """The layer at the height in view. The format needs square cells, so it is estimated afresh."""
    axes = result.region.mesh[:2]
    spans = np.array([axis.high - axis.low for axis in axes])
    cell = max((spans / [axis.count - 1 for axis in axes]).min(), spans.max() / _MOST_CELLS_A_SIDE)
    x, y = (
        axis.low + cell * np.arange(int(span / cell + 1e-9) + 1)
        for axis, span in zip(axes, spans, strict=True)
    )
    head = {
        "ncols": len(x),
        "nrows": len(y),
        "xllcenter": x[0],
        "yllcenter": y[0],
        "cellsize": cell,
        "NODATA_value": _NO_DATA,
    }
    values = np.nan_to_num(result.values(x, y, np.array([result.height_m]))[0], nan=_NO_DATA)
    header = "\n".join(f"{name} {value:.12g}" for name, value in head.items())
    np.savetxt(file := io.BytesIO(), values[::-1], "%.6g", header=header, comments="")
    return file.getvalue()
