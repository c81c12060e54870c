"""Every text in the window is translated, and a planner's own text stays text."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence, QTextDocumentFragment
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QLabel, QTabBar, QTableView, QToolButton, QWidget

from app.state import edits
from app.system.preferences import chosen_language
from engine.base import i18n

QTS_OWN = ("QDateEdit", "QWebEngineView")
NATIVE = QKeySequence.SequenceFormat.NativeText
PROPERTIES = (
    "text",
    "title",
    "toolTip",
    "placeholderText",
    "plainText",
    "specialValueText",
    "accessibleName",
)
SAME_IN_ANY_LANGUAGE = (
    "kg km min t m h DM Rob SPR SD MV Coleta English Português Español Brasil La Serena Teresina OK R"
)
FROM_QT_AND_BABEL = "Cancelar Ctrl Shift F E P seg ter qua qui sex sáb dom"


def cells(view):
    model, roles = view.model(), (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
    for column in range(model.columnCount() if isinstance(view, QTableView) else 1):
        for role in roles:
            yield model.headerData(column, Qt.Orientation.Horizontal, role)
            yield from (model.index(row, column).data(role) for row in range(model.rowCount()))


def texts_in(root):
    for part in [*root.findChildren(QWidget), *root.findChildren(QAction)]:
        if any(each.inherits(kind) for each in ancestry(part) for kind in QTS_OWN):
            continue
        if isinstance(part.parent(), QTabBar):
            continue
        action = part.defaultAction() if isinstance(part, QToolButton) else part
        keys = action.shortcut().toString(NATIVE) if isinstance(action, QAction) else ""
        yield from (str(part.property(name) or "").removesuffix(f"({keys})") for name in PROPERTIES)
        if isinstance(part, QTabBar):
            yield from map(part.tabText, range(part.count()))
        elif isinstance(part, QComboBox):
            yield from map(part.itemText, range(part.count()))
        elif isinstance(part, QAbstractItemView) and not part.inherits("QHeaderView"):
            yield from cells(part)


def ancestry(part):
    while part:
        yield part
        part = part.parent()


def untranslated(texts, project):
    """The words that stand outside the brackets of the test's translation."""
    own = [
        text for place in edits.places(project).values() for text in (place.name, place.address, place.notes)
    ]
    known = set(re.findall(r"[^\W\d]+", " ".join([SAME_IN_ANY_LANGUAGE, FROM_QT_AND_BABEL, *own])))
    words = set()
    for text in filter(lambda text: isinstance(text, str), texts):
        text, count = QTextDocumentFragment.fromHtml(text).toPlainText() if "<qt>" in text else text, 1
        while count:
            text, count = re.subn("⟦[^⟦⟧]*⟧", " ", text)
        words.update(re.findall(r"[^\W\d]+", text))
    return words - known


def test_no_text_in_the_window_escapes_translation(open_window, monkeypatch):
    bracketed = {text: f"⟦{text}⟧" for text in i18n.catalogue("pt_BR")}
    monkeypatch.setattr(i18n, "catalogue", lambda _: bracketed)
    i18n.set_language("pt_BR")
    planner, texts = open_window(), []
    assert planner.sidebar.roads.tall.text() == "3,5 m"

    def look(dialog=None):
        texts.extend(texts_in(dialog or planner.window))
        texts.extend(heading.summary for heading in planner.sidebar.headings.values())
        texts.append(
            planner.ask_map("document.body.innerText + coleta.layer.places.map((p) => p.tip).join()")
        )
        texts.extend(planner.ask_map("[...document.querySelectorAll('[title]')].map((each) => each.title)"))
        if dialog:
            dialog.reject()

    look()
    planner.hurry()
    planner.plan()
    look()
    planner.session.select([planner.project.points[0].id])
    planner.dialogs.expect(look, look)
    planner.places.edit.trigger()
    planner.window.commands.rates.trigger()
    planner.places.skip.trigger()
    planner.tools.choose("street")
    planner.settle()
    look()
    assert sorted(untranslated(texts, planner.project)) == []
    QLabel("Forgotten", planner.window)
    assert untranslated(texts_in(planner.window), planner.project) == {"Forgotten"}


def test_switching_language_keeps_the_work_and_translates_the_results(planned):
    project, verdict = planned.project, planned.results.comparison.verdict.text()
    planned.click_cell(planned.results.comparison.table, 0)
    planned.window.menus.languages["pt_BR"].trigger()
    planned.settle()
    assert (planned.project, planned.session.shown, chosen_language()) == (project, "dm", "pt_BR")
    assert planned.window.tool_bar.plan.text() == "Pla&nejar"
    assert planned.results.comparison.verdict.text() not in ("", verdict)
    assert "," in planned.results.comparison.table.item(0, 1).text()
    assert planned.sidebar.roads.tall.text() == "3,5 m"
    assert planned.window.minimumSizeHint().width() <= 1366
    assert planned.window.commands.undo.isEnabled()


def test_markup_in_a_name_stays_text(planner):
    name, point = "<img src=x onerror=alert(1)><b>{{x}}</script>", planner.project.points[0]
    planner.session.edit("", edits.change_places, [point.id], name=name)
    tip = planner.sidebar.points.model.index(1, 0).data(Qt.ItemDataRole.ToolTipRole)
    assert name in QTextDocumentFragment.fromHtml(tip).toPlainText()
    planner.qtbot.mouseMove(planner.maps.planned.view.focusProxy(), spot := planner.pixel(point))
    planner.drag_on_map(spot, spot)
    planner.wait(lambda: name in planner.ask_map("document.querySelector('.tip').textContent"))
    assert planner.ask_map("document.querySelector('.tip').children.length") == 0
