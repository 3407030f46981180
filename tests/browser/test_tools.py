"""The parts of pages that only a real browser can work."""

from playwright.sync_api import expect


def test_a_period_dragged_on_the_chart_is_excluded_and_can_be_restored(tab, url):
    def drag():
        area = tab.page.locator(".nsewdrag").first.bounding_box()
        tab.page.mouse.move(area["x"] + 500, area["y"] + 60)
        tab.page.mouse.down()
        tab.page.mouse.move(area["x"] + 560, area["y"] + 62, steps=5)
        tab.page.mouse.up()

    def excluded():
        return int(tab.metric("Records excluded").inner_text().replace(",", ""))

    tab.open(f"{url}/quality")
    before = excluded()
    drag()
    tab.press("Exclude")
    assert excluded() > before + 3000
    drag()
    tab.press("Restore")
    assert excluded() <= before
    tab.tab("Tests")
    tab.page.get_by_text("Clean the data").click()
    expect(tab.metric("Records excluded")).to_have_text("0")
