from a3_nornir.topology import PhysicalGraph, links_csv
from tests.support.commands import a3, a3_error, a3_json
from tests.support.exact import built
from tests.support.fabrics import SAMPLES
from tests.support.mistakes import exchange

MLAG = (SAMPLES / "mlag.yaml").read_text()


def saved(path, rows):
    path.write_text(links_csv(PhysicalGraph.from_rows(rows)))
    return path


def test_from_a_cable_list_to_a_blueprint_that_grows(tmp_path):
    crossed = exchange(built(MLAG), ("leaf-3-1", "Ethernet49"), ("leaf-3-1", "Ethernet50"))
    links, blueprint = saved(tmp_path / "links.csv", crossed), tmp_path / "learnt.yaml"
    said = a3("check", "--links", links, exits=1).stdout
    assert "SWAP" in said and "the fabric was taken for spine" in " ".join(said.split())
    blueprint.write_text(learnt := a3("learn", "--links", links, exits=1).stdout)
    a3("learn", "--links", saved(links, built(MLAG)))

    check = (
        "check",
        "--blueprint",
        blueprint,
        "--links",
        saved(links, built(MLAG.replace("rack: 8", "rack: 9"))),
    )
    (report := tmp_path / "report.json").write_text(a3(*check, "--format", "json", exits=1).stdout)
    accept = (
        "accept",
        a3_json(*check, exits=1)["tickets"][0]["id"],
        "--blueprint",
        blueprint,
        "--report",
        report,
    )
    assert "+dimensions: {rack: 9}" in a3(*accept, exits=1).stdout
    assert blueprint.read_text() == learnt
    a3(*accept, "--yes")
    a3(*check, "--previous", report)
    assert "already allows" in a3_error(*accept)
    assert "has no ticket 123" in a3_error("accept", "123", *accept[2:])


def test_bad_usage(tmp_path):
    assert "--captures DIR, --fabric NAME" in a3_error("learn")
    links = saved(tmp_path / "links.csv", built(MLAG))
    assert "need --blueprint" in a3_error("check", "--links", links, "--algorithm", "hash")
