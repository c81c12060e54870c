"""The options for door-to-door collection."""

from argparse import ArgumentParser


def add_options(parser: ArgumentParser) -> None:
    pass
