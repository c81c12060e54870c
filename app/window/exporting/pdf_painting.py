"""Drawing a page of one of Coleta's own PDFs with a painter, as text and lines.

Qt can show a PDF only as pictures, which are slow to send to a printer and blur its small print. This
replays the few operators that reportlab writes for our pages. Any other is a fault, so that none is missed.
"""

import re
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from pypdf import PageObject
from pypdf.generic import ContentStream
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QImage, QPainter, QPainterPath, QPen, QTransform

from engine.export.pdf.document import BOLD, font_file

_EM = 100
"""The size in pixels at which text is set, before it is scaled to its own."""
_CAPS = (Qt.PenCapStyle.FlatCap, Qt.PenCapStyle.RoundCap, Qt.PenCapStyle.SquareCap)
_JOINS = (Qt.PenJoinStyle.MiterJoin, Qt.PenJoinStyle.RoundJoin, Qt.PenJoinStyle.BevelJoin)
_PAINTING = {b"S", b"f", b"f*", b"B", b"B*", b"n"}


@dataclass
class _Look:
    stroke: QColor = field(default_factory=lambda: QColor("black"))
    fill: QColor = field(default_factory=lambda: QColor("black"))
    width: float = 1.0
    cap: int = 0
    join: int = 0
    dashes: tuple[float, ...] = ()
    font: str = ""
    size: float = 0.0
    leading: float = 0.0


def paint_page(painter: QPainter, page: PageObject, target: QRectF) -> None:
    box = page.mediabox
    painter.save()
    painter.translate(target.bottomLeft())
    painter.scale(target.width() / box.width, -target.height() / box.height)
    _Player(painter, page).play(page.get_contents())
    painter.restore()


class _Player:
    def __init__(self, painter: QPainter, page: PageObject) -> None:
        self._painter, self._page = painter, page
        self._resources: Any = page["/Resources"]
        self._looks = [_Look()]
        self._path, self._clips = QPainterPath(), False
        self._line, self._pen_x = QTransform(), 0.0
        self._letters: dict[str, dict[int, str]] = {}

    def play(self, stream: Any) -> None:
        for operands, operator in stream.operations:
            if not (
                self._trace(operator, operands)
                or self._set(operator, operands)
                or self._write(operator, operands)
            ):
                raise NotImplementedError(operator)

    def _trace(self, operator: bytes, operands: list[Any]) -> bool:
        match operator:
            case b"m":
                self._path.moveTo(*map(float, operands))
            case b"l":
                self._path.lineTo(*map(float, operands))
            case b"c":
                self._path.cubicTo(*map(float, operands))
            case b"re":
                self._path.addRect(*map(float, operands))
            case b"h":
                self._path.closeSubpath()
            case b"W" | b"W*":
                self._clips = True
            case b"Do":
                self._place(self._resources["/XObject"][operands[0]])
            case _ if operator in _PAINTING:
                self._paint(operator)
            case _:
                return False
        return True

    def _set(self, operator: bytes, operands: list[Any]) -> bool:
        look = self._looks[-1]
        match operator:
            case b"q":
                self._painter.save()
                self._looks.append(replace(look))
            case b"Q":
                self._painter.restore()
                self._looks.pop()
            case b"cm":
                self._painter.setTransform(QTransform(*map(float, operands)), True)
            case b"RG":
                look.stroke = QColor.fromRgbF(*map(float, operands))
            case b"rg":
                look.fill = QColor.fromRgbF(*map(float, operands))
            case b"gs":
                pass  # Transparency is left out: a printer would be sent a picture of whatever lies under it.
            case b"w":
                look.width = float(operands[0])
            case b"J":
                look.cap = int(operands[0])
            case b"j":
                look.join = int(operands[0])
            case b"d":
                look.dashes = tuple(map(float, operands[0]))
            case _:
                return False
        return True

    def _write(self, operator: bytes, operands: list[Any]) -> bool:
        look = self._looks[-1]
        match operator:
            case b"BT" | b"ET" | b"Tm":
                self._line, self._pen_x = QTransform(*map(float, operands)), 0.0
            case b"Td" | b"T*":
                self._line.translate(*map(float, operands or (0, -look.leading)))
                self._pen_x = 0.0
            case b"TL":
                look.leading = float(operands[0])
            case b"Tf":
                look.font, look.size = operands[0], float(operands[1])
            case b"Tj":
                self._show(operands[0].original_bytes)
            case _:
                return False
        return True

    def _paint(self, operator: bytes) -> None:
        painter, path, look = self._painter, self._path, self._looks[-1]
        path.setFillRule(Qt.FillRule.OddEvenFill if operator.endswith(b"*") else Qt.FillRule.WindingFill)
        if operator[:1] in b"fB":
            painter.fillPath(path, look.fill)
        if operator[:1] in b"SB":
            pen = QPen(look.stroke, look.width, Qt.PenStyle.SolidLine, _CAPS[look.cap], _JOINS[look.join])
            if look.dashes:
                pen.setDashPattern([length / look.width for length in look.dashes])
            painter.strokePath(path, pen)
        if self._clips:
            painter.setClipPath(path, Qt.ClipOperation.IntersectClip)
        self._path, self._clips = QPainterPath(), False

    def _show(self, codes: bytes) -> None:
        painter, look = self._painter, self._looks[-1]
        font = self._resources["/Font"][look.font]
        if look.font not in self._letters:
            pairs = re.findall(rb"<(\w\w)> <(\w{4,8})>", font["/ToUnicode"].get_data())
            self._letters[look.font] = {int(code, 16): chr(int(letter, 16)) for code, letter in pairs}
        words = "".join(self._letters[look.font].get(code) or "\ufffd" for code in codes).replace(
            "\0", "\ufffd"
        )
        painter.save()
        scale = look.size / _EM
        painter.setTransform(QTransform(scale, 0, 0, -scale, self._pen_x, 0) * self._line, True)
        painter.setFont(_font(bold=font["/BaseFont"].endswith(BOLD)))
        painter.setPen(look.fill)
        painter.drawText(QPointF(0, 0), words)
        painter.restore()
        self._pen_x += sum(font["/Widths"][code] for code in codes) * look.size / 1000

    def _place(self, thing: Any) -> None:
        """A form, such as the number of pages, or a chart's picture in the unit square."""
        self._set(b"q", [])
        if thing["/Subtype"] == "/Form":
            self.play(ContentStream(thing, self._page.pdf))
        else:
            width, height, pixels = thing["/Width"], thing["/Height"], thing.get_data()
            self._painter.setTransform(QTransform(1, 0, 0, -1, 0, 1), True)
            picture = QImage(pixels, width, height, 3 * width, QImage.Format.Format_RGB888)
            self._painter.drawImage(QRectF(0, 0, 1, 1), picture.copy())
        self._set(b"Q", [])


@cache
def _font(*, bold: bool) -> QFont:
    """The PDF's own face, with the same widths: no kerning, ligatures or hinting."""
    loaded = QFontDatabase.addApplicationFontFromData(font_file(bold=bold).read_bytes())
    font = QFont(QFontDatabase.applicationFontFamilies(loaded))
    font.setPixelSize(_EM)
    font.setBold(bold)
    font.setKerning(False)
    font.setFeature(QFont.Tag("liga"), 0)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
