"""Every error that A3 raises on purpose. Each message names the cause and the place."""

import re


class A3Error(Exception):
    """The root of A3's errors. Scripts and reports tell them apart by `code`."""

    code = "error"

    def __init_subclass__(cls) -> None:
        """`LldpOffError` has the code `lldp-off`."""
        name = cls.__name__.removesuffix("Error").replace("NetBox", "Netbox")
        cls.code = re.sub(r"(?<=.)(?=[A-Z])", "-", name).lower()


class InputError(A3Error):
    """A file, option or setting is wrong."""


class BlueprintError(InputError):
    """A blueprint is not valid, or is past a size limit."""


class OutputError(InputError):
    """A switch's output is not a whole list of LLDP neighbours."""


class PastBoundError(InputError):
    """A fabric has more faults than the chosen algorithm is exact for."""


class AddressingError(InputError):
    """A pool is full, or a scheme does not fit a blueprint."""


class MissingExtraError(InputError):
    """A command needs packages that are not installed."""


class LabError(A3Error):
    """The lab could not start, or is not in the state that a command needs."""


class NetBoxError(A3Error):
    """NetBox could not be reached, failed or refused. `status` is a refusal's HTTP status."""

    status: int | None = None


class NetBoxDownError(NetBoxError):
    """NetBox could not be reached or failed, so the same request may work later."""
