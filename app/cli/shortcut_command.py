"""`coleta shortcut`."""

from argparse import Namespace

from app.cli import terminal
from app.system.shortcut import create_shortcut
from engine.base.progress import Progress


def run(options: Namespace, progress: Progress) -> None:
    terminal.write([f"{create_shortcut()}\n"])
