"""Enterprise SONiC, from Dell and Broadcom, through its own command line."""

from dataclasses import replace

from a3_nornir.lldp.platforms import linux

PLATFORM = replace(
    linux.PLATFORM,
    name="dell_sonic",
    aliases=(
        *("enterprise_sonic", "dell_enterprise_sonic", "broadcom_sonic"),
        "dellemc.enterprise_sonic.sonic",
    ),
    device_type="dell_sonic",
    settings=("terminal length 0",),
    enter_cli="sonic-cli",
    commands=("show lldp neighbor", "show lldp table"),
    last_resort=None,
    identity_command=None,
    state_command="show interface status",
    optics_commands=(),
    management_ports=r"eth0|Management ?\d+",
)
