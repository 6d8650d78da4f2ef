"""The page that the Help button opens."""

import re
from html.parser import HTMLParser

import pytest
from qgis.PyQt.QtCore import QUrl

from boundary_labeling.plugin.dialog.markdown import Page


class Reader(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.links, self.prose, self.code_depth = set(), [], "", 0
        with open(path, encoding="utf-8") as file:
            self.feed(file.read())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.ids.add(attributes.get("id"))
        self.links += [attributes[key] for key in ("href", "src") if key in attributes]
        self.code_depth += tag in ("code", "pre", "style")

    def handle_endtag(self, tag):
        self.code_depth -= tag in ("code", "pre", "style")

    def handle_data(self, text):
        self.prose += "·" if self.code_depth else text


@pytest.fixture(scope="module")
def manual(provider):
    (address,) = {each.helpUrl() for each in provider.algorithms()}
    return Reader(QUrl(address).toLocalFile())


def test_every_link_within_the_manual_has_its_anchor(manual):
    inner = {link[1:] for link in manual.links if link.startswith("#")}
    assert {"glossary", "parameters"} <= inner <= manual.ids


def test_no_markdown_is_left_unread(manual):
    assert re.findall(r".*(?:`|\*\*|\]\(|^#|^\||^ *- ).*", manual.prose, re.MULTILINE) == []


@pytest.mark.parametrize(
    ("markdown", "html"),
    [
        ("## A `B`: c", '<h2 id="p.a-b-c">A <code>B</code>: c</h2>'),
        ("a < b & `<i>*x*`\\*", "<p>a &lt; b &amp; <code>&lt;i&gt;*x*</code>*</p>"),
        ("**[a *b*](c.md)**", '<p><strong><a href="C.MD">a <em>b</em></a></strong></p>'),
        ("3. a\n   b\n4. c", '<ol start="3"><li>a\n   b\n</li><li>c</li></ol>'),
        (
            "| a |\n|---|\n| `b \\| c` |",
            "<table><tr><th>a</th></tr>\n<tr><td><code>b | c</code></td></tr>\n</table>",
        ),
        ("```sh\n# a\n\n<b>\n```", "<pre># a\n\n&lt;b&gt;\n</pre>"),
    ],
)
def test_markdown_is_read(markdown, html):
    assert Page(markdown, "p", str.upper).html() == html
