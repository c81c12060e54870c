"""XLSX, XLS and ODS workbooks."""

import io
import re
import zipfile

from engine.base.errors import InputError
from engine.base.i18n import tr
from engine.tables.decoding import unknown_format
from engine.tables.grid import Grid, check_cells, rows_from, typed_cells

_XLSX_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Za-z]{1,7})(\d{1,10})"[^<>]*(?<!/)>')
_ODS_PART = re.compile(rb"<table:(?:covered-)?table(-row|-cell|)(?=[\s/>])([^<>]*)>")
_ODS_REPEAT = re.compile(rb'number-(?:rows|columns)-repeated="(\d{1,15})')
_CHUNK_BYTES = 4_000_000


def grids_from_workbook(data: bytes) -> list[Grid]:
    """A grid for each sheet, the visible ones first."""
    import python_calamine as calamine

    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet]
        grids, cells = [], 0
        for about in sorted(sheets, key=lambda sheet: sheet.visible != calamine.SheetVisibleEnum.Visible):
            sheet = book.get_sheet_by_name(about.name)
            check_cells(cells := cells + sheet.height * sheet.width)
            rows = rows_from(map(typed_cells, sheet.to_python()), first=(sheet.start or (0, 0))[0] + 1)
            grids.append(Grid(rows, about.name))
    except calamine.PasswordError:
        raise locked_file() from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in the library's Rust code is no `Exception`.
        raise unknown_format() from None
    return grids


def locked_file() -> InputError:
    return InputError(tr("The file is protected by a password."), tr("Save a copy without one."))


def check_extent(archive: zipfile.ZipFile) -> None:
    """Refuse a far-flung cell beforehand: the library reserves memory for all the cells up to it."""
    for name in archive.namelist():
        if name == "content.xml":
            _check_ods(archive.read(name))
        elif "worksheets/" in name.lower():
            _check_xlsx(archive, name)


def _check_xlsx(archive: zipfile.ZipFile, name: str) -> None:
    rows = columns = 0
    rest = b""
    with archive.open(name) as file:
        while chunk := file.read(_CHUNK_BYTES):
            cells = _XLSX_CELL.findall(rest + chunk)
            rows = max(rows, *{int(row) for _, row in cells}, 0)
            columns = max(columns, *map(_column_number, {letters for letters, _ in cells}), 0)
            check_cells(rows * columns)
            rest = chunk[-200:]


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _check_ods(content: bytes) -> None:
    row = column = columns = 0
    for part in _ODS_PART.finditer(content):
        repeat = int(found[1]) if (found := _ODS_REPEAT.search(part[2])) else 1
        if part[1] == b"-row":
            row, column = row + repeat, 0
        elif part[1] == b"-cell":
            column += repeat
            if b"office:value" in part[2]:
                columns = max(columns, column)
                check_cells(row * columns)
        else:
            row = columns = 0
