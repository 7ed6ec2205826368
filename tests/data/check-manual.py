#!/usr/bin/env python3
"""Runs the manual's examples, and follows its links.

A block marked `uovo` is solved and drawn, and saved as problem.uovo. In a block marked `console`,
each line that starts with `$ uovo-cli` must succeed."""
import functools
import os
import pathlib
import re
import sys
import tempfile

from tap import report, run

TOP = pathlib.Path(__file__).resolve().parents[2]
CLI = os.environ["UOVO_CLI"]
PAGES = [TOP / "README.md", *sorted((TOP / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


def check_examples(page):
    environment = dict(os.environ, PATH=f"{os.path.dirname(CLI)}:{os.environ['PATH']}")
    with tempfile.TemporaryDirectory() as folder:
        for kind, text in BLOCK.findall(page.read_text()):
            if kind == "uovo":
                pathlib.Path(folder, "problem.uovo").write_text(text)
                run(CLI, "plot", "problem.uovo", "-o", "problem.svg", cwd=folder)
            elif kind == "console":
                for line in re.findall(r"^\$ (uovo-cli.*)", text.replace("\\\n", ""), re.MULTILINE):
                    run("bash", "-o", "pipefail", "-c", line, cwd=folder, env=environment)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def check_links():
    reached = {PAGES[0]}
    for page in PAGES:
        prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text()))
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
            target = (page.parent / path).resolve() if path else page
            assert target.exists(), f"{page.name} links to {path}"
            assert not anchor or anchor in anchors(target), f"{page.name} links to {path}#{anchor}"
            reached.add(target)
    assert reached >= set(PAGES), f"nothing links to {set(PAGES) - reached}"


def check_tables_are_documented():
    manual = "".join(page.read_text() for page in PAGES)
    for table in ("methods", "steps", "views"):
        for name in re.findall(r"^[\w-]+", run(CLI, "list", table), re.MULTILINE):
            assert re.search(f"`{name}[`(]", manual), f"the manual lacks {name}"


sys.exit(report([
    ("/manual/links", check_links),
    ("/manual/tables-are-documented", check_tables_are_documented),
    *((f"/manual/{page.relative_to(TOP)}", functools.partial(check_examples, page)) for page in PAGES
      if re.search("```(uovo|console)", page.read_text())),
]))
