"""Every text in the source has a translation in each language, and every translation is used."""

import ast
import re
import string
from functools import cache
from pathlib import Path

import pytest

from engine.base import i18n

ROOT = Path(__file__).parent.parent
TEXT_ARGUMENTS = {"tr": 1, "mark": 1, "trn": 2}

pytestmark = pytest.mark.parametrize("code", [code for code in i18n.LANGUAGES if code != "en"])


@cache
def texts_in_source():
    texts = {}
    for path in [*ROOT.glob("engine/**/*.py"), *ROOT.glob("app/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
                for argument in node.args[: TEXT_ARGUMENTS.get(node.func.id, 0)]:
                    assert not isinstance(argument, ast.JoinedStr), f"f-string in {path}:{node.lineno}"
                    if isinstance(argument, ast.Constant):
                        texts[argument.value] = path.relative_to(ROOT).as_posix()
    return texts


def names_in(text):
    """Placeholders, argparse's too, and the options that a text tells the user to type."""
    others = re.findall(r"%(?:\(\w+\))?[sr]\b|--[a-z][a-z0-9-]+", text)
    return {name for _, name, _, _ in string.Formatter().parse(text) if name} | set(others)


def test_every_text_is_translated(code):
    translated = i18n.catalogue(code)
    missing = [f"{path}: {text}" for text, path in texts_in_source().items() if not translated.get(text)]
    assert not missing, "\n".join(missing)


def test_every_translation_is_used(code):
    unused = sorted(set(i18n.catalogue(code)) - set(texts_in_source()))
    assert not unused, "\n".join(unused)


def test_translations_keep_their_placeholders_and_options(code):
    translated = i18n.catalogue(code)
    assert translated
    assert [text for text in translated if names_in(text) != names_in(translated[text])] == []
