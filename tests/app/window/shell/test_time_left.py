from app.window.shell.time_left import TimeLeft


def test_the_time_left_follows_the_pace_so_far():
    left = TimeLeft()
    reports = [(0, None), (5, 0.0), (5.5, 0.1), (9, 0.1), (25, 0.8), (305, 0.5), (315, 0.51), (316, None)]
    assert [left.after(*report) for report in reports] == [
        "",
        "",
        "",
        "about 40 s left",
        "about 5 s left",
        "",
        "about 8 min left",
        "",
    ]
