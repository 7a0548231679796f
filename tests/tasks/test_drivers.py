"""Our shortcuts in netmiko's drivers give what the drivers give."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from netmiko import ConnectHandler

from a3_nornir.tasks.ssh.drivers import skip_needless_stripping

PIECES = ["\x1b", "[", "\x1b[K", "\x1b[?2004h", "\x1b[42D", " ", "E", "0m", "^J", "\r\n", "leaf1#"]


@pytest.mark.parametrize("device_type", ["arista_eos", "linux", "huawei", "zyxel_os"])
@given(text=st.lists(st.sampled_from(PIECES)).map("".join))
def test_escape_codes_are_stripped_as_netmiko_strips_them(device_type, text):
    connection = ConnectHandler(device_type=device_type, host="127.0.0.1", auto_connect=False)
    expected = connection.strip_ansi_escape_codes(text)
    skip_needless_stripping(connection)
    assert connection.strip_ansi_escape_codes(text) == expected
