"""Asking a public server politely, and putting its failures into words."""

import math
import time
from collections.abc import Callable
from email.utils import parsedate_to_datetime
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from engine.base.errors import DownloadError
from engine.base.i18n import tr
from engine.base.progress import Progress

if TYPE_CHECKING:
    import requests

Answer = TypeVar("Answer")

_BUSY = (429, 503, 504)
_LONGEST_PAUSE_SECONDS = 300


class Patience(NamedTuple):
    reply_seconds: float = 180
    pause_seconds: float = 30
    """After a busy reply that does not itself say how long to wait."""
    attempts: int = 3


USUAL_PATIENCE = Patience()


def ask(request: Callable[[], Answer], patience: Patience, progress: Progress) -> Answer:
    """Make a request that raises on a bad status. While the server is busy, wait visibly and repeat it."""
    import requests
    import truststore

    # A city's firewall signs what it inspects, with a certificate that only the system knows.
    truststore.inject_into_ssl()
    attempt = 1
    while True:
        try:
            return request()
        except requests.HTTPError as error:
            _wait(_pause_after(error.response, attempt, patience), progress)
            attempt += 1
        except requests.exceptions.SSLError:
            cause = tr(
                "No secure connection was made. If a firewall inspects the traffic, its certificate must be "
                "installed on this computer."
            )
            raise DownloadError(cause) from None
        except requests.exceptions.ProxyError:
            raise DownloadError(tr("The proxy cannot be reached, or refused the request.")) from None
        except requests.Timeout:
            raise DownloadError(tr("The server did not answer in time.")) from None
        except (requests.exceptions.ChunkedEncodingError, requests.JSONDecodeError):
            raise unreadable_reply() from None
        except requests.RequestException:
            raise DownloadError(
                tr("The server cannot be reached; the internet connection may be down.")
            ) from None


def unreadable_reply() -> DownloadError:
    return DownloadError(tr("The server's reply was empty, cut short or not what was asked for."))


def _pause_after(response: "requests.Response | None", attempt: int, patience: Patience) -> float:
    assert response is not None
    if response.status_code not in _BUSY:
        raise DownloadError(
            tr("The server refused the request (HTTP {status}).", status=response.status_code)
        )
    pause = _retry_after(response.headers.get("Retry-After", ""), patience.pause_seconds)
    if attempt >= patience.attempts or pause > _LONGEST_PAUSE_SECONDS:
        raise DownloadError(tr("The server is too busy (HTTP {status}).", status=response.status_code))
    return pause


def _retry_after(header: str, usual: float) -> float:
    """The header holds either seconds or a date."""
    try:
        return (
            float(header) if header.isdecimal() else parsedate_to_datetime(header).timestamp() - time.time()
        )
    except (ValueError, OverflowError):
        return usual


def _wait(seconds: float, progress: Progress) -> None:
    for left in range(max(math.ceil(seconds), 1), 0, -1):
        progress.report(tr("The server is busy. Trying again in {seconds} s", seconds=left))
        progress.wait(1)
