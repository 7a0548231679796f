"""Serves the lab's switches, and the platforms that it lacks with the answers of our samples."""

from a3_nornir.lab.switches.__main__ import main
from a3_nornir.lab.switches.vendors import VENDORS
from a3_nornir.lab.switches.vendors.vendor import Vendor
from a3_nornir.lldp import get_platform
from tests.lldp import samples

IDENTITY = "Chassis ID : 02:AA\nSystem name : leaf1"
ALONE = "Global status of LLDP: Enable\nThe current number of LLDP neighbors: 0\n"
SRL_SETTINGS = "environment complete-on-space false", "environment cli-engine type basic"

# By name: the platform, and the answers to its commands in order. None is a refusal.
SWITCHES = {
    "ios": ("cisco_ios", [samples.IOS]),
    "old-ios": ("cisco_ios", [samples.OLD_IOS, samples.IOS_TABLE]),
    "xe": ("cisco_xe", [samples.IOS]),
    "xr": ("cisco_xr", [samples.XR]),
    "srl": ("nokia_srl", [samples.SRL]),
    "sros": ("nokia_sros", [samples.SROS]),
    "dell": ("dell_os10", [samples.DELL]),
    "dell-without-xml": ("dell_os10", [None, samples.DELL_DETAIL]),
    "dell-os9": ("dell_os9", [samples.OS9]),
    "dell-sonic": ("dell_sonic", [None, samples.ENTERPRISE_SONIC]),
    "huawei": ("huawei", [samples.HUAWEI]),
    "comware": ("hp_comware", [samples.COMWARE]),
    "comware-5": ("hp_comware", [None, samples.COMWARE_5]),
    "comware-alone": ("hp_comware", [*[samples.Sample("", [])] * 3, samples.Sample(ALONE, [])]),
    "aruba": ("aruba_aoscx", [samples.ARUBA]),
    "onyx": ("mellanox_mlnxos", [samples.ONYX]),
}
PAGERS = {
    "huawei": ("  ---- More ----", "\x1b[42D" + " " * 42 + "\x1b[42D"),
    "hp_comware": ("---- More ----", "\r\r               \r"),
    "aruba_aoscx": ("-- MORE --, next page: Space, next line: Enter, quit: q", "\r\x1b[K"),
    "nokia_sros": ("Press any key to continue (Q to quit)", "\0\r" + " " * 38 + "\r"),
    "mellanox_mlnxos": ("\x1b[7mlines 1-12 \x1b[27m\x1b[K", "\r\x1b[K"),
}


def vendor(platform, answers):
    declared = get_platform(platform)
    pairs = zip(declared.commands, answers, strict=False)
    return Vendor(
        port=str,
        management_port="",
        prompt=samples.PROMPTS[platform].replace("{", "{{").replace("}", "}}"),
        settings=dict.fromkeys(declared.settings or SRL_SETTINGS, ""),
        neighbors={
            command: lambda _, text=answer.text: text.removesuffix("\n")
            for command, answer in pairs
            if answer
        },
        identity={declared.identity_command: lambda _: IDENTITY},
        refusal=lambda _: "% Unrecognized command",
        lldp_off="",
        **dict(zip(("pager", "erasure"), PAGERS.get(platform, ()), strict=False)),
    )


if __name__ == "__main__":
    VENDORS.update({name: vendor(*switch) for name, switch in SWITCHES.items()})
    main()
