"""The HTML view, in real Chromium."""

from random import Random

import pytest
from support.browser import chromium, resize
from support.functions import function_of
from support.truth import holds, points

import qmtool
from qmtool.logic.design import Design

CYCLIC = "f(A,B,C) = Σm(0,1,2,5,6,7)"
CSS = "css selector"
TAB, ENTER = "\ue004", "\ue007"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as driver:
        yield driver


@pytest.fixture
def show(browser, tmp_path):
    """Opens a page. The console must have stayed empty when the test ends."""

    def open_page(html, width=1280):
        path = tmp_path / "page.html"
        path.write_text(html, encoding="utf-8")
        resize(browser, width, 900)
        browser.get(path.as_uri())

    yield open_page
    assert browser.get_log("browser") == []


def point_at(browser, selector):
    from selenium.webdriver import ActionChains

    ActionChains(browser, duration=0).move_to_element(browser.find_element(CSS, selector)).perform()


def visible(browser, selector, field):
    script = """return [...document.querySelectorAll(arguments[0])]
        .filter(each => each.getBoundingClientRect().width).map(each => each.dataset[arguments[1]])"""
    return set(browser.execute_script(script, selector, field))


def test_pointing_at_a_prime_lights_it_in_the_map_the_tables_and_the_chart(browser, show):
    show(qmtool.explain(CYCLIC).dumps("html"))
    point_at(browser, '.chart tr[data-prime="-01"]')
    assert visible(browser, ".cell.covered", "cube") == {"001", "101"}
    assert visible(browser, ".abreast .covered", "cube") == {"001", "101", "-01"}
    assert visible(browser, ".chart th.covered", "cube") == {"001", "101"}
    assert "-01" in visible(browser, ".loop", "prime")
    fills = (browser.find_element(CSS, f'.cell[data-cube="{m}"] rect') for m in ("000", "001"))
    assert len({cell.value_of_css_property("fill") for cell in fills}) == 2
    point_at(browser, "h2")
    assert not visible(browser, ".covered", "cube")


def test_the_keyboard_reaches_primes_and_covers(browser, show):
    show(qmtool.explain(CYCLIC).dumps("html"))
    browser.find_element(CSS, "body").send_keys(TAB, TAB)
    assert visible(browser, ".cell.covered", "cube") == {"010", "110"}
    browser.find_element(CSS, 'table [data-choose="1"]').send_keys(ENTER)
    assert visible(browser, ".answer", "answer") == {"1"}


def test_switching_covers(browser, show):
    show(qmtool.explain(CYCLIC).dumps("html"))
    assert visible(browser, ".loop", "prime") == {"00-", "-10", "1-1"}
    browser.find_element(CSS, '.switch [data-choose="1"]').click()
    assert (
        visible(browser, ".loop", "prime") == visible(browser, ".legend li", "prime") == {"0-0", "-01", "11-"}
    )
    assert visible(browser, '[aria-pressed="true"]', "choose") == {"1"}
    assert browser.find_element(CSS, ".result").text.startswith("f = A'C' + B'C + AB\n")


@pytest.mark.parametrize("width", range(1, 7))
def test_loops_enclose_just_their_minterms_and_the_page_fits_a_phone(browser, show, width):
    explanation = qmtool.explain(truth="10" + "".join(Random(width).choices("011-", k=(1 << width) - 2)))
    show(explanation.dumps("html"), width=360)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    enclosed = browser.execute_script("""
        const found = {};
        for (const loop of document.querySelectorAll(".loop")) {
          loop.classList.add("lit");
          for (const cell of loop.closest(".grid").querySelectorAll(".cell")) {
            const {x, y, width, height} = cell.getBoundingClientRect();
            const [cx, cy] = [x + width / 2, y + height / 2];
            const boxes = [...loop.children].map(piece => piece.getBoundingClientRect());
            if (boxes.some(box => box.left < cx && cx < box.right && box.top < cy && cy < box.bottom))
              (found[loop.dataset.prime] ??= []).push(cell.dataset.cube);
          }
        }
        return found""")
    expected = {prime: [p for p in points(width) if holds(prime, p)] for prime in explanation.primes}
    assert {prime: sorted(cells) for prime, cells in enclosed.items()} == expected


def test_the_widest_chart_fits_on_paper(browser, show):
    show(qmtool.explain("m(1-63)").dumps("html"), width=670)  # A4, less the margins
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    try:
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 670
    finally:
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})


def test_names_are_shown_as_text(browser, show):
    inputs = ["</script>", "<b>&", "&amp;", "<i>", "<!--"]
    function = function_of(["10-1- 1", "-11-0 1"], "0", inputs, ["</title><b>"])
    show(qmtool.explain(Design("d", function)).dumps("html"))
    assert browser.find_element(CSS, "h1").text.startswith("</title><b>(</script>,<b>&,&amp;,<i>,<!--) =")
    assert browser.title.endswith("</title><b>")
    assert [axis.text for axis in browser.find_elements(CSS, ".axis")[:2]] == ["<i> <!--", "<b>& &amp;"]
    assert not browser.find_elements(CSS, "b, i")


def test_in_a_notebook_a_result_keeps_to_itself(browser, show):
    from selenium.webdriver.support.wait import WebDriverWait

    cell = qmtool.explain(CYCLIC)._repr_html_()
    show(f'<!DOCTYPE html><meta charset="utf-8"><h1>Notes</h1>{cell}{cell}')
    assert browser.find_element(CSS, "h1").value_of_css_property("font-size") == "32px"
    first, second = browser.find_elements(CSS, "iframe")
    fits = "return arguments[0].clientHeight >= arguments[0].contentDocument.body.scrollHeight"
    WebDriverWait(browser, 60, 0.05).until(lambda _: browser.execute_script(fits, first))
    browser.switch_to.frame(first)
    browser.find_element(CSS, '.switch [data-choose="1"]').click()
    assert visible(browser, ".answer", "answer") == {"1"}
    browser.switch_to.default_content()
    browser.switch_to.frame(second)
    assert visible(browser, ".answer", "answer") == {"0"}
    browser.switch_to.default_content()
