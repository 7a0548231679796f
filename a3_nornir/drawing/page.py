"""A report as one web page that needs no other file."""

from collections.abc import Mapping
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from a3_nornir.blueprint import Blueprint
from a3_nornir.drawing import Job, Subject, draw_fabric, draw_ticket
from a3_nornir.model import DeviceRecord, Report
from a3_nornir.report.terminal import verdict
from a3_nornir.report.work_order import work_order
from a3_nornir.text import natural_key, printable

MOST_DEVICES = 5_000


def report_page(blueprint: Blueprint, report: Report, records: Mapping[str, DeviceRecord]) -> str:
    jobs = [Job(ticket, ticket.id, f"#ticket-{ticket.id}") for ticket in report.tickets]
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else printable(str(value)),
    )
    environment.filters["picture"] = lambda ticket: Markup(draw_ticket(ticket))
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    devices = report.devices if len(report.devices) <= MOST_DEVICES else []
    return template.render(
        report=report,
        verdict=verdict(report),
        picture=Markup(draw_fabric(Subject.of_report(blueprint, report, jobs))),
        stops=work_order(report.tickets, records),
        devices=sorted(devices, key=lambda device: natural_key(device.logical_id or "~")),
    )
