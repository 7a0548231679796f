"""How the simulated switches print their ports' states and light."""

from a3_nornir.lab.switches.frames import View
from a3_nornir.lab.switches.vendors.vendor import Printer
from a3_nornir.model.port_states import Link

_STATUS = {Link.UP: "connected", Link.DOWN: "notconnect", Link.DISABLED: "disabled"}
_ADMIN_AND_LINK = {Link.UP: "up    up", Link.DOWN: "up    down", Link.DISABLED: "down  down"}
_FLAGS = {
    Link.UP: "<BROADCAST,MULTICAST,UP,LOWER_UP> mtu 9216 state UP",
    Link.DOWN: "<NO-CARRIER,BROADCAST,MULTICAST,UP> mtu 9216 state DOWN",
    Link.DISABLED: "<BROADCAST,MULTICAST> mtu 9216 state DOWN",
}


def _listing(
    head: str, row: str, words: dict[Link, str], short: str = "Ethernet", width: int = 20
) -> Printer:
    def printed(view: View) -> str:
        rows = (
            row.format(
                n=number,
                port=port.replace("Ethernet", short),
                link=words[view.link(port)][:width],
                light=view.light(port),
                milliwatts=10 ** (view.light(port) / 10),
            )
            for number, port in enumerate(view.switch.ports, 2)
        )
        return head + "\n".join(rows)

    return printed


_STATUS_HEAD = "Port          Name      Status       Vlan      Duplex  Speed  Type\n"
_STATUS_ROW = "{port:<14}--        {link:<13}routed    full    100G   100GBASE-SR4"

EOS = {
    "show interfaces status": _listing(_STATUS_HEAD, _STATUS_ROW, _STATUS, "Et"),
    "show interfaces transceiver": _listing(
        "          Temp       Voltage   Current   Tx Power  Rx Power\n"
        "Port      (Celsius)  (Volts)   (mA)      (dBm)     (dBm)     Last Update\n",
        "{port:<10}31.20      3.28      6.90      -1.10     {light:<10.2f}0:00:02 ago",
        _STATUS,
        "Et",
    ),
}
NXOS = {
    "show interface status": _listing(_STATUS_HEAD, _STATUS_ROW, _STATUS, "Eth", 9),
    "show interface transceiver details": _listing(
        "",
        "{port}\n    transceiver is present\n"
        "  Rx Power     {light:.2f} dBm      2.00 dBm  -13.90 dBm\n",
        _STATUS,
    ),
}
JUNOS = {
    "show interfaces terse": _listing(
        "Interface               Admin Link Proto    Local\n",
        "{port:<24}{link}\n{port}.0              {link}   inet",
        _ADMIN_AND_LINK,
    ),
    "show interfaces diagnostics optics": _listing(
        "",
        "Physical interface: {port}\n"
        "    Laser receiver power  :  {milliwatts:.4f} mW / {light:.2f} dBm",
        _STATUS,
    ),
}
LINUX = {
    "ip link show": _listing(
        "1: lo: <LOOPBACK,UP,LOWER_UP> mtu 65536\n", "{n}: {port}: {link}", _FLAGS, width=99
    )
}


def transceiver(view: View, command: str) -> str | None:
    """Cumulus is asked about one port at a time."""
    for port in view.switch.ports:
        if command == f"nv show interface {port} transceiver":
            light = view.light(port)
            power = f"{10 ** (light / 10):.4f} mW / {light:.2f} dBm"
            return f"status : plugged_enabled\nch-1-rx-power : {power}"
    return None
