"""How quickly the dashboard answers, measured in Chromium on the sample."""

import statistics
import tempfile
from pathlib import Path

from benchmarks.timing import report
from tests.browser.driver import Tab, chromium, dashboard

# Resolves to the milliseconds from the next mouse release until a chart has been redrawn.
_REDRAW = """canvas => {
    const before = canvas.dataset.scene;
    window.redrawn = new Promise(resolve => addEventListener('pointerup', () => {
        const released = performance.now();
        const look = () => canvas.dataset.scene !== before
            ? requestAnimationFrame(() => resolve(performance.now() - released))
            : requestAnimationFrame(look);
        look();
    }, {once: true, capture: true}));
}"""
_RESULT = "Promise.race([window.redrawn, new Promise((_, fail) => setTimeout(fail, 10000))])"


def _slider_seconds(tab: Tab) -> float:
    times = []
    for _ in range(9):
        thumb = tab.page.get_by_role("slider", name="Particles").locator("../..").bounding_box()
        tab.page.mouse.move(thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2)
        tab.page.mouse.down()
        tab.page.mouse.move(thumb["x"] + thumb["width"] / 2 + 3, thumb["y"], steps=2)
        tab.page.get_by_label("Swarm playback").evaluate(_REDRAW)
        tab.page.mouse.up()
        times.append(tab.page.evaluate(_RESULT) / 1000)
        tab.settle()
    return statistics.median(times)


def main() -> None:
    """Run the benchmarks."""
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        dashboard(Path(folder)) as (url, _),
    ):
        tab = Tab(browser)
        tab.open(f"{url}/swarm_lab")
        report("Slider release to redrawn chart, speed", _slider_seconds(tab), "s", at_most=0.5)
        tab.press("Direction", "radio")
        report("Slider release to redrawn chart, direction", _slider_seconds(tab), "s", at_most=0.5)
