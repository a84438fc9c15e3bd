"""Whatever a user writes comes out as text, in every format and figure."""

import io
import json
from html.parser import HTMLParser

import docx
import pytest
from markdown_it import MarkdownIt
from PIL import Image
from pypdf import PdfReader

import ehvreport
from tests.support.specs import LINE, calculated

TEXT = """<script>x</script> {{ 7*7 }} {% if %} {name} $a_b$ $\\frac "q" 'r' a|b **c** _d_ `e` [f](g) &amp; # ~~h~~"""
QUOTED = json.dumps(TEXT)
SPEC = f"""
[report]
title = {QUOTED}
project = {QUOTED}
purpose = {json.dumps("1. " + TEXT + chr(10) * 2 + "- " + TEXT + chr(10) + "===" + chr(1))}
revisions = [{{ revision = 1, description = {QUOTED} }}]
logo = "logo.png"
{LINE.replace("line.main", f"line.{QUOTED}")}
[case.{QUOTED}]
study = "line_constants"
title = {QUOTED}
notes = {QUOTED}
lines = [{QUOTED}, {{ line = {QUOTED}, offset = "40 m" }}]
claims = [{{ result = "C1[0]", value = "1 nF/km", source = {QUOTED}, note = {QUOTED} }}]
"""


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = set(), []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, text):
        self.texts += [text] if self.lasttag != "style" else []


@pytest.fixture(scope="module")
def rendered():
    Image.new("RGB", (30, 10), "teal").save(logo := io.BytesIO(), "PNG")
    calculation = calculated(SPEC, {"logo.png": logo.getvalue()})
    return lambda format: ehvreport.render(calculation, format)


def assert_always_whole(text, at_least):
    assert text.count(TEXT) == text.count("script>x") >= at_least


def test_html_and_its_figures(rendered):
    html = rendered("html").decode()
    assert "script" not in Page(html).tags
    assert_always_whole("".join(Page(html).texts), 15)
    assert_always_whole("".join(Page(html.partition("<figure>")[2].partition("</figure>")[0]).texts), 2)


def test_markdown(rendered):
    page = Page(MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(rendered("md").decode()))
    assert not page.tags & {"script", "em", "s"}
    assert_always_whole("".join(page.texts), 15)
    assert f"1. {TEXT}" in "".join(page.texts)


def test_pdf(rendered):
    pdf = PdfReader(io.BytesIO(rendered("pdf")))
    assert pdf.metadata.title == TEXT
    assert "".join(pdf.pages[0].extract_text().split()).count("".join(TEXT.split())) >= 5


def test_word(rendered):
    body = docx.Document(io.BytesIO(rendered("docx"))).element.body
    assert_always_whole("".join(body.xpath("//w:t/text()")), 15)


def test_json(rendered):
    assert list(json.loads(rendered("json"))["cases"]) == [TEXT]
