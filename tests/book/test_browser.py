"""The built book in headless Chromium: from a local folder, and served under a sub-path."""

import re
import zipfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from ells_book.claims import read_checks
from playwright.sync_api import expect
from sphinx_external_toc.parsing import parse_toc_yaml

import ells
import ells.paper
import ells.plots

ROOT = Path(__file__).parents[2]
PAGES = list(parse_toc_yaml(ROOT / "_toc.yml"))
EXPLORERS = {"lemma": "book/lemma", "tight": "notebooks/tight_families", "shift": "book/shift"}
INSPECT = Path(__file__).with_name("inspect_page.js").read_text("utf-8")


@pytest.fixture(scope="module")
def documents(site):
    paths = (site / f"{name}.html" for name in PAGES)
    return {path: BeautifulSoup(path.read_text("utf-8"), "html.parser") for path in paths}


@pytest.fixture
def tab(browser):
    """A tab as wide as a phone. Its `faults` gather errors and requests to other hosts."""
    page = browser.new_page(viewport={"width": 390, "height": 844})
    page.faults = faults = []
    page.on("console", lambda note: note.type == "error" and faults.append(note.text))
    page.on("pageerror", lambda error: faults.append(str(error)))

    def refuse(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    page.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), refuse)
    yield page
    page.close()


def fallback(tab, explorer):
    return tab.locator(f"figure:has(+ .cell + #explorer-{explorer}) img")


@pytest.mark.parametrize("name", PAGES)
def test_page_from_a_folder(tab, site, name):
    tab.goto(f"{site.as_uri()}/{name}.html")
    assert tab.evaluate(INSPECT) + tab.faults == []


@pytest.mark.parametrize(
    ("html", "fault"),
    [
        (r"<span class='math'>\(\nosuchmacro\)</span>", "MathJax"),
        (r"<p>Let $\alpha$ be small.</p>", "raw TeX"),
        ("<img src='missing.png' alt='Nothing'>", "broken image"),
        ("<p style='width: 500px'>Wide</p>", "too wide"),
    ],
)
def test_the_inspection_finds_faults(tab, site, html, fault):
    tab.goto(f"{site.as_uri()}/book/reference/notation.html")
    add = "(section, html) => section.insertAdjacentHTML('beforeend', html)"
    tab.locator("article > section").evaluate(add, html)
    tab.evaluate("MathJax.startup.promise.then(() => MathJax.typesetPromise())")
    assert fault in "\n".join(tab.evaluate(INSPECT))


@pytest.mark.parametrize("under_sub_path", [False, True])
def test_from_the_front_page_through_search_to_a_citation(tab, site, served, under_sub_path):
    base = served if under_sub_path else site.as_uri()
    tab.goto(f"{base}/index.html")
    tab.wait_for_url(f"{base}/book/index.html")
    tab.goto(f"{base}/search.html?q=Whitin")
    tab.locator("#search-results a[href^='book/special_cases.html']").first.click()
    tab.wait_for_url("**/special_cases.html*")
    assert tab.evaluate(INSPECT) == []
    tab.locator("article a[href$='#wagner-and-whitin-1958']").first.click()
    expect(tab.locator(":target")).to_contain_text("Wagner")
    assert tab.faults == []


def test_the_menu_opens_on_a_phone(tab, site):
    tab.goto(f"{site.as_uri()}/book/ledger.html")
    tab.locator(".primary-toggle:visible").click()
    expect(tab.get_by_role("link", name="Python API")).to_be_visible()
    assert tab.faults == []


@pytest.mark.parametrize(("name", "page"), EXPLORERS.items())
def test_explorer_answers_the_keyboard(tab, site, name, page):
    tab.goto(f"{site.as_uri()}/{page}.html")
    explorer = tab.locator(f"#explorer-{name}")
    results, sliders = explorer.locator("[aria-live]"), explorer.get_by_role("slider").all()
    assert sliders
    for slider in sliders:
        for key in ("ArrowRight", "End", "Home"):
            before = results.inner_text()
            slider.press(key)
            assert results.inner_text() != before
            expect(explorer.locator("img:visible")).to_have_count(2 if name == "tight" else 1)
    assert tab.faults == []
    expect(fallback(tab, name)).to_be_hidden()
    tab.emulate_media(media="print")
    expect(explorer).to_be_hidden()
    expect(fallback(tab, name)).to_be_visible()


