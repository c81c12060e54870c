"""What plans are called, in plain words."""

from engine.base.i18n import mark, tr
from engine.domain.plan import CURRENT, EDITED, FRONTIER

_PLANS = {
    "dm": (mark("Average day"), "DM", mark("Deterministic: plans as if every point held its average.")),
    "rob": (
        mark("Sampled average"),
        "Rob",
        mark("Bernardo and Pannek: plans on the average of sampled days, so it is close to DM."),
    ),
    "spr": (
        mark("Small margin"),
        "SPR",
        mark("Stochastic programming with recourse: adds each point's average excess."),
    ),
    "sd": (mark("Medium margin"), "SD", mark("Sörensen and Sevaux: adds each point's standard deviation.")),
    "mv": (mark("Large margin"), "MV", mark("Mean-variance: adds each point's variance. Seldom overflows.")),
    "rec": (
        mark("Recommended"),
        "",
        mark("Seeks the least distance, detours included, within the risk that you accept."),
    ),
    EDITED: (mark("Your edit"), "", mark("A plan that you changed by hand.")),
    CURRENT: (mark("Today's routes"), "", mark("The routes that the city drives now.")),
    FRONTIER: (mark("Alternative"), "", mark("The recommended plan at another level of risk.")),
}


def plan_name(key: str) -> str:
    return tr(_entry(key)[0])


def plan_abbreviation(key: str) -> str:
    """The paper's name for a model; empty for other plans."""
    return _entry(key)[1]


def plan_title(key: str) -> str:
    abbreviation = plan_abbreviation(key)
    return f"{plan_name(key)} ({abbreviation})" if abbreviation else plan_name(key)


def plan_explanation(key: str) -> str:
    return tr(_entry(key)[2])


def _entry(key: str) -> tuple[str, str, str]:
    return _PLANS[FRONTIER if key.startswith(FRONTIER) else key]
