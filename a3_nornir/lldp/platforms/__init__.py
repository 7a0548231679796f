"""One module for each platform that A3 reads by itself."""

from a3_nornir.lldp.platforms import (
    arista_eos,
    aruba_aoscx,
    cisco_ios,
    cisco_nxos,
    cisco_xe,
    cisco_xr,
    dell_os9,
    dell_os10,
    dell_sonic,
    hp_comware,
    huawei,
    juniper_junos,
    linux,
    mellanox_mlnxos,
    nokia_srl,
    nokia_sros,
)

BUILT_IN = (
    arista_eos.PLATFORM,
    aruba_aoscx.PLATFORM,
    cisco_ios.PLATFORM,
    cisco_nxos.PLATFORM,
    cisco_xe.PLATFORM,
    cisco_xr.PLATFORM,
    dell_os9.PLATFORM,
    dell_os10.PLATFORM,
    dell_sonic.PLATFORM,
    hp_comware.PLATFORM,
    huawei.PLATFORM,
    juniper_junos.PLATFORM,
    linux.PLATFORM,
    mellanox_mlnxos.PLATFORM,
    nokia_srl.PLATFORM,
    nokia_sros.PLATFORM,
)
