"""The words for what a trial counts: death, unless the user names another endpoint."""

import re
from dataclasses import dataclass

_DEATH = re.compile(
    r"os|(overall )?survival( \(os\))?|life|(all.cause |any |overall |total )?(death|deaths|mortality)"
    r"|(time to )?death( from any cause)?",
    re.IGNORECASE,
)
# "Progression-free survival", "time to relapse" and "PFS" name a time. Anything else, such as "stroke", is an event.
_TIME = re.compile(r"\b(survival|free|time|duration|[a-z]{1,3}fs\d?|pfs\d|os|dss|css|ttp|ttf|dor)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Endpoint:
    """An endpoint by the user's name for it, which is empty for plain death."""

    name: str = ""

    @property
    def is_death(self) -> bool:
        """True when the endpoint is death from any cause, whatever it is called."""
        return not self.name or bool(_DEATH.fullmatch(self.name))

    @property
    def _names_a_time(self) -> bool:
        return bool(_TIME.search(self.name))

    @property
    def time(self) -> str:
        """This is what treatment may add: "life", "progression-free survival" or "time free of stroke"."""
        if self._names_a_time:
            return self.name
        return "life" if self.is_death else f"time free of {self.name}"

    @property
    def after_days(self) -> str:
        """This follows "40 days": "of life", "of progression-free survival" or "free of stroke"."""
        if self.is_death or self._names_a_time:
            return f"of {self.time}"
        return f"free of {self.name}"

    @property
    def event(self) -> str:
        """This is the noun for what ends that time."""
        return "death" if self.is_death else "event"

    @property
    def died(self) -> str:
        """This is the verb in "controls died twice as fast"."""
        return "died" if self.is_death else "had events"

    @property
    def alive(self) -> str:
        """This describes those who have not yet reached the endpoint."""
        return "alive" if self.is_death else "event-free"


DEATH = Endpoint()
