"""Reading a PDF back: its words, and where each piece of text lies on its page."""

import io

import numpy as np
import shapely
from pypdf import PdfReader


def pages_of(content):
    return PdfReader(io.BytesIO(content)).pages


def words_of(content):
    return " ".join(" ".join(page.extract_text() for page in pages_of(content)).split())


def layout_faults(content):
    """Each piece of text that leaves the printable area or runs into another."""
    faults = []
    for number, page in enumerate(pages_of(content), 1):
        texts, shapes = zip(*_text_shapes(page), strict=True)
        printable = shapely.box(35, 18, float(page.mediabox.width) - 35, float(page.mediabox.height) - 18)
        faults += [(number, texts[k]) for k in np.flatnonzero(~shapely.contains(printable, shapes))]
        pairs = shapely.STRtree(shapes).query(shapes, predicate="intersects").T
        faults += [(number, texts[a], texts[b]) for a, b in pairs if a < b]
    return faults


def _text_shapes(page):
    fonts = page["/Resources"]["/Font"]
    saved, matrix = [], np.eye(3)
    for operands, operator in page.get_contents().operations:
        match operator:
            case b"q":
                saved.append(matrix)
            case b"Q":
                matrix = saved.pop()
            case b"cm":
                matrix = _matrix(*operands) @ matrix
            case b"BT":
                line, x = np.eye(3), 0
            case b"Tm":
                line, x = _matrix(*operands), 0
            case b"Td":
                line, x = _matrix(1, 0, 0, 1, *operands) @ line, 0
            case b"TL":
                leading = float(operands[0])
            case b"T*":
                line, x = _matrix(1, 0, 0, 1, 0, -leading) @ line, 0
            case b"Tf":
                font, size = fonts[operands[0]], float(operands[1])
            case b"Tj" if codes := operands[0].original_bytes:
                end = x + sum(font["/Widths"][code] for code in codes) * size / 1000
                box = shapely.get_coordinates(shapely.box(x + 0.1, -0.2 * size, end - 0.1, 0.76 * size))
                yield codes, shapely.Polygon((np.column_stack([box, np.ones(5)]) @ line @ matrix)[:, :2])
                x = end


def _matrix(a, b, c, d, e, f):
    return np.array([[a, b, 0], [c, d, 0], [e, f, 1]], float)


def numbers_on(drawing):
    """The stops that a map numbers. A halt's badge gives a range."""
    ranges = (b.words.rstrip("▲↶").split("–") for b in drawing.labels.badges if b.look in ("stop", "fill"))
    return {number for ends in ranges for number in range(int(ends[0]), int(ends[-1]) + 1)}
