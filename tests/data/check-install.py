#!/usr/bin/env python3
"""Installs the build into a scratch folder, and checks what arrives there."""
import json
import os
import pathlib
import re
import shutil
import sys
import tempfile

from tap import report, run

TOP = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ["G_TEST_BUILDDIR"]).parent
APP_ID = "org.uovo.Uovo"

scratch = tempfile.TemporaryDirectory()
os.chdir(scratch.name)
run("meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--destdir", f"{scratch.name}/root")
cli = next(pathlib.Path(scratch.name).glob("root/**/bin/uovo-cli"))
share = cli.parents[1] / "share"


def check_desktop_file():
    assert run("desktop-file-validate", share / f"applications/{APP_ID}.desktop") == ""
    run("xmllint", "--noout", share / f"icons/hicolor/scalable/apps/{APP_ID}.svg",
        share / f"icons/hicolor/symbolic/apps/{APP_ID}-symbolic.svg")


def check_metainfo():
    run("appstreamcli", "validate", "--no-net", share / f"metainfo/{APP_ID}.metainfo.xml")
    version = run(cli, "--version").split()[1]
    assert f'<release version="{version}"' in (share / f"metainfo/{APP_ID}.metainfo.xml").read_text()


def check_mime_types():
    shutil.copytree(share / "mime", "mime")
    run("update-mime-database", "mime")
    globs = pathlib.Path("mime/globs2").read_text()
    assert "text/x-uovo:*.uovo" in globs and "text/x-xppaut:*.ode" in globs


def check_schema():
    run("glib-compile-schemas", "--strict", share / "glib-2.0/schemas")
    assert APP_ID.encode() in (share / "glib-2.0/schemas/gschemas.compiled").read_bytes()


def check_man_pages():
    for name in ("uovo", "uovo-cli"):
        assert run("sh", "-c", 'groff -man -ww -z "$0" 2>&1', share / f"man/man1/{name}.1") == ""
    pages = [(share / "man/man1/uovo-cli.1").read_text().replace("\\-", "-"),
             (TOP / "docs/command-line.md").read_text()]
    for command in re.findall(r"^  (\w+)", run(cli, "--help"), re.MULTILINE):
        options = set(re.findall(r"--[a-z][a-z-]*", run(cli, command, "--help")))
        for word in {command} | {option for option in options if not option.startswith("--help")}:
            assert all(word in page for page in pages), f"{word} is not documented"


def check_completion():
    def complete(*words):
        script = ('. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _uovo_complete "$1"; '
                  'echo "${COMPREPLY[@]}"')
        return run("bash", "-c", script, share / "bash-completion/completions/uovo-cli", *words,
                   env=dict(os.environ, PATH=f"{cli.parent}:{os.environ['PATH']}")).split()

    assert complete("uovo-cli", "sti") == ["stiffness"]
    assert complete("uovo-cli", "solve", "kep") == ["kepler"]
    assert complete("uovo-cli", "solve", "kepler", "--method", "hb") == ["hbvm"]
    assert complete("uovo-cli", "plot", "kepler", "--vi") == ["--view"]
    assert complete("uovo-cli", "plot", "kepler", "--view", "poi") == ["poincare"]


def italian():
    if not os.path.exists("it_IT.UTF-8"):
        run("localedef", "-i", "it_IT", "-f", "UTF-8", f"{scratch.name}/it_IT.UTF-8")
    return dict(os.environ, LOCPATH=scratch.name, LC_ALL="it_IT.UTF-8")


def check_comma_locale():
    """Italian writes 0,5. Files and machine output must not."""
    pathlib.Path("decay.uovo").write_text("y' = -0.5*y\ny(0) = 1.5\nt in [0, 2.5]\n")
    solve = (cli, "solve", "decay.uovo", "--method", "rk4", "--h", "0.25")
    assert run(*solve, "--csv", "-", env=italian()) == run(*solve, "--csv", "-")
    assert json.loads(run(*solve, "--json", env=italian()))["runs"][0]["t_end"] == 2.5
    run(cli, "plot", "decay.uovo", "-o", "decay.svg", env=italian())
    assert not re.search(r'width="\d+,', pathlib.Path("decay.svg").read_text())


def check_translations():
    assert "Orbita di Keplero" in run(cli, "list", "examples", env=italian())
    lesson = run(cli, "convert", "lesson-miller", env=italian())
    assert "algoritmo di Miller" in lesson and "recurrence" not in lesson
    run(cli, "plot", "lesson-dahlquist", "--lesson-step", "4", "-o", "roots.png", env=italian())


def check_window_starts():
    script = ('"$0" pendulum & timeout 120 xdotool search --sync --name Pendolo; found=$?; '
              'kill $! && exit $found')
    run(TOP / "build-aux/headless", "sh", "-c", script, cli.with_name("uovo"), env=italian())


sys.exit(report([(f"/install/{check.__name__[6:].replace('_', '-')}", check) for check in (
    check_desktop_file, check_metainfo, check_mime_types, check_schema, check_man_pages,
    check_completion, check_comma_locale, check_translations, check_window_starts)]))
