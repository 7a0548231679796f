import ast
import re

from tests.support.commands import ROOT


def test_each_message_on_the_page_is_one_that_a3_gives():
    sources = [*ROOT.glob("a3_nornir/**/*.py"), *ROOT.glob("netbox_plugin/**/*.py")]
    nodes = (node for path in sources for node in ast.walk(ast.parse(path.read_text())))
    texts = "\n".join(str(node.value) for node in nodes if isinstance(node, ast.Constant))
    cells = re.findall(r"^\| (`.*?`) \|", (ROOT / "docs/troubleshooting.md").read_text(), re.M)
    pieces = [
        p.strip() for text in re.findall("`(.*?)`", "".join(cells)) for p in text.split("...")
    ]
    assert len(pieces) > 30
    assert [piece for piece in pieces if piece not in texts] == []
