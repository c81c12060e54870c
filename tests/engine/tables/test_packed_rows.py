from hypothesis import given
from hypothesis import strategies as st

from engine.tables.grid import rows_from, text_cells
from engine.tables.packed_rows import packed, packed_lines

LINES = st.lists(st.lists(st.sampled_from(["", " ", "a", " a", "7", "São  João", "x\ny"]), max_size=4))


@given(LINES)
def test_packed_rows_are_the_plain_rows(lines):
    plain = rows_from(map(text_cells, lines))
    for rows in (packed_lines(lines), packed(plain)):
        assert (list(rows), list(rows[1::2])) == (plain, plain[1::2])
        assert [rows.values[code] for code in rows.at([3, 0])] == [row.at(c) for row in plain for c in (3, 0)]
