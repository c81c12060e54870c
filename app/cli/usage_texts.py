"""argparse's own headings and errors, in Coleta's language."""

import argparse

from engine.base.i18n import mark, tr

# Spelt as argparse spells them.
_TEXTS = (
    mark("usage: "),
    mark("options"),
    mark("positional arguments"),
    mark("argument %(argument_name)s: %(message)s"),
    mark("expected one argument"),
    mark("expected at least one argument"),
    mark("ignored explicit argument %r"),
    mark("invalid choice: %(value)r (choose from %(choices)s)"),
    mark("invalid %(type)s value: %(value)r"),
    mark("not allowed with argument %s"),
    mark("the following arguments are required: %s"),
    mark("unrecognized arguments: %s"),
)


def translate_argparse() -> None:
    """argparse passes its texts to gettext, but Python ships no translation of them."""
    vars(argparse)["_"] = lambda text: tr(text) if text in _TEXTS else text
