"""The report and its renderings."""

from a3_nornir.model import History, Report
from a3_nornir.report.serialize import load_report, report_to_json

__all__ = ["History", "Report", "load_report", "report_to_json"]
