"""Chooses the features of a layer by an expression."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsExpression, QgsFeatureRequest

from ..library import tguard


def matching(source: Any, condition: str, scope: Any) -> list[Any]:
    """A feature request would take a faulty expression for one that matches nothing."""
    expression = QgsExpression(condition)
    if expression.hasParserError():
        fault = " ".join(expression.parserErrorString().split())
        raise tguard.ArgumentError(f"the expression {condition!r} cannot be read: {fault}")
    fields = source.fields()
    for name in sorted(expression.referencedColumns() - {QgsFeatureRequest.ALL_ATTRIBUTES}):
        if fields.lookupField(name) < 0:
            known = ", ".join(fields.names()) or "none"
            raise tguard.ArgumentError(
                f"{source.sourceName()} has no field {name}; its fields are: {known}"
            )
    scope.setFields(fields)
    expression.prepare(scope)
    found = []
    for feature in source.getFeatures():
        scope.setFeature(feature)
        matches = expression.evaluate(scope)
        if expression.hasEvalError():
            raise tguard.ArgumentError(
                f"the expression fails on feature {feature.id()}: {expression.evalErrorString()}"
            )
        if matches:
            found.append(feature)
    if not found:
        raise tguard.InputError(f"no feature of {source.sourceName()} matches {condition}")
    return found
