import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import choose, press
from tests.browser.driver import settle

THREE = "Play?learners=SpectralUCB,SpectralTS,SpectralEliminator&round=31"
OVERFLOW = "main => [main.scrollWidth - main.clientWidth, main.scrollHeight - main.clientHeight]"


def click_middle(page, locator):
    """Plotly listens on a layer above its marks, and needs to see the pointer arrive."""
    box = locator.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=4)
    page.wait_for_timeout(300)
    page.mouse.down()
    page.mouse.up()


def test_sweep_click_a_cell_and_land_on_play(visit):
    page = visit("Compare")
    press(page, "Sweep", "radio")
    press(page, "Run")
    expect(page.get_by_text("the honest figure").first).to_be_visible()
    # The cells go by λ and then by c, six each.
    click_middle(page, page.locator(".js-plotly-plot").first.locator(".scatterlayer .point").nth(3 * 6 + 2))
    expect(page).to_have_url(re.compile("/Play"))
    expect(page.get_by_role("textbox", name="Exact λ")).to_have_value("1")
    expect(page.get_by_role("textbox", name="Exact c")).to_have_value("0.1")
    expect(page.locator(".sb-panel header b")).to_have_text(["SpectralUCB"])


def test_stop_keeps_what_is_done(visit):
    page = visit("Compare?T=8000")
    page.get_by_role("button", name="Run", exact=True).click()
    expect(page.locator(".js-plotly-plot").first).to_be_visible()
    press(page, "Stop")
    expect(page.get_by_text(re.compile(r"Stopped after \d+ of 80 runs"))).to_be_visible()
    expect(page.get_by_role("button", name="Runs as CSV")).to_be_visible()


def test_clicking_an_eigenvalue_shows_its_vector(visit):
    page = visit("Spectrum?graph=karate")
    click_middle(page, page.locator(".js-plotly-plot").first.locator(".scatterlayer .point").nth(19))
    expect(page.locator(".sb figcaption")).to_contain_text("Eigenvector 20,")


def test_the_set_up_follows_from_page_to_page(visit):
    page = visit("Graph")
    choose(page, "Graph", "Ring")
    for name in "Spectrum", "Dimension", "Play", "Compare", "Graph":
        press(page, name, "link")
        expect(page.get_by_role("combobox", name="Graph").first).to_have_value("Ring")
        expect(page).to_have_url(re.compile(rf"/{name}\?graph=ring&n=500"))


def test_the_back_button_returns_to_the_earlier_set_up(visit):
    page = visit("Graph")
    choose(page, "Graph", "Ring")
    choose(page, "Graph", "Star")
    page.wait_for_timeout(1_100)
    page.go_back()
    expect(page.get_by_role("combobox", name="Graph").first).to_have_value("Ring")


def test_a_lesson_leads_from_home_through_the_pages(visit):
    page = visit("")
    press(page, "7. The lower bound")
    expect(page.get_by_test_id("d")).to_have_text("5")
    press(page, "See why")
    expect(page.get_by_text("Exactly 5.")).to_be_visible()
    page.keyboard.press("Escape")
    press(page, "Next")
    expect(page.get_by_test_id("round")).to_have_text("0 / 100")
    press(page, "Next")
    expect(page.get_by_test_id("round")).to_have_text("100 / 100")
    assert page.get_by_test_id("stMain").evaluate(OVERFLOW) == [0, 0]
    press(page, "Finish")
    expect(page.get_by_role("heading", name="Spectral bandits")).to_be_visible()


@pytest.mark.parametrize("path", ["", "Dimension", THREE, "Play?mode=slow&round=3"])
def test_fits_a_projector(visit, path):
    page = visit(path)
    expect(page.locator(".sb-chart svg text").first).to_be_visible()
    assert page.get_by_test_id("stMain").evaluate(OVERFLOW) == [0, 0]


def test_no_page_scrolls_sideways_on_a_phone(visit):
    page = visit(THREE, width=390)
    for name in "Home", "Graph", "Spectrum", "Dimension", "Compare", "Ratings", "Play":
        press(page, name, "link")
        assert page.get_by_test_id("stMain").evaluate(OVERFLOW)[0] == 0, name


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious_in_our_components(visit, theme):
    page = visit(THREE, color_scheme=theme)
    steps = [
        ("Slow motion", "radio"),
        ("Beat the algorithm", "radio"),
        ("Dimension", "link"),
        ("Spectrum", "link"),
    ]
    for step in [("Race", "radio"), *steps, ("Graph", "link"), ("Edit", "radio")]:
        press(page, *step)
        expect(page.locator(".sb").first).to_be_visible()
        found = Axe().run(page, context=".sb").response["violations"]
        assert not [
            (one["id"], one["nodes"][0]["html"]) for one in found if one["impact"] in ("serious", "critical")
        ]


def test_reduced_motion_slows_the_race(visit):
    page = visit("Play", reduced_motion="reduce")
    settle(page)
    expect(page.get_by_role("combobox", name="Speed")).to_have_value("1")
