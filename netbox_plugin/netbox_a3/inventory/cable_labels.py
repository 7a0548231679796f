"""What NetBox says of the cable in each port, for the person who has to find it."""

from collections import defaultdict

from dcim.choices import CableTypeChoices
from django.db.models import Q, QuerySet
from utilities.choices import unpack_grouped_choices

_TYPES = dict(unpack_grouped_choices(CableTypeChoices.CHOICES))


def cable_labels(interfaces: QuerySet) -> dict[int, dict[str, str]]:
    """By device and port, such as `cable C12, Single-mode Fiber, 3 m`."""
    is_described = Q(cable__label__gt="") | Q(cable__type__gt="") | Q(cable__length__isnull=False)
    columns = (f"cable__{name}" for name in ("label", "type", "length", "length_unit"))
    labels: dict[int, dict[str, str]] = defaultdict(dict)
    rows = interfaces.filter(is_described).values_list("device", "name", *columns)
    for device, port, label, kind, length, unit in rows:
        parts = label and f"cable {label}", _TYPES.get(kind), length and f"{float(length):g} {unit}"
        labels[device][port] = ", ".join(map(str, filter(None, parts)))
    return labels
