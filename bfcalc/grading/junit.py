"""Marks as JUnit XML, with a test suite for each submission."""

from __future__ import annotations

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from bfcalc.core.reports import disarmed
from bfcalc.grading.worker import Marks


def document(everyone: Sequence[Marks]) -> bytes:
    root = Element("testsuites", _totals(everyone))
    for marks in everyone:
        name = _text(marks.name)
        suite = SubElement(root, "testsuite", {"name": name, **_totals([marks])})
        for test, seconds, failure, details in marks.outcomes:
            title = _text(f"{test.place} {test.text}")
            case = SubElement(suite, "testcase", name=title, classname=name, time=f"{seconds:.3f}")
            if failure is not None:
                SubElement(case, "failure", message=_text(failure)).text = _text(details)
        if marks.log:
            SubElement(suite, "system-err").text = _text("\n".join(marks.log))
    indent(root)
    data: bytes = tostring(root, "utf-8", xml_declaration=True)
    return data + b"\n"


def _totals(everyone: Sequence[Marks]) -> dict[str, str]:
    outcomes = [outcome for marks in everyone for outcome in marks.outcomes]
    return {
        "tests": str(len(outcomes)),
        "failures": str(sum(marks.failed for marks in everyone)),
        "errors": "0",
        "time": f"{sum(each.seconds for each in outcomes):.3f}",
    }


def _text(text: str) -> str:
    """XML has no way to write a control character, a surrogate, U+FFFE or U+FFFF."""
    return re.sub("[\ud800-\udfff\ufffe\uffff]", "\ufffd", disarmed(text))
