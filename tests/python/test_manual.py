"""What the manual quotes and links to is there."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_each_message_of_the_troubleshooting_page_is_in_the_source():
    source = "".join(re.sub(r"\\\n\s*", "", path.read_text()) for path in ROOT.glob("src/**/*.rs"))
    cells = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/troubleshooting.md").read_text(), re.MULTILINE)
    parts = [part.strip() for cell in cells for quote in cell.split("`")[1::2] for part in quote.split("...")]
    assert len(parts) > 20
    assert [part for part in parts if part not in source] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_each_link_leads_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)
        for name, anchor in re.findall(r'(?:\]\(|src=")(?!https:)([^#)"]*)#?([^)"]*)', prose):
            target = page.parent / name if name else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (page.name, name, anchor)
