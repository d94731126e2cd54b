"""How many processes can usefully run at once."""

import math
import os
from pathlib import Path

_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


def cores() -> int:
    """Return the cores that this process may use, within a container's quota."""
    if hasattr(os, "sched_getaffinity"):
        count = len(os.sched_getaffinity(0))
    else:
        count = os.cpu_count() or 1
    quota = min(map(_quota, _groups()), default=math.inf)
    return math.ceil(min(count, quota))


def _groups() -> list[Path]:
    """Return the folders of this process's control groups on Linux, and of all above them."""
    try:
        lines = _OWN_GROUPS.read_text().splitlines()
    except OSError:
        return []
    folders: list[Path] = []
    for line in lines:
        _, controllers, path = line.split(":", 2)
        own = Path(path.lstrip("/"))
        if controllers == "":  # Version 2 has one tree.
            folders += [_GROUPS / group for group in (own, *own.parents)]
        elif "cpu" in controllers.split(","):
            folders += [_GROUPS / "cpu" / group for group in (own, *own.parents)]
    return folders


def _quota(group: Path) -> float:
    """Return the cores' worth of time that a group may use. No limit is written max or −1."""
    try:
        if (group / "cpu.max").exists():
            allowed, period = (group / "cpu.max").read_text().split()
        else:
            allowed = (group / "cpu.cfs_quota_us").read_text()
            period = (group / "cpu.cfs_period_us").read_text()
        share = int(allowed) / int(period)
    except (OSError, ValueError):
        return math.inf
    if share <= 0:
        return math.inf
    return share
