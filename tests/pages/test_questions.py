"""The reader's questions on the Data page. The files are synthetic."""

import pandas as pd
from playwright.sync_api import expect


def written(path, header, rows):
    path.write_text("\n".join((header, *rows)))
    return path


def test_an_answer_is_remembered_and_can_be_forgotten(tab, url, tmp_path):
    times = pd.date_range("2021-07-01", periods=96, freq="h")
    rows = [f"{time},{(18, 36, 27)[row % 3]}" for row, time in enumerate(times)]
    tab.open(f"{url}/data")
    tab.upload(written(tmp_path / "july.csv", "time,anemometer", rows))
    expect(tab.main).to_contain_text("which suggests km/h")
    expect(tab.page.get_by_test_id("stCode")).to_contain_text("time,anemometer")
    expect(tab.main.locator(".js-plotly-plot").first).to_be_visible()
    tab.press("km/h (mean 7.5 m/s)")
    expect(tab.main).to_contain_text("mean 7.50 m/s")

    # A new session, and a calm file that would raise no question of its own.
    tab.open(f"{url}/data")
    tab.upload(written(tmp_path / "calm.csv", "time,anemometer", [f"{t},9" for t in times]))
    expect(tab.main).to_contain_text("Remembered for files with this header: speeds are in km/h")
    expect(tab.main).to_contain_text("mean 2.50 m/s")
    tab.select("Time zone", "Europe/Madrid")
    expect(tab.page.get_by_label("UTC offset (h)", exact=True).first).to_have_value("1")
    tab.press("Forget this")
    expect(tab.main).to_contain_text("mean 9.00 m/s")
    expect(tab.main).not_to_contain_text("Remembered")


def test_the_candidates_for_the_speed_are_plotted(tab, url, tmp_path):
    times = pd.date_range("2021-07-01", periods=96, freq="h")
    rows = [f"{t},{n * n % 13},{n * n % 7 + 15},{n * 37 % 360}" for n, t in enumerate(times)]
    tab.open(f"{url}/data")
    tab.upload(written(tmp_path / "logger.csv", "time,CH1,CH2,CH3", rows))
    expect(tab.main).to_contain_text("Which column is the mean wind speed?")
    expect(tab.main.locator(".js-plotly-plot").first).to_contain_text("CH2")
