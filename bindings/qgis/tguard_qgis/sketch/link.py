"""The mode that joins two points by a link, or by the fewest relays."""

from __future__ import annotations

import dataclasses
from typing import Any

from qgis.core import QgsCoordinateTransform, QgsGeometry, QgsPointXY

from .. import layers, network
from ..cutting import Cutter, Line
from ..library import tguard
from ..section import Section
from ..units import Units
from ..wording import remarks
from .figure import Figure
from .link_figure import Hop, LinkFigure
from .plan import Job, Plan


def _cross_section(cutter: Cutter, ends: list[Any]) -> Section:
    """A link is straight in the grid of the model, whatever the CRS of the map."""
    assert cutter.ground
    to_model = QgsCoordinateTransform(cutter.crs, cutter.ground.crs, cutter.context)
    points = [tuple(to_model.transform(end)) for end in ends]
    cut = dataclasses.replace(cutter, crs=cutter.ground.crs).cut(Line("link", points))
    return Section(cut.profile, cut.own_crs, cutter.crs, cutter.context)


class LinkPlan(Plan):
    TITLE = "Link"
    HINT = "Click the two stations on the map."
    SHAPE = "Point"
    SETTINGS = {"observer_height": 10, "frequency": 868, "corridor": 1000, "max_range": 0}

    def __init__(self, job: Job) -> None:
        super().__init__(job)
        ends = [(point.x(), point.y()) for point in job.shape.vertices()]
        if len(ends) != 2:
            raise tguard.InputError("select two points; Link stations takes more")
        stations = job.cutter.stations(tguard.Sites(ends))
        self.network = tguard.link(stations, progress=job.progress, **job.options)
        job.stop_if_cancelled()

        self.headline = self.network.headline
        self.notes = remarks(self.network)
        self.towers = [QgsPointXY(mast.x, mast.y) for _, mast in network.members(self.network)]
        self.settings = self.network.to_dict()["settings"]
        assert self.network.direct
        self.direct = self._hop(job.cutter, self.network.direct)
        self.chain = [self._hop(job.cutter, link) for link in self.network.links]
        self.seen = self._paths(self.chain)
        self.unseen = None if self.direct.link.holds else self._paths([self.direct])

    def _hop(self, cutter: Cutter, link: tguard.Link) -> Hop:
        ends = [self.towers[link.from_ - 1], self.towers[link.to - 1]]
        return Hop(link, _cross_section(cutter, ends))

    def _paths(self, hops: list[Hop]) -> Any:
        return QgsGeometry.collectGeometry([hop.section.path(0.0, hop.length()) for hop in hops])

    def view(self, tower: int) -> Any:
        return self._paths([hop for hop in self.chain if tower + 1 in hop.numbers()])

    def figures(self, units: Units) -> list[Figure]:
        figures: list[Figure] = [LinkFigure("The direct link", [self.direct], self.settings, units)]
        if self.network.relays:
            figures.append(LinkFigure("With relays", self.chain, self.settings, units))
        return figures

    def layers(self, units: Units, suffix: str) -> list[Any]:
        return [
            layers.LINKS.in_memory(f"Links{suffix}", self.crs, network.links(self.network, units)),
            layers.MASTS.in_memory(f"Masts{suffix}", self.crs, network.masts(self.network, units)),
        ]