def test_the_lemma_explorer_reaches_the_bound_only_at_the_peak(tab, site):
    tab.goto(f"{site.as_uri()}/book/lemma.html")
    values = tab.locator("#explorer-lemma .bar + span")
    tab.get_by_role("slider", name="α").press("End")
    assert float(values.last.inner_text()) < 0.5
    tab.get_by_role("button", name="Back to the peak").press("Enter")
    expect(values).to_have_text([f"{ells.BOUND - 1:.4f}"] * 5)


@pytest.mark.parametrize(("name", "page"), EXPLORERS.items())
def test_without_javascript_a_figure_stands_in(browser, site, name, page):
    with browser.new_context(java_script_enabled=False) as context:
        tab = context.new_page()
        tab.goto(f"{site.as_uri()}/{page}.html")
        assert tab.locator(f"#explorer-{name}").is_hidden()
        assert fallback(tab, name).is_visible()


def test_links_and_anchors_exist(documents):
    ids = {path: {tag["id"] for tag in page.select("[id]")} for path, page in documents.items()}
    for path, page in documents.items():
        for tag in page.select("a, [href], [src]"):
            address = urlsplit(tag.get("href") or tag.get("src") or tag.get("xlink:href", ""))
            if address.scheme == "data" or (address.scheme and tag.name == "a"):
                continue
            assert not address.netloc and not address.path.startswith("/"), (path.name, address)
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            assert target.is_file(), (path.name, address)
            assert not address.fragment or unquote(address.fragment) in ids[target], address


def test_the_ledger_links_to_every_check(site, documents):
    links = documents[site / "book/ledger.html"].select("table a[href*='#check-']")
    assert len({link["href"] for link in links}) == len(read_checks(ROOT))


def test_notebooks_offer_their_file_and_the_repository(site, documents, repository):
    for name in (name for name in PAGES if (ROOT / f"{name}.ipynb").exists()):
        page = documents[site / f"{name}.html"]
        assert page.select(f"a[href$='_sources/{name}.ipynb']")
        assert page.select(f"a[href*='mybinder.org'][href$='{name}.ipynb']")
        assert page.select(f"a[href^='{repository}/issues/new']")


def test_notebooks_alone_link_to_their_copy_in_jupyterlite(site, documents):
    for name in PAGES:
        links = documents[site / f"{name}.html"].find_all("a", string="Run in your browser")
        is_notebook = (ROOT / f"{name}.ipynb").exists()
        assert (site / f"lite/files/{name}.ipynb").exists() == is_notebook
        if is_notebook:
            assert [link["href"] for link in links] == [f"../lite/lab/index.html?path={name}.ipynb"]
        else:
            assert links == []


def test_jupyterlite_has_this_commit_of_ells(site):
    for package in ("ells", "ells_planner"):
        (wheel,) = site.glob(f"lite/wheels/*/{package}-*.whl")
        with zipfile.ZipFile(wheel) as archive:
            for path in ROOT.glob(f"{package}/**/*.py"):
                assert archive.read(path.relative_to(ROOT).as_posix()) == path.read_bytes()


def test_from_a_folder_the_link_says_how_to_serve_the_book(tab, site):
    tab.goto(f"{site.as_uri()}/book/dp.html")
    tab.get_by_role("link", name="Run in your browser").first.click()
    expect(tab.locator(":target")).to_contain_text("make serve")


def test_the_api_page_has_every_public_name(site, documents):
    page = documents[site / "book/reference/api.html"]
    for module in (ells, ells.paper, ells.plots):
        for name in module.__all__:
            assert page.find(id=f"{module.__name__}.{name}").find_next("dd").text.strip(), name
