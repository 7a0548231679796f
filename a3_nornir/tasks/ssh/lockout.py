"""Keeps a wrong password from being tried on every switch, which would lock the account."""

import os
import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import TypeVar
from weakref import WeakKeyDictionary

from nornir.core import Nornir

from a3_nornir.tasks.ssh.failures import SettingError, SwitchError
from a3_nornir.text import listed, natural_key

MOST_REFUSALS = 3
# How long a switch holds back for others that should be tried first, and that may be down.
_PATIENCE_SECONDS = 3.0

_Item = TypeVar("_Item")


def in_trial_order(
    items: Iterable[_Item], kind: Callable[[_Item], tuple[object, object]]
) -> list[_Item]:
    """Unlike switches first, by platform and role, and from the ends and middle of each kind.

    Where only a part of a fabric accepts a login, the few tries then most likely reach that part.
    """
    groups: dict[object, dict[object, list[_Item]]] = defaultdict(lambda: defaultdict(list))
    for item in items:
        platform, role = kind(item)
        groups[str(platform)][str(role)].append(item)

    def spread(alike: list[_Item]) -> list[_Item]:
        last = len(alike) - 1
        return [alike[n] for n in dict.fromkeys((last, 0, last // 2, *range(last)))]

    def in_turns(lists: Iterable[list[_Item]]) -> list[_Item]:
        turns = zip_longest(*sorted(lists, key=len, reverse=True))
        return [item for turn in turns for item in turn if item is not None]

    return in_turns(in_turns(map(spread, roles.values())) for roles in groups.values())


def _most_refusals() -> int:
    text = os.environ.get("A3_SSH_REFUSALS") or str(MOST_REFUSALS)
    if not text.isdecimal() or not int(text):
        raise SettingError(f"A3_SSH_REFUSALS should be a whole number above 0, not {text!r}")
    return int(text)


@dataclass
class _Account:
    """One set of credentials. The first four fields are about the current poll."""

    accepted: bool = False
    waiting: set[str] = field(default_factory=set)
    trying: set[str] = field(default_factory=set)
    refusers: set[str] = field(default_factory=set)
    ever_accepted: bool = False
    earlier_refusers: set[str] = field(default_factory=set)

    @property
    def blocked(self) -> bool:
        return not self.accepted and len(self.refusers) >= _most_refusals()


Credentials = tuple[str, Hashable]
"""A user name, and whatever tells its passwords and keys apart."""


class LoginGuard:
    """Lets credentials go to only a few switches until one of them accepts."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._accounts: dict[Credentials, _Account] = defaultdict(_Account)
        self._ranks: dict[str, int] = {}
        self._awaited: set[str] = set()

    def start_poll(self, hosts: Sequence[str] = ()) -> None:
        """Make all credentials prove themselves again, on the first of these hosts if they answer.

        A password can expire between polls.
        """
        with self._changed:
            self._ranks = {name: rank for rank, name in enumerate(hosts)}
            self._awaited = set(hosts[: _most_refusals()])
            for account in self._accounts.values():
                if account.accepted:
                    account.earlier_refusers |= account.refusers
                account.accepted, account.refusers = False, set()

    def check(self, credentials: Credentials) -> None:
        """Refuse credentials that are not to be tried any more."""
        with self._changed:
            if self._accounts[credentials].blocked:
                raise SwitchError(
                    f"not tried, since the first {_most_refusals()} switches refused the login"
                )

    def admit(self, credentials: Credentials, host: str) -> None:
        """Wait until the credentials may be sent to this host."""
        with self._changed:
            account = self._accounts[credentials]
            is_first_choice = host in self._awaited
            self.excuse(host)
            if host in account.earlier_refusers:
                return

            def has_turn() -> bool:
                has_room = len(account.trying | account.refusers) < _most_refusals()
                first = min(account.waiting, key=lambda name: (self._ranks.get(name, 0), name))
                return account.accepted or account.blocked or (has_room and host == first)

            if not is_first_choice:
                self._changed.wait_for(
                    lambda: account.accepted or not self._awaited, _PATIENCE_SECONDS
                )
            account.waiting.add(host)
            self._changed.wait_for(has_turn)
            account.waiting.remove(host)
            self._changed.notify_all()
            self.check(credentials)
            account.trying.add(host)

    def excuse(self, host: str) -> None:
        """Nobody need hold back for this host any longer."""
        with self._changed:
            if host in self._awaited:
                self._awaited.remove(host)
                self._changed.notify_all()

    def settle(self, credentials: Credentials, host: str, accepted: bool | None) -> None:
        """Note how a login ended. None is for one that failed for another reason."""
        with self._changed:
            account = self._accounts[credentials]
            account.trying.discard(host)
            if accepted:
                account.accepted = account.ever_accepted = True
                account.earlier_refusers.discard(host)
            elif accepted is False and host not in account.earlier_refusers:
                account.refusers.add(host)
            self._changed.notify_all()

    @property
    def ever_accepted(self) -> bool:
        """Whether any login has worked, in this poll or an earlier one."""
        return any(account.ever_accepted for account in self._accounts.values())

    def complaint(self) -> str | None:
        """What to tell the user if this poll shows that the credentials themselves are wrong."""
        if any(account.accepted for account in self._accounts.values()):
            return None
        for (username, _), account in self._accounts.items():
            if account.blocked or (account.refusers and not account.ever_accepted):
                names = listed(sorted(account.refusers, key=natural_key))
                stopped = ", so no more were tried" if account.blocked else ""
                return (
                    f"SSH authentication failed for user {username!r} on {names}, and no switch "
                    f"accepted the login{stopped}; check the password or key (A3_SSH_USERNAME, "
                    "A3_SSH_PASSWORD, A3_SSH_KEY_FILE or the Nornir inventory)"
                    + ". If other switches take this login, raise A3_SSH_REFUSALS"
                    * account.blocked
                )
        return None


_lock = threading.Lock()
_guards: WeakKeyDictionary[object, LoginGuard] = WeakKeyDictionary()


def guard_of(nornir: Nornir) -> LoginGuard:
    """The guard that a Nornir shares with those filtered from it, as they share its runner."""
    with _lock:
        return _guards.setdefault(nornir.runner, LoginGuard())
