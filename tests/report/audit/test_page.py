"""The audit's page in a browser, offline."""

import shlex
import shutil

import pytest
from CoolProp.CoolProp import PropsSI

from tests.printed_tables import save

pytestmark = pytest.mark.pipeline


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser):
    """Open a page. Any request, console message or script error fails the test."""
    trouble = []

    def opened(path, width=1300):
        page = browser.new_page(offline=True, viewport={"width": width, "height": 800})
        page.on(
            "request", lambda request: request.is_navigation_request() or trouble.append(request)
        )
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error))
        page.goto(path.as_uri())
        return page

    yield opened
    assert not trouble


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > window.innerWidth")


def test_a_papers_page(copy, command, visit, tmp_path):
    command("audit", copy("methylene_chloride"), "--out", "out")
    path = tmp_path / "out/methylene_chloride/seshadri/audit.html"
    page = visit(path)
    evidence, listed = page.locator("#evidence"), page.locator("#findings tbody tr:visible")

    cell = page.locator(".grid td.is-m", has_text="-11515")
    assert cell.locator("xpath=ancestor::tbody//th").first.inner_text() == "680.0"
    cell.click()
    assert "-11415" in evidence.inner_text() and "680 K, 100 atm" in evidence.inner_text()
    isobar, isotherm = evidence.locator("figure").all()
    assert "isobar at 100 atm" in isobar.inner_text() and isotherm.locator("circle").count() == 15
    accept = shlex.split(evidence.locator(".command").inner_text())
    assert "-11415" in command(*accept[1:], "--dry-run").stdout
    page.keyboard.press("ArrowLeft")
    assert "H = -10779" in evidence.inner_text() and "680 K, 50 atm" in evidence.inner_text()
    page.keyboard.press("Escape")
    assert evidence.is_hidden()

    everything = listed.count()
    page.click("[data-sort=confidence]")
    confidences = [float(row.get_attribute("data-confidence")) for row in listed.all()]
    assert confidences == sorted(confidences) and len(set(confidences)) > 1
    page.select_option("[data-filter=kind]", "digit")
    assert 0 < listed.count() < everything
    assert {row.get_attribute("data-kind") for row in listed.all()} == {"digit"}
    page.fill("#search", "-11515")
    assert listed.count() == 1
    assert shlex.split(page.locator("#accept-shown code").text_content()) == accept

    bands = page.locator(".grid tbody:not(.clean)").count()
    page.check("#marked")
    page.locator(".grid").scroll_into_view_if_needed()
    assert (
        page.locator(".grid tbody:visible").count() == bands < page.locator(".grid tbody").count()
    )

    phone = visit(path, width=360)
    phone.locator("#findings tr", has_text="-11515").locator("a").click()
    phone.wait_for_selector("#evidence figure")
    assert not scrolls_sideways(phone)


def test_ten_times_a_papers_cells_and_text_that_stays_text(command, visit, tmp_path):
    rows = [["T [K]", "P [kPa]", "v [m^3/kg]", "h [kJ/kg]", "s [kJ/(kg K)]"]]
    for T in range(350, 650, 3):
        for P in range(100, 3500, 100):
            rho, h, s = (PropsSI(name, "T", T, "P", P * 1e3, "Nitrogen") for name in "DHS")
            rows.append([str(T), str(P), f"{1 / rho:#.5g}", f"{h / 1e3:.2f}", f"{s / 1e3:.4f}"])
    rows[2000][3] = "</script><img src=x>1"
    command("audit", save(tmp_path / "<b>gas.csv", rows), "--out", "out")
    page = visit(tmp_path / "out/audit.html", width=360)
    assert page.locator(".grid td[id]").count() == 3 * (len(rows) - 1)
    page.locator(".grid td", has_text="<img").click()
    assert "<img src=x>" in page.locator("#evidence h3").inner_text()
    assert "<b>gas.csv" in page.locator("h1").inner_text() and not page.locator("img").count()
    page.locator(".grid td[id]").last.click()
    assert page.locator("#evidence figure").first.locator("circle").count() == 100
    assert not scrolls_sideways(page)
