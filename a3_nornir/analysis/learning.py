"""With no blueprint: learn one from the fabric, and check the fabric against that."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import chain

import numpy as np

from a3_nornir.analysis.pipeline import analyse
from a3_nornir.blueprint import Blueprint, parse_blueprint
from a3_nornir.blueprint.expand import design_of
from a3_nornir.documents import load_document
from a3_nornir.errors import BlueprintError
from a3_nornir.learn.in_placement import distinct_suspects
from a3_nornir.learn.learner import Lesson, Trust, learn_design
from a3_nornir.model import Code, DeviceRecord, History, Report
from a3_nornir.progress import Progress, no_progress
from a3_nornir.topology.graph import PhysicalGraph


def learn(
    graph: PhysicalGraph,
    records: Mapping[str, DeviceRecord] | None = None,
    name: str = "learnt-design",
) -> Lesson:
    """The blueprint that a fabric's own pattern gives, in `document`, and what breaks it."""
    for trust in Trust:
        lesson = learn_design(graph, records or {}, name, trust)
        if trust is Trust.PATTERN and lesson.has_little_pattern:
            continue
        try:
            blueprint = parse_blueprint((lesson := _off_spare_ports(lesson)).document)
            break
        except (BlueprintError, ValueError):
            # A rule can want a port that a single cable has, or one that cannot exist.
            if trust is Trust.LIST:
                raise
    if not blueprint.is_regular:
        # Exceptions can leave the solver with more choices than names and ports settle.
        report = analyse(blueprint, lesson.meant, records=records, force=True)
        if report.pulled or len(report.tickets) > len(lesson.mistakes):
            return replace(lesson, is_pinned=True)
    return lesson


def _off_spare_ports(lesson: Lesson) -> Lesson:
    """A single cable does not claim a port that a rule keeps for a server which is not there."""
    if not (lesson.cables and lesson.rules):
        return lesson
    design = design_of(
        Blueprint.model_validate(load_document(replace(lesson, cables=[]).document, ""))
    )
    ids = np.array(design.logical_ids(np.arange(design.size)), object)
    filled = set(lesson.logical_ids.values())
    spare = np.flatnonzero(~np.array([each in filled for each in ids])[design.links].all(axis=1))
    kept = set(zip(ids[design.links[spare]].flat, chain(*design.stated_ports(spare)), strict=True))
    cables = [
        [None if n % 2 and (row[n - 1], cell) in kept else cell for n, cell in enumerate(row)]
        for row in lesson.cables
    ]
    return replace(lesson, cables=cables)


def analyse_alone(
    graph: PhysicalGraph,
    history: History | None = None,
    *,
    records: Mapping[str, DeviceRecord] | None = None,
    release: Collection[str] = (),
    progress: Progress = no_progress,
) -> tuple[Blueprint, Report]:
    """The learnt blueprint, and the report on the fabric against it."""
    progress("Learning the design", 0, 0)
    lesson = learn(graph, records, "its own pattern")
    blueprint, report = checked_against(lesson, graph, history, records, release, progress)
    report.add_notes(Code.LEARNT(design=lesson.summary))
    report.add_notes(*[Code.LITTLE_PATTERN()] * lesson.has_little_pattern)
    return blueprint, report


def checked_against(
    lesson: Lesson,
    graph: PhysicalGraph,
    history: History | None = None,
    records: Mapping[str, DeviceRecord] | None = None,
    release: Collection[str] = (),
    progress: Progress = no_progress,
) -> tuple[Blueprint, Report]:
    """The report has the lesson's own suspects too, which its blueprint takes as meant."""
    blueprint = parse_blueprint(lesson.document)
    report = analyse(blueprint, graph, history, records=records, release=release, progress=progress)
    busy = {end for ticket in report.tickets for step in ticket.steps for end in step.ends}
    report.suspects = distinct_suspects([*lesson.suspects, *report.suspects], busy)
    return blueprint, report
